package engine

import (
	"errors"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

const (
	// stepLength is short because a browser optimises WebAssembly only between calls.
	stepLength = 1 << 13
	// A timeline has spans of steadySpan requests, as shorter ones show mostly noise, within two bounds.
	steadySpan, fewestSpans, mostSpans = 500, 8, 32
)

// replay is a Cell in the making.
type replay struct {
	run      *sim.Run
	timeline []Span
	// length is that of every span but the last.
	length int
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

	e.replay = newReplay(run, e.trace, e.simulator.First(), chosen.On(settings.PerClient))
	return nil
}

func newReplay(run *sim.Run, trace *sim.Trace, first int, perClient bool) *replay {
	requests := trace.Len() - first
	spans := min(max(requests/steadySpan, fewestSpans), mostSpans)
	r := &replay{run: run, length: (requests + spans - 1) / spans}
	for start := first; start < trace.Len(); start += r.length {
		last := min(start+r.length, trace.Len()) - 1
		r.timeline = append(r.timeline, Span{Last: last, Time: trace.Time.At(last), Requests: last + 1 - start})
	}
	if perClient {
		// Clients are replayed one after another, so each hit has to be placed by itself.
		run.Outcome = func(request int, hit bool) {
			if hit {
				r.timeline[(request-first)/r.length].Hits++
			}
		}
	}
	return r
}

// step returns the cell once it is complete. With a shared cache it keeps within one span, and
// reads its hits from the cache's counts, which costs nothing for each request.
func (r *replay) step() (*Cell, error) {
	before := r.counts()
	done, err := r.run.Step(min(stepLength, r.length-int(before.Requests)%r.length))
	r.timeline[int(before.Requests)/r.length].Hits += int(r.counts().Hits - before.Hits)
	if !done || err != nil {
		return nil, err
	}
	return &Cell{r.run.Result(), r.timeline}, nil
}

// counts are those of the shared cache, if there is one yet.
func (r *replay) counts() cache.Counts {
	if r.run.Outcome != nil || r.run.Cache() == nil {
		return cache.Counts{}
	}
	return r.run.Cache().Counts
}
