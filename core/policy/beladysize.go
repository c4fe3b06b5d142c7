package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var beladySizeEntry = Entry{
	Name:        "belady-size",
	Help:        "Clairvoyant yardstick: evicts what is never used again, then the greatest wait times size.",
	Clairvoyant: true,
	New: func(v *cache.View, _ Args) cache.Policy {
		return &beladySize{view: v, dead: cache.NewQueue(v), wanted: cache.NewPool[nextUse](v)}
	},
}

// beladySize keeps the objects that are never used again apart, with a Mark of 1,
// so that no sample can miss them.
type beladySize struct {
	view   *cache.View
	dead   cache.Queue
	wanted cache.Pool[nextUse]
}

type nextUse struct{ clock, size int64 }

func (p *beladySize) Store(r *cache.Request) {
	if o := p.view.Object(r.ID); r.Next == cache.Never {
		o.Mark = 1
		p.dead.Push(r.ID)
	} else {
		o.Mark = 0
		p.wanted.Push(r.ID, nextUse{r.Next, o.Size})
	}
}

func (p *beladySize) Touch(r *cache.Request) {
	p.Remove(r.ID)
	p.Store(r)
}

func (p *beladySize) Evict(*cache.Request) cache.ID {
	victim := p.dead.Oldest()
	if victim == cache.None {
		victim, _ = cache.Lowest(p.wanted.Candidates(), func(m *cache.Member[nextUse]) float64 {
			return -float64(m.Value.clock-p.view.Clock) * float64(m.Value.size)
		})
	}
	p.Remove(victim)
	return victim
}

func (p *beladySize) Remove(id cache.ID) {
	if p.view.Object(id).Mark == 1 {
		p.dead.Remove(id)
	} else {
		p.wanted.Remove(id)
	}
}

func (p *beladySize) State(c *cache.Codec) {
	p.dead.State(c)
	p.wanted.State(c, func(use *nextUse) {
		cache.Int(c, &use.clock)
		cache.Int(c, &use.size)
	})
}
