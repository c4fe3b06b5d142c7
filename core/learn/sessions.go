package learn

import "github.com/hitpoint-cache/hitpoint/core/cache"

// LongestRun is the most requests that a rule can look back on.
const LongestRun = 8

// Sessions follows each client's browsing session through a store of rules.
// A session is a client's requests up to a pause longer than Gap.
type Sessions struct {
	Rules *Rules
	// N is the longest run that predicts, up to LongestRun.
	N   int
	Gap int64
	// Limit is the most runs that Rules may hold. If it is 0, Rules is only read.
	Limit int

	// sessions is indexed by client plus 1. The open ones form a ring through sessions[0],
	// in order of their latest request.
	sessions []session
}

type session struct {
	open         bool
	older, newer uint32
	latest       int64
	// runs[i] is the run of the last i + 1 requests, or 0 if the store does not have it.
	runs [LongestRun]uint32
}

// EndIdle ends a session that has paused for longer than Gap, and returns its client.
func (s *Sessions) EndIdle(now int64) (client uint32, ended bool) {
	if len(s.sessions) == 0 {
		return 0, false
	}
	oldest := s.sessions[0].newer
	if oldest == 0 || now-s.sessions[oldest].latest <= s.Gap {
		return 0, false
	}
	s.unlink(oldest)
	s.sessions[oldest] = session{}
	return oldest - 1, true
}

// Step adds a request to its client's session, and learns from it unless Limit is 0.
// Idle sessions must have been ended first.
func (s *Sessions) Step(client uint32, object cache.ID, now int64) {
	if s.Limit > 0 && len(s.Rules.grams)+s.N+1 > s.Limit {
		s.prune()
	}
	current := s.touch(client+1, now)
	run := s.extend(0, object)
	for length := range s.N {
		before := current.runs[length]
		current.runs[length], run = run, 0
		if before != 0 {
			run = s.extend(before, object)
		}
	}
}

// Predict appends what a client's longest matching run predicts, likeliest first.
func (s *Sessions) Predict(client uint32, into []Prediction) []Prediction {
	runs := &cache.At(&s.sessions, cache.ID(client+1)).runs
	for length := s.N - 1; length >= 0; length-- {
		if run := runs[length]; run != 0 && s.Rules.grams[run].list != 0 {
			return s.Rules.predict(run, uint32(min(s.Limit, 1)), into)
		}
	}
	return into
}

// Objects visits every object that the rules name, some more than once.
func (s *Sessions) Objects(visit func(cache.ID)) {
	for _, g := range s.Rules.grams[1:] {
		visit(g.object)
	}
}

func (s *Sessions) extend(run uint32, object cache.ID) uint32 {
	if s.Limit == 0 {
		return *s.Rules.slot(run, object)
	}
	return s.Rules.count(run, object)
}

func (s *Sessions) prune() {
	renumbered := s.Rules.prune(s.Limit / 2)
	for at := s.sessions[0].newer; at != 0; at = s.sessions[at].newer {
		for length, run := range s.sessions[at].runs {
			s.sessions[at].runs[length] = renumbered[run]
		}
	}
}

// touch opens a session if need be, and makes it the newest.
func (s *Sessions) touch(at uint32, now int64) *session {
	current := cache.At(&s.sessions, cache.ID(at))
	if current.open {
		s.unlink(at)
	}
	newest := s.sessions[0].older
	current.open, current.latest, current.older, current.newer = true, now, newest, 0
	s.sessions[newest].newer, s.sessions[0].older = at, at
	return current
}

func (s *Sessions) unlink(at uint32) {
	older, newer := s.sessions[at].older, s.sessions[at].newer
	s.sessions[older].newer, s.sessions[newer].older = newer, older
}

// State saves or restores the sessions and their rules. object passes an object's ID.
func (s *Sessions) State(c *cache.Codec, object func(*cache.ID)) {
	s.Rules.state(c, object)
	cache.Slice(c, &s.sessions, func(one *session) {
		c.Bool(&one.open)
		cache.Int(c, &one.older)
		cache.Int(c, &one.newer)
		cache.Int(c, &one.latest)
		for length := range s.N {
			cache.Int(c, &one.runs[length])
			c.Require(int(one.runs[length]) < len(s.Rules.grams))
		}
	})
	for at, one := range s.sessions {
		linked := int(one.newer) < len(s.sessions) && s.sessions[one.newer].older == uint32(at)
		c.Require(at > 0 && !one.open || linked && (one.newer == 0 || s.sessions[one.newer].open))
	}
}
