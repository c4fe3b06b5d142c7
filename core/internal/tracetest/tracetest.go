// Package tracetest makes small traces for the core's tests.
package tracetest

import (
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// Of makes a trace of requests. An object's URL is its ID after a slash, and its facts follow
// from its ID.
func Of(requests []cache.Request) *sim.Trace {
	trace := &sim.Trace{URL: func(id cache.ID) string { return "/" + strconv.Itoa(int(id)) }}
	for _, r := range requests {
		trace.Object.Append(r.ID)
		trace.Time.Append(r.Time)
		trace.Client.Append(r.Client)
		trace.Delay.Append(r.Delay)
		trace.Size.Append(r.Size)
		*cache.At(&trace.Sizes, r.ID) = r.Size
	}
	for id := range trace.Sizes {
		trace.Facts = append(trace.Facts, Facts(cache.ID(id)))
	}
	return trace
}

// Facts spreads objects over 13 hosts, 39 sections and 4 types.
func Facts(id cache.ID) cache.Facts {
	return cache.Facts{
		Hash: portable.Mix(uint64(id)), Type: cache.Type(id % 4),
		Host: cache.Group(id % 13), Section: cache.Group(13 + id%39),
	}
}

// Letters turns each letter into a request of one byte, a second after the last. a is object 1.
func Letters(letters string) (requests []cache.Request) {
	for i, letter := range letters {
		requests = append(requests, cache.Request{ID: cache.ID(letter-'a') + 1, Size: 1, Time: int64(i) * cache.Second})
	}
	return requests
}

// Random returns the requests of four clients, made to be awkward: equal sizes and times, empty
// and huge objects, new versions, pauses of up to 40 days, and paths that a learner can find.
// The golden snapshots were taken on it, so what a seed gives must not change.
func Random(seed uint64, length, objects int) []cache.Request {
	random := portable.Random(seed)
	sizes := make([]int64, objects+1)
	newSize := func() int64 {
		return [...]int64{0, 10, 10, 10, 20, 20, 35, 50, 80, 130, 400, 2500}[random.Below(12)]
	}
	for id := range sizes {
		sizes[id] = newSize()
	}
	var latest [4]int
	now := 9000 * cache.Day
	requests := make([]cache.Request, length)
	for i := range requests {
		switch pause := random.Below(400); {
		case pause == 0:
			now += int64(random.Below(40)) * cache.Day
		case pause < 12:
			now += int64(random.Below(20)) * cache.Hour
		case pause < 40:
			now += int64(random.Below(20)) * cache.Minute
		case pause < 300:
			now += int64(random.Below(4)) * cache.Second / 2
		}
		client := random.Below(len(latest))
		id := 1 + random.Below(1+random.Below(objects))
		if random.Below(2) == 0 {
			id = 1 + (latest[client]+random.Below(2))%objects
		}
		if latest[client] = id; random.Below(100) == 0 {
			sizes[id] = newSize()
		}
		requests[i] = cache.Request{
			ID: cache.ID(id), Client: uint32(client), Size: sizes[id], Time: now,
			Delay: uint32(random.Below(5)) * 300_000,
		}
	}
	return requests
}

// Foresee fills in each request's Next, for one cache that is given them all.
func Foresee(requests []cache.Request) []cache.Request {
	next := map[cache.ID]int64{}
	for i := len(requests) - 1; i >= 0; i-- {
		r := &requests[i]
		if r.Next = next[r.ID]; r.Next == 0 {
			r.Next = cache.Never
		}
		next[r.ID] = int64(i + 1)
	}
	return requests
}
