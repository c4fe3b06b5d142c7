package policy

import (
	"math"
	"math/bits"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

var lhdEntry = Entry{
	Name: "lhd",
	Help: "Least Hit Density: evicts the fewest expected hits for the bytes and the time that an object will take.",
	New:  newLHD,
}

const (
	lhdClasses = 16
	// Densities are worked out again after lhdFirstPeriod requests, then at doubling intervals
	// up to lhdLongestPeriod. Older evidence then keeps lhdMemory of its weight.
	lhdFirstPeriod   = 64
	lhdLongestPeriod = 1 << 16
	lhdMemory        = 0.9
	// One use in lhdExplorerOdds makes an explorer, while explorers hold under 1% of the capacity.
	// An explorer stays for lhdExplorerLife requests for each resident.
	lhdExplorerOdds = 32
	lhdExplorerLife = 100
)

// lhd is the policy of Beckmann, Chen and Cidon (NSDI 2018). It classes an object by the ages of
// its last two hits, and learns for each class how hits and evictions fall over ages. A few
// explorers are kept regardless, to show what happens at ages that others never reach.
type lhd struct {
	ranked[lhdUse]
	classes       [lhdClasses]learn.Lifetimes
	explorerBytes int64
	random        portable.Random
	period, due   int64
}

type lhdUse struct {
	size, hitAge int64
	class        uint8
	explorer     bool
}

func newLHD(v *cache.View, _ Args) cache.Policy {
	p := &lhd{period: lhdFirstPeriod, due: lhdFirstPeriod}
	p.ranked = newRanked(v, p.use)
	return p
}

func (p *lhd) use(_ *cache.Request, o *cache.Object, last *cache.Member[lhdUse]) lhdUse {
	use := lhdUse{size: o.Size}
	if last != nil {
		use.hitAge = o.LastUse - last.LastUse
		use.class = uint8(min(lhdClasses-1, bits.Len64(uint64(use.hitAge+last.Value.hitAge))))
		p.classes[last.Value.class].Hit(use.hitAge)
		p.endExploring(last)
	}
	if p.random.Below(lhdExplorerOdds) == 0 && p.explorerBytes+o.Size <= p.view.Share(1) {
		use.explorer = true
		p.explorerBytes += o.Size
	}
	return use
}

func (p *lhd) Observe(*cache.Request) {
	if p.view.Clock >= p.due {
		for class := range p.classes {
			p.classes[class].Reckon(lhdMemory)
		}
		p.period = min(2*p.period, lhdLongestPeriod)
		p.due = p.view.Clock + p.period
	}
}

func (p *lhd) Evict(*cache.Request) cache.ID {
	victim, _ := cache.Lowest(p.pool.Candidates(), func(m *cache.Member[lhdUse]) float64 {
		age := p.view.Clock - m.LastUse
		if m.Value.explorer && age < lhdExplorerLife*int64(p.view.Residents) {
			return math.Inf(1)
		}
		return p.classes[m.Value.class].Density(age) / float64(m.Value.size)
	})
	m := p.pool.Member(victim)
	p.classes[m.Value.class].Eviction(p.view.Clock - m.LastUse)
	p.Remove(victim)
	return victim
}

func (p *lhd) Remove(id cache.ID) {
	p.endExploring(p.pool.Member(id))
	p.pool.Remove(id)
}

func (p *lhd) endExploring(m *cache.Member[lhdUse]) {
	if m.Value.explorer {
		p.explorerBytes -= m.Value.size
	}
}

func (p *lhd) State(c *cache.Codec) {
	p.pool.State(c, func(use *lhdUse) {
		cache.Int(c, &use.size)
		cache.Int(c, &use.hitAge)
		cache.Int(c, &use.class)
		c.Bool(&use.explorer)
		c.Require(use.class < lhdClasses)
	})
	for class := range p.classes {
		p.classes[class].State(c)
	}
	cache.Int(c, &p.random)
	cache.Each(c, &p.explorerBytes, &p.period, &p.due)
}
