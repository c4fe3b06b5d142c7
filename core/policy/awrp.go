package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var awrpEntry = Entry{
	Name: "awrp",
	Help: "Adaptive Weight Ranking: evicts the least frequency divided by age.",
	New: func(v *cache.View, _ Args) cache.Policy {
		return &awrp{newRanked(v, func(_ *cache.Request, o *cache.Object, _ *cache.Member[float64]) float64 {
			return float64(o.Frequency)
		})}
	},
}

// awrp notes each object's frequency.
type awrp struct{ ranked[float64] }

func (p *awrp) Evict(*cache.Request) cache.ID {
	return p.evictLowest(func(m *cache.Member[float64]) float64 { return m.Value / p.age(m) })
}

func (p *awrp) State(c *cache.Codec) { p.pool.State(c, c.Float) }
