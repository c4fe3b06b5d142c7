package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

// keyed is the shape of every policy that gives an object a key at each use and evicts the lowest.
type keyed struct {
	view *cache.View
	heap cache.Heap
	key  func(r *cache.Request, o *cache.Object) float64
}

func newKeyed(v *cache.View, key func(*cache.Request, *cache.Object) float64) *keyed {
	return &keyed{v, cache.NewHeap(v), key}
}

func (p *keyed) Store(r *cache.Request) { p.heap.Push(r.ID, p.key(r, p.view.Object(r.ID))) }
func (p *keyed) Touch(r *cache.Request) { p.heap.Update(r.ID, p.key(r, p.view.Object(r.ID))) }
func (p *keyed) Remove(id cache.ID)     { p.heap.Remove(id) }
func (p *keyed) State(c *cache.Codec)   { p.heap.State(c) }

func (p *keyed) Evict(*cache.Request) cache.ID {
	victim, _ := p.heap.Pop()
	return victim
}
