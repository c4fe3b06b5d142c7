package engine

import (
	"context"
	"errors"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/watch"
)

// pulse is the time between words on progress. A replay also looks for a new job this often.
const pulse = 80 * time.Millisecond

// Engine holds one trace.
type Engine struct {
	// Send takes the replies.
	Send func(Reply)
	// Read is traces.Read. An engine for generated traces does without, which leaves it out of the program.
	Read func(context.Context, []traces.Source, traces.Options) (*sim.Trace, *traces.Report, error)

	job    Job
	trace  *sim.Trace
	loaded *Loaded
	// simulator is the trace made ready under the settings of prepared.
	simulator *sim.Simulator
	prepared  string
	replay    *replay
}

// Start drops the job in hand and takes another. Only Load has sources, and only Replay needs Continue.
func (e *Engine) Start(job Job, sources []traces.Source) {
	e.job, e.replay = job, nil
	chosen := settings.Restore(job.Settings)
	switch job.Kind {
	case Load:
		err := e.load(chosen, sources)
		e.answer(Reply{Loaded: e.loaded}, err)
	case Replay:
		if err := e.startReplay(chosen); err != nil {
			e.answer(Reply{}, err)
		}
	case Describe:
		e.answer(Reply{Profile: new(report.Describe(e.trace, e.loaded.Report))}, nil)
	case Excerpt:
		e.answer(Reply{Story: watch.Excerpt(e.trace, chosen.On(settings.PerClient))}, nil)
	}
}

// Continue works for a moment on the job in hand, and reports whether there is more to do.
func (e *Engine) Continue() (more bool) {
	if e.replay == nil {
		return false
	}
	for start := time.Now(); time.Since(start) < pulse; {
		if cell, err := e.replay.step(); cell != nil || err != nil {
			e.replay = nil
			e.answer(Reply{Cell: cell}, err)
			return false
		}
	}
	e.Send(Reply{Job: e.job, Share: e.replay.run.Progress()})
	return true
}

func (e *Engine) answer(reply Reply, err error) {
	if err != nil {
		reply = Reply{Failure: explain(err)}
	}
	reply.Job, reply.Done, reply.Share = e.job, true, 1
	e.Send(reply)
}

func explain(err error) *Failure {
	if choice, ok := errors.AsType[*traces.ChoiceError](err); ok {
		return &Failure{Message: choice.Cause, Choice: choice}
	}
	if _, ok := errors.AsType[*traces.TooLargeError](err); ok {
		return &Failure{Message: err.Error() + ", or replay it all with the hitpoint command"}
	}
	return &Failure{Message: err.Error()}
}
