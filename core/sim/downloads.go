package sim

import (
	"slices"
	"sort"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// downloads is the prefetch engine of a replay. It keeps each client's line busy for the delay
// of its misses, starts hints only on an idle line, and stores them once they would have arrived.
type downloads struct {
	cache *cache.Cache
	lines []line
	// schedule is in order of time. It holds only what is due within a download's delay.
	schedule []download
	inFlight []bool
}

type line struct {
	busyUntil int64
	// requests tells hints that were overtaken by a later request from those that still stand.
	requests int
}

// download is a hint that waits to start, or to finish, at its Time.
type download struct {
	hint    cache.Request
	after   int
	started bool
}

func (d *downloads) access(r *cache.Request) bool {
	d.advance(r.Time)
	hit := d.cache.Access(r)
	l := cache.At(&d.lines, cache.ID(r.Client))
	l.requests++
	l.busyUntil = max(l.busyUntil, r.Time)
	if !hit {
		l.busyUntil = max(l.busyUntil, r.Time+int64(r.Delay))
	}
	for _, hint := range d.cache.Hints() {
		hint.Client, hint.Time = r.Client, l.busyUntil
		d.add(download{hint: hint, after: l.requests})
	}
	return hit
}

func (d *downloads) advance(now int64) {
	for len(d.schedule) > 0 && d.schedule[0].hint.Time <= now {
		next := d.schedule[0]
		d.schedule = slices.Delete(d.schedule, 0, 1)
		inFlight := cache.At(&d.inFlight, next.hint.ID)
		if next.started {
			*inFlight = false
			d.cache.FinishPrefetch(&next.hint)
		} else if next.after == d.lines[next.hint.Client].requests && !*inFlight && d.cache.StartPrefetch(&next.hint) {
			*inFlight, next.started = true, true
			next.hint.Time += int64(next.hint.Delay)
			d.add(next)
		}
	}
}

func (d *downloads) add(next download) {
	at := sort.Search(len(d.schedule), func(i int) bool { return d.schedule[i].hint.Time > next.hint.Time })
	d.schedule = slices.Insert(d.schedule, at, next)
}
