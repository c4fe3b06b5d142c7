package policy

import (
	"cmp"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

var hyperGEntry = Entry{
	Name:  "hyper-g",
	Alias: "hybrid",
	Help:  "Evicts the least used object, then the one idle for most whole seconds, then the largest.",
	Needs: Times | Sizes,
	New:   newHyperG,
}

// hyperG is lfu with its own way of settling ties.
type hyperG struct {
	*keyed
	lastSecond []int64
}

func newHyperG(v *cache.View, _ Args) cache.Policy {
	p := &hyperG{}
	p.keyed = newKeyed(v, func(r *cache.Request, o *cache.Object) float64 {
		*cache.At(&p.lastSecond, r.ID) = cache.Whole(r.Time, cache.Second)
		return float64(o.Frequency)
	})
	p.heap.Tie = func(a, b cache.ID) int {
		return cmp.Or(
			cmp.Compare(*cache.At(&p.lastSecond, a), *cache.At(&p.lastSecond, b)),
			cmp.Compare(v.Object(b).Size, v.Object(a).Size),
		)
	}
	return p
}

func (p *hyperG) State(c *cache.Codec) {
	cache.Ints(c, &p.lastSecond)
	p.keyed.State(c)
}
