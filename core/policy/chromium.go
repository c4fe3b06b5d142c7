package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var chromiumEntry = Entry{
	Name:  "chromium",
	Help:  "Modelled on Chromium's simple cache: evicts the greatest idle time times size, down to 95% full.",
	Needs: Times | Sizes,
	New: func(v *cache.View, _ Args) cache.Policy {
		return &chromium{newRanked(v, func(r *cache.Request, o *cache.Object, _ *cache.Member[chromiumUse]) chromiumUse {
			return chromiumUse{cache.Whole(r.Time, cache.Second), o.Size + chromiumEntryBytes}
		})}
	},
}

// chromiumEntryBytes is what Chromium reckons an entry costs beyond its size.
const chromiumEntryBytes = 512

type chromium struct{ ranked[chromiumUse] }

type chromiumUse struct{ second, weight int64 }

func (p *chromium) Evict(r *cache.Request) cache.ID {
	now := cache.Whole(r.Time, cache.Second)
	return p.evictLowest(func(m *cache.Member[chromiumUse]) float64 {
		return -float64(now-m.Value.second) * float64(m.Value.weight)
	})
}

func (p *chromium) Headroom(r *cache.Request) int64 { return p.view.Charge(r) + headroom(p.view, 5) }
func (p *chromium) EndRun()                         {}

func (p *chromium) State(c *cache.Codec) {
	p.pool.State(c, func(use *chromiumUse) {
		cache.Int(c, &use.second)
		cache.Int(c, &use.weight)
	})
}
