package sim

import (
	"errors"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// Recording is what a Service Worker adds to its trace so that a replay can repeat its hits.
// A run with the worker's own policy, capacity and overhead, and no training, resumes from
// State. Any other run starts empty.
type Recording struct {
	Policy             string
	Capacity, Overhead int64
	// State is a cache.Snapshot in the trace's IDs and groups, or nil for an empty cache.
	State []byte
	// Events are in order of Before.
	Events []Event
}

// Event is something other than a request that changed the worker's cache.
type Event struct {
	// Before is the index of the request that followed.
	Before int
	Kind   EventKind
	// Request has the object and its size. For Resized, Size is the new capacity.
	Request cache.Request
}

// EventKind names the cache.Cache method that an Event repeats.
type EventKind uint8

// Removed befalls every run on the trace; the others only the run that resumes.
const (
	Removed EventKind = iota
	Adopted
	Resized
	Prefetched
)

func (rec *Recording) madeWith(spec policy.Spec, capacity, overhead int64) bool {
	if rec == nil || capacity != rec.Capacity || overhead != rec.Overhead {
		return false
	}
	recorded, err := policy.Parse(rec.Policy)
	return err == nil && recorded.Canonical() == spec.Canonical()
}

func (e Event) apply(c *cache.Cache, resumed bool) {
	if e.Kind != Removed && !resumed {
		return
	}
	r := e.Request
	switch e.Kind {
	case Removed:
		c.Remove(r.ID)
	case Adopted:
		c.Adopt(&r)
	case Resized:
		c.Resize(r.Size)
	case Prefetched:
		c.Counts.PrefetchedBytes += r.Size
		c.FinishPrefetch(&r)
	}
}

func (run *Run) resume(state []byte) (err error) {
	defer blameRecording(&err)
	run.openCache()
	if state == nil {
		return nil
	}
	if err := run.cache.Restore(state); err != nil {
		return errors.New("the recording cannot be resumed: " + err.Error())
	}
	run.cache.Counts = cache.Counts{}
	return nil
}

// blameRecording turns a panic into an error. Saved state comes from a file, and can be well
// formed yet contradict itself in ways that only the policy runs into.
func blameRecording(err *error) {
	if recover() != nil {
		*err = errors.New("the recording cannot be resumed: " + cache.ErrDamaged.Error())
	}
}
