package sim

import (
	"errors"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// Run is the replay of one policy at one capacity. It goes in steps, so that its caller can
// show progress and stop.
type Run struct {
	// Outcome, if set, is told whether each measured request hit. With one cache a client the
	// calls come client by client.
	Outcome func(request int, hit bool)
	// Evicted, if set, is told of each victim, by its ID in the trace. Set it before the first Step.
	Evicted func(cache.ID)

	sim       *Simulator
	spec      policy.Spec
	capacity  int64
	directory cache.Directory
	batch     [batchSize]cache.Request
	scratch   scratch

	trainee  cache.Learner
	trained  int
	model    any
	resumed  bool
	events   []Event
	position int
	// stretch is the index in sim.ends of the current cache, which is nil until it is needed.
	stretch   int
	cache     *cache.Cache
	downloads *downloads

	counts  cache.Counts
	sampled bool
	// busiest is the number of requests of the cache that learned comes from.
	busiest int64
	learned *policy.Learned
}

// Start begins a run. It replays nothing until Step is called.
func (s *Simulator) Start(spec policy.Spec, capacity int64) (*Run, error) {
	if capacity < 1 || capacity > cache.MaxCapacity {
		return nil, errors.New("a cache's size must be from 1 byte to 1024TiB")
	}
	run := &Run{sim: s, spec: spec, capacity: capacity, trained: s.first}
	run.directory.Facts = s.trace.Facts
	if s.first > 0 && spec.Entry.Learns {
		run.trainee, run.trained = run.newCache().Policy().(cache.Learner), 0
	}
	if recording := s.trace.Recording; recording != nil && s.order == nil {
		run.events = recording.Events
		run.resumed = s.first == 0 && recording.madeWith(spec, capacity, s.options.Overhead)
		if run.resumed {
			return run, run.resume(recording.State)
		}
	}
	return run, nil
}

// Progress is the share of the trace that has been replayed or trained on.
func (run *Run) Progress() float64 {
	return float64(run.trained+run.position) / float64(run.sim.trace.Len())
}

// Cache returns the cache that is being replayed, to be looked at between steps.
// It is nil before a cache's first request.
func (run *Run) Cache() *cache.Cache { return run.cache }

// Step replays up to n more requests, and reports whether the run is complete. It fails only if
// a recording's saved state turns out not to fit its policy.
func (run *Run) Step(n int) (done bool, err error) {
	if run.resumed {
		defer blameRecording(&err)
	}
	for n > 0 && run.stretch < len(run.sim.ends) {
		if run.trained < run.sim.first {
			n -= run.train(n)
		} else {
			n -= run.replay(n)
		}
	}
	return run.stretch == len(run.sim.ends), nil
}

// Result returns the outcome of a complete run.
func (run *Run) Result() Result {
	result := newResult(run.spec, run.capacity, run.counts)
	result.Sampled, result.Learned = run.sampled, run.learned
	if run.downloads != nil && run.counts.Delay == 0 {
		result.Notes = append(result.Notes, "The trace has no delays, so downloads were taken as instant.")
	}
	if run.resumed && run.sim.trace.Recording.State != nil {
		result.Notes = append(result.Notes, "Resumed from the state in which the recording began.")
	}
	return result
}

func (run *Run) train(limit int) int {
	n := min(limit, run.sim.first-run.trained)
	r := &run.batch[0]
	for range n {
		run.sim.trace.load(run.trained, r)
		run.trainee.Train(r)
		run.trained++
	}
	if run.trained == run.sim.first {
		run.model = run.trainee.Model()
		run.explain(run.trainee)
		run.trainee = nil
	}
	return n
}

// replay serves one batch of at most limit requests, and returns its length.
func (run *Run) replay(limit int) int {
	s := run.sim
	if run.cache == nil || run.stretch > 0 && run.position == s.ends[run.stretch-1] {
		run.openCache()
	}
	n := min(limit, batchSize, s.ends[run.stretch]-run.position)
	index := s.index(run.position)
	for ; len(run.events) > 0 && run.events[0].Before <= index; run.events = run.events[1:] {
		run.events[0].apply(run.cache, run.resumed)
	}
	if len(run.events) > 0 {
		n = min(n, run.events[0].Before-index)
	}

	batch := run.load(n)
	n = len(batch)
	for i := range batch {
		var hit bool
		if run.downloads == nil {
			hit = run.cache.Access(&batch[i])
		} else {
			hit = run.downloads.access(&batch[i])
		}
		if run.Outcome != nil {
			run.Outcome(s.index(run.position+i), hit)
		}
	}
	if run.position += n; run.position == s.ends[run.stretch] {
		run.closeCache()
	}
	return n
}

func (run *Run) newCache() *cache.Cache {
	config := cache.Config{Capacity: run.capacity, Overhead: run.sim.options.Overhead, Directory: &run.directory}
	if run.sim.order == nil {
		config.Objects = len(run.sim.trace.Sizes)
	}
	// A run that resumes has its cache before its caller can set Evicted.
	if run.Evicted != nil || run.resumed {
		config.Evicted = func(id cache.ID) {
			if run.Evicted != nil {
				run.Evicted(run.directory.Global(id))
			}
		}
	}
	return cache.New(config, run.spec.New)
}

func (run *Run) openCache() {
	if run.sim.order != nil {
		run.directory.Renumber()
	}
	run.cache = run.newCache()
	if run.model != nil {
		run.cache.Use(run.model)
	}
	// A recording says what its worker really prefetched.
	if _, ok := run.cache.Policy().(cache.Prefetcher); ok && !run.resumed {
		run.downloads = &downloads{cache: run.cache}
	}
}

func (run *Run) closeCache() {
	run.counts.Add(run.cache.Counts)
	run.sampled = run.sampled || run.cache.Sampled()
	if run.model == nil && run.cache.Counts.Requests > run.busiest {
		run.busiest = run.cache.Counts.Requests
		run.explain(run.cache.Policy())
	}
	run.stretch++
}

func (run *Run) explain(p any) {
	if explainer, ok := p.(policy.Explainer); ok {
		run.learned = explainer.Explain(run.sim.trace.URL)
	}
}
