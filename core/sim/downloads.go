package sim

import (
	"container/heap"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// mostWaiting is the most hints that wait for one client's line. Newer ones push out older.
const mostWaiting = 32

// downloads is the prefetch engine of a replay. It keeps each client's line busy for the delay
// of its misses, starts hints only on an idle line, and stores them once they would have arrived.
type downloads struct {
	cache    *cache.Cache
	lines    []line
	flights  []flight
	schedule schedule
}

// line is a client's connection. While hints wait for it, it has an alarm in the schedule.
type line struct {
	busyUntil int64
	waiting   []cache.Request
}

// flight is an object's prefetch in progress.
type flight struct {
	running bool
	arrival int64
}

func (d *downloads) access(r *cache.Request) bool {
	d.advance(r.Time)
	hit := d.cache.Access(r)
	l := cache.At(&d.lines, cache.ID(r.Client))
	served := r.Time
	if !hit {
		served += int64(r.Delay)
		// Asking for what is on its way is still a miss, but takes no longer than the prefetch.
		if f := cache.At(&d.flights, r.ID); f.running {
			served = min(served, f.arrival)
		}
	}
	l.busyUntil = max(l.busyUntil, served)
	for _, hint := range d.cache.Hints() {
		if len(l.waiting) == 0 {
			d.schedule.add(cache.Request{Client: r.Client, Time: l.busyUntil})
		} else if len(l.waiting) == mostWaiting {
			l.waiting = slices.Delete(l.waiting, 0, 1)
		}
		l.waiting = append(l.waiting, hint)
	}
	return hit
}

func (d *downloads) advance(now int64) {
	for due := d.schedule.due(now); due != nil; due = d.schedule.due(now) {
		if due.ID != cache.None {
			d.flights[due.ID].running = false
			d.cache.FinishPrefetch(due)
		} else if l := &d.lines[due.Client]; l.busyUntil > due.Time {
			d.schedule.add(cache.Request{Client: due.Client, Time: l.busyUntil})
		} else {
			d.startWaiting(l, due.Time)
		}
	}
}

func (d *downloads) startWaiting(l *line, now int64) {
	for i := range l.waiting {
		hint := &l.waiting[i]
		if f := cache.At(&d.flights, hint.ID); !f.running && d.cache.StartPrefetch(hint) {
			hint.Time = now + int64(hint.Delay)
			*f = flight{true, hint.Time}
			d.schedule.add(*hint)
		}
	}
	l.waiting = l.waiting[:0]
}

// schedule is a heap of what happens at a request's Time: its object arrives or, if it names none,
// its client's line may have fallen idle. Equal times keep the order of adding.
type schedule struct {
	alarms []alarm
	added  int64
}

type alarm struct {
	cache.Request
	order int64
}

func (s *schedule) add(r cache.Request) {
	s.added++
	s.alarms = append(s.alarms, alarm{r, s.added})
	heap.Fix(s, len(s.alarms)-1) // heap.Push would allocate
}

// due takes out the first alarm, unless it is after now. The result is valid until the next add.
func (s *schedule) due(now int64) *cache.Request {
	if len(s.alarms) == 0 || s.alarms[0].Time > now {
		return nil
	}
	return &heap.Pop(s).(*alarm).Request
}

func (s *schedule) Len() int      { return len(s.alarms) }
func (s *schedule) Swap(i, j int) { s.alarms[i], s.alarms[j] = s.alarms[j], s.alarms[i] }
func (s *schedule) Push(a any)    { s.alarms = append(s.alarms, *a.(*alarm)) }

func (s *schedule) Less(i, j int) bool {
	a, b := &s.alarms[i], &s.alarms[j]
	return a.Time < b.Time || a.Time == b.Time && a.order < b.order
}

func (s *schedule) Pop() any {
	last := &s.alarms[len(s.alarms)-1]
	s.alarms = s.alarms[:len(s.alarms)-1]
	return last
}
