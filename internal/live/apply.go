package live

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Apply takes a batch of events, one to a line, and returns what the script has to do.
// After an error the index must be discarded.
func (x *Index) Apply(batch string) (Plan, error) {
	for line := range strings.SplitSeq(batch, "\n") {
		e, err := parseEvent(line)
		if err == nil {
			err = x.apply(e)
		}
		if err != nil {
			return Plan{}, err
		}
	}
	plan := x.plan()
	x.names.sweep(x.cache)
	return plan, nil
}

func (x *Index) apply(e event) error {
	known := x.names.keys.numbers[e.key]
	switch e.kind {
	case "hit": // answered from storage
		x.hit(e, known)
	case "miss": // not found in storage, and downloaded
		if x.cache.Resident(known) {
			x.changes.suspect = true
			x.repairs++
			x.remove(known)
		}
		x.download(e)
	case "refetch": // downloaded or revalidated, whatever is in storage
		x.download(e)
	case "prefetched":
		r := x.describe(e)
		x.remove(r.ID)
		x.cache.FinishPrefetch(r)
		x.recorder.event("prefetched", r)
	case "found": // in storage, though not resident at this size
		r := x.describe(e)
		x.repairs++
		x.cache.Adopt(r)
		x.recorder.event("adopted", r)
	case "lost": // resident, though not in storage
		x.repairs++
		x.remove(known)
	case "invalid": // the key is a URL, and none of its variants may stay
		for _, id := range x.names.under(e.key) {
			x.remove(id)
		}
	case "full": // the browser refused a write, with size bytes of residents still unwritten
		x.resize(max(1, (x.cache.Used-e.size)/10*9))
	case "regrow":
		x.resize(x.config.Budget)
	case "idle":
		x.hint()
	case "skip": // the key is the reason that a response was not stored
		x.skip(e.key)
	default:
		return errors.New("unknown event " + strconv.Quote(e.kind))
	}
	return nil
}

// hit allows for a key that has been evicted since it was read, or that the index never knew.
func (x *Index) hit(e event, id cache.ID) {
	switch {
	case x.cache.Resident(id):
		o := x.names.objects[id]
		x.request(&cache.Request{ID: id, Size: o.size, Delay: o.delay, Time: e.time}, "hit")
	case e.size >= 0:
		e.delay = x.names.objects[id].delay
		x.request(x.describe(e), "hit")
	default:
		x.changes.unsure = append(x.changes.unsure, urlOf(e.key))
	}
}

func (x *Index) download(e event) {
	r := x.describe(e)
	switch hit := x.request(r, "revalidated"); {
	case hit:
		x.revalidations++
	case x.cache.Charge(r) > x.cache.Capacity:
		x.skip("too-large")
	case !x.cache.Resident(r.ID):
		x.skip("refused")
	}
}

// describe notes what an event says of its object, which the plan then has to account for.
func (x *Index) describe(e event) *cache.Request {
	id := x.names.intern(e.key, e.mime, &x.config)
	x.names.objects[id] = object{max(0, e.size), e.delay, e.plain}
	x.changes.touch(id)
	return &cache.Request{ID: id, Size: max(0, e.size), Delay: e.delay, Time: e.time}
}

// request puts a request to the policy. outcome is the recording's word for it if it hits.
func (x *Index) request(r *cache.Request, outcome string) (hit bool) {
	x.hinted = false
	if hit = x.cache.Access(r); !hit {
		outcome = "miss"
	}
	x.recorder.request(r, outcome)
	return hit
}

func (x *Index) remove(id cache.ID) {
	if x.cache.Resident(id) {
		x.cache.Remove(id)
		x.changes.touch(id)
		x.recorder.event("removed", &cache.Request{ID: id})
	}
}

func (x *Index) resize(capacity int64) {
	if capacity != x.cache.Capacity {
		x.cache.Resize(capacity)
		x.recorder.event("resized", &cache.Request{Size: capacity})
	}
}

func (x *Index) hint() {
	if x.hinted {
		return
	}
	x.hinted = true
	for _, hint := range x.cache.Hints() {
		if x.names.objects[hint.ID].plain && x.cache.StartPrefetch(&hint) {
			x.changes.prefetch = append(x.changes.prefetch, x.names.keys.names[hint.ID])
		}
	}
}

func (x *Index) skip(reason string) {
	at := slices.IndexFunc(x.notStored, func(t tally) bool { return t.reason == reason })
	if at < 0 {
		at, x.notStored = len(x.notStored), append(x.notStored, tally{reason: strings.Clone(reason)})
	}
	x.notStored[at].count++
}
