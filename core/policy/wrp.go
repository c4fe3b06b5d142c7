package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var wrpEntry = Entry{
	Name: "wrp",
	Help: "Weighting Replacement: evicts the greatest age divided by frequency and the gap between the last two uses.",
	New: func(v *cache.View, _ Args) cache.Policy {
		return &wrp{newRanked(v, func(_ *cache.Request, o *cache.Object, last *cache.Member[float64]) float64 {
			if last == nil {
				return 1
			}
			return float64(o.Frequency) * float64(o.LastUse-last.LastUse)
		})}
	},
}

// wrp notes each object's frequency times the clock distance between its last two uses.
type wrp struct{ ranked[float64] }

func (p *wrp) Evict(*cache.Request) cache.ID {
	return p.evictLowest(func(m *cache.Member[float64]) float64 { return -p.age(m) / m.Value })
}

func (p *wrp) State(c *cache.Codec) { p.pool.State(c, c.Float) }
