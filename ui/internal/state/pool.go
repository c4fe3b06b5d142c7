package state

import (
	"slices"

	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
)

// pool is the workers of one Reading. Static hosts allow no shared memory, so each reads the
// trace for itself. The first does so alone, which tells how many more there is room for.
type pool struct {
	hands []*hand
	// full says that a further worker failed to read the trace, so that no more should try.
	full bool
}

type hand struct {
	Worker
	// job is the zero Job while the worker rests, and share how far it has come.
	job   engine.Job
	share float64
}

func (h *hand) loading() bool { return h.job.Kind == engine.Load }

func (h *hand) start(job engine.Job, files *Files) {
	h.job, h.share = job, 0
	h.Send(job, files)
}

func (p *pool) stop() {
	p.dismiss(func(*hand) bool { return true })
	p.full = false
}

func (p *pool) dismiss(whom func(*hand) bool) {
	p.hands = slices.DeleteFunc(p.hands, func(h *hand) bool {
		if !whom(h) {
			return false
		}
		h.Stop()
		return true
	})
}

// ready counts the workers that have read the trace.
func (p *pool) ready() (n int) {
	for _, h := range p.hands {
		if !h.loading() {
			n++
		}
	}
	return n
}

// dispatch sets the workers to what the page now needs, and takes them off all else.
func (s *State) dispatch() {
	p, reading := &s.pool, s.Reading
	stopped := s.Cancelled || s.Crash != "" || reading.Failure != nil
	var waiting []engine.Job
	if stopped {
		// A worker hears no message while it reads.
		p.dismiss((*hand).loading)
	} else {
		waiting, _ = s.unanswered()
	}

	var free []*hand
	for _, h := range p.hands {
		if i := slices.Index(waiting, h.job); i >= 0 {
			waiting = slices.Delete(waiting, i, i+1)
		} else if !h.loading() {
			free = append(free, h)
		}
	}
	for _, h := range free {
		if len(waiting) > 0 {
			h.start(waiting[0], nil)
			waiting = waiting[1:]
		} else if h.job.Kind != engine.Rest {
			h.start(engine.Job{}, nil)
		}
	}

	wanted := 0
	if reading.Loaded != nil && !p.full {
		cores, memory := s.browser.Capacity()
		// Replaying takes about as much again as reading did.
		room := max(1, min(cores, int(memory/(2*reading.Loaded.Memory+1))))
		wanted = min(room, p.ready()+len(waiting))
	} else if !stopped {
		wanted = 1
	}
	for len(p.hands) < wanted {
		s.hire()
	}
}

func (s *State) hire() {
	h := &hand{}
	h.Worker = s.browser.Spawn(s.Reading.Files != nil,
		func(reply engine.Reply) { s.hear(h, reply) }, func(cause string) { s.crashed(h, cause) })
	s.pool.hands = append(s.pool.hands, h)
	h.start(s.Reading.load, s.Reading.Files)
}

func (s *State) hear(h *hand, reply engine.Reply) {
	if reply.Job == h.job {
		h.share = reply.Share
	}
	if !reply.Done {
		return
	}
	switch reading := s.Reading; {
	case reply.Job.Kind != engine.Load:
		reading.answers[reply.Job] = &reply
	case reply.Failure == nil:
		reading.Loaded = reply.Loaded
	case !s.doWithout(h):
		reading.Loaded, reading.Failure = nil, reply.Failure
		s.pool.stop()
	}
	if reply.Job == h.job {
		h.job, h.share = engine.Job{}, 0
	}
	if reply.Loaded != nil {
		s.adoptRecording()
	}
	s.dispatch()
}

func (s *State) crashed(h *hand, cause string) {
	if !h.loading() || !s.doWithout(h) {
		s.Crash = cause
		s.pool.stop()
	}
	s.dispatch()
}

// doWithout lets a worker go that could not read the trace, if another has it and can carry on.
func (s *State) doWithout(failed *hand) bool {
	if s.pool.ready() == 0 {
		return false
	}
	s.pool.dismiss(func(h *hand) bool { return h == failed })
	s.pool.full = true
	return true
}

// Progress reports whether there is work left, and how much of it is done.
func (s *State) Progress() (share float64, unfinished bool) {
	if s.Reading.Loaded == nil {
		for _, h := range s.pool.hands {
			share = h.share
		}
		return share, s.Reading.Failure == nil
	}
	waiting, total := s.unanswered()
	share = float64(total - len(waiting))
	for _, h := range s.pool.hands {
		if !h.loading() {
			share += h.share
		}
	}
	return share / float64(total), len(waiting) > 0
}

// unanswered lists the jobs that the page still needs, of a total.
func (s *State) unanswered() (jobs []engine.Job, total int) {
	seen := map[engine.Job]bool{}
	for _, job := range s.needed() {
		if !seen[job] && s.Reading.answers[job] == nil {
			jobs = append(jobs, job)
		}
		seen[job] = true
	}
	return jobs, len(seen)
}
