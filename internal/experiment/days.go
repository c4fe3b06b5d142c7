package experiment

import (
	"errors"
	"sort"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// Days is a day to train on and the next to test on, in microseconds since the epoch.
// The trace is to be read from From and before To, and trained until TrainUntil.
type Days struct{ From, TrainUntil, To int64 }

// DaysFrom returns the two days that start at a time.
func DaysFrom(from int64) Days { return Days{from, from + cache.Day, from + 2*cache.Day} }

// BusiestDays returns the two UTC days in a row whose quieter day has the most requests.
// Among equals it takes the earliest.
func BusiestDays(trace *sim.Trace) (Days, error) {
	var best Days
	var yesterday int64
	most, before := 0, 0
	for start := 0; start < trace.Len(); {
		today := cache.Whole(trace.Time.At(start), cache.Day)
		requests := sort.Search(trace.Len()-start, func(i int) bool {
			return cache.Whole(trace.Time.At(start+i), cache.Day) > today
		})
		if quieter := min(before, requests); today == yesterday+1 && quieter > most {
			most, best = quieter, DaysFrom(yesterday*cache.Day)
		}
		start, yesterday, before = start+requests, today, requests
	}
	if most == 0 {
		return Days{}, errors.New("this experiment trains on one day and tests on the next, but the trace has no requests on two UTC days in a row")
	}
	return best, nil
}
