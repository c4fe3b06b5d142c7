package report

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Profile is what a trace is like, whatever the policy. What the trace cannot give is nil.
type Profile struct {
	Clients int `json:"clients"`
	Hosts   int `json:"hosts"`
	// Days is the time from the first request to the last.
	Days *float64 `json:"days"`
	// OnceRatio is the share of the objects that are requested once.
	OnceRatio float64 `json:"requested_once_ratio"`
	// The ratios of one shared cache that never evicts.
	InfiniteHitRatio     float64 `json:"infinite_hit_ratio"`
	InfiniteByteHitRatio float64 `json:"infinite_byte_hit_ratio"`
	// HostYesterdayRatio is the share of the requests whose host anyone requested on the UTC day
	// before, and OwnHostYesterdayRatio that whose host the same client did.
	HostYesterdayRatio    *float64 `json:"host_seen_yesterday_ratio"`
	OwnHostYesterdayRatio *float64 `json:"host_seen_yesterday_by_client_ratio"`
}

// Describe measures a trace, in one pass.
func Describe(t *sim.Trace, read *traces.Report) Profile {
	type clientHost struct {
		client uint32
		host   cache.Group
	}
	var (
		objects = make([]struct{ size, requests int64 }, len(t.Sizes))
		// A host's number stands in for an ID, and so does a client's.
		hosts, clients                                []lastDays
		own                                           = map[clientHost]*lastDays{}
		hits, hitBytes, bytes, byAnyone, bySameClient int64
		p                                             Profile
	)
	for i := range t.Len() {
		r := t.Request(i)
		o := &objects[r.ID]
		if o.requests > 0 && o.size == r.Size {
			hits, hitBytes = hits+1, hitBytes+r.Size
		}
		o.size, o.requests, bytes = r.Size, o.requests+1, bytes+r.Size

		day, key := cache.Whole(r.Time, cache.Day), clientHost{r.Client, t.Facts[r.ID].Host}
		mine := own[key]
		if mine == nil {
			mine = new(lastDays)
			own[key] = mine
		}
		byAnyone += cache.At(&hosts, cache.ID(key.host)).visit(day)
		bySameClient += mine.visit(day)
		cache.At(&clients, cache.ID(r.Client)).visit(day)
	}

	var once, requested int64
	for _, o := range objects {
		if requested += min(o.requests, 1); o.requests == 1 {
			once++
		}
	}
	requests := int64(t.Len())
	p.Clients, p.Hosts, p.OnceRatio = countVisited(clients), countVisited(hosts), share(once, requested)
	p.InfiniteHitRatio, p.InfiniteByteHitRatio = share(hits, requests), share(hitBytes, bytes)
	if read.Has&policy.Times != 0 && requests > 0 {
		p.Days = new(share(t.Time.At(t.Len()-1)-t.Time.At(0), cache.Day))
		p.HostYesterdayRatio, p.OwnHostYesterdayRatio = new(share(byAnyone, requests)), new(share(bySameClient, requests))
	}
	return p
}

// lastDays remembers the latest day with a visit, and whether the day before had one.
type lastDays struct {
	latest             int64
	visited, dayBefore bool
}

// visit returns 1 if there was a visit on the day before, and otherwise 0.
func (d *lastDays) visit(day int64) int64 {
	if !d.visited || day > d.latest {
		*d = lastDays{day, true, d.visited && day == d.latest+1}
	}
	if d.dayBefore {
		return 1
	}
	return 0
}

func countVisited(all []lastDays) (n int) {
	for _, d := range all {
		if d.visited {
			n++
		}
	}
	return n
}

func share(part, whole int64) float64 { return float64(part) / float64(max(1, whole)) }
