package engine

import (
	"errors"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

const (
	// stepLength is short because a browser optimises WebAssembly only between calls.
	stepLength = 1 << 13
	mostSpans  = 32
)

// replay is a Cell in the making.
type replay struct {
	run      *sim.Run
	timeline []Span
}

func (e *Engine) startReplay(chosen settings.Settings) error {
	if e.simulator == nil || e.prepared != e.job.Settings {
		options := chosen.ReplayOptions()
		if days := e.loaded.Days; days != nil {
			options.TrainUntil = &days.TrainUntil
		}
		if options.TrainUntil != nil && e.loaded.Has&policy.Times == 0 {
			return errors.New("the trace has no times, so a date cannot divide it; train on a share instead")
		}
		simulator, err := sim.New(e.trace, options)
		if err != nil {
			return err
		}
		e.simulator, e.prepared = simulator, e.job.Settings
	}
	spec, err := policy.Parse(e.job.Policy)
	if err != nil {
		return err
	}
	run, err := e.simulator.Start(spec, e.job.Capacity)
	if err != nil {
		return err
	}

	first, end := e.simulator.First(), e.trace.Len()
	length := (end - first + mostSpans - 1) / mostSpans
	var timeline []Span
	for start := first; start < end; start += length {
		last := min(start+length, end) - 1
		timeline = append(timeline, Span{Last: last, Time: e.trace.Time.At(last), Requests: last + 1 - start})
	}
	run.Outcome = func(request int, hit bool) {
		if hit {
			timeline[uint32(request-first)/uint32(length)].Hits++
		}
	}
	e.replay = &replay{run, timeline}
	return nil
}

// step returns the cell once it is complete.
func (r *replay) step() (*Cell, error) {
	if done, err := r.run.Step(stepLength); !done || err != nil {
		return nil, err
	}
	return &Cell{r.run.Result(), r.timeline}, nil
}
