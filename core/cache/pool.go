package cache

import "github.com/hitpoint-cache/hitpoint/core/portable"

// ExactLimit is the most members that a Pool examines in full.
const ExactLimit = 1024

// A larger Pool draws 64 members, in runs of neighbours, which are quicker to read. Each removal
// moves a member elsewhere, so neighbours have little in common.
const (
	sampleRuns   = 8
	sampleLength = 8
)

// Pool holds objects in no order, for policies whose ranking shifts with time and so has to be
// worked out at each eviction. An object can be in only one Queue, Heap or Pool at a time.
//
// Each member carries a T with what the ranking needs, so that a scan reads one compact array.
type Pool[T any] struct {
	view    *View
	members []Member[T]
	sample  []Member[T]
	random  portable.Random
}

// Member is one object in a Pool.
type Member[T any] struct {
	ID      ID
	LastUse int64
	Value   T
}

// NewPool returns an empty pool of the view's objects.
func NewPool[T any](v *View) Pool[T] { return Pool[T]{view: v} }

// Push adds an object.
func (p *Pool[T]) Push(id ID, value T) {
	o := &p.view.objects[id]
	o.older = ID(len(p.members))
	p.members = append(p.members, Member[T]{id, o.LastUse, value})
}

// Member returns a member as it was last pushed or updated.
func (p *Pool[T]) Member(id ID) *Member[T] { return &p.members[p.view.objects[id].older] }

// Update notes a member's latest use, and its new value.
func (p *Pool[T]) Update(id ID, value T) {
	*p.Member(id) = Member[T]{id, p.view.objects[id].LastUse, value}
}

// Remove takes a member out.
func (p *Pool[T]) Remove(id ID) {
	at, end := p.view.objects[id].older, len(p.members)-1
	p.members[at] = p.members[end]
	p.view.objects[p.members[at].ID].older = at
	p.members = p.members[:end]
}

// Members returns every member, in an order that depends only on the calls made so far.
func (p *Pool[T]) Members() []Member[T] { return p.members }

// Candidates returns every member up to ExactLimit, and beyond that a seeded sample, which marks
// the cache as sampled. The slice is valid until the pool is next used.
func (p *Pool[T]) Candidates() []Member[T] {
	if len(p.members) <= ExactLimit {
		return p.members
	}
	p.view.sampled = true
	p.sample = p.sample[:0]
	for range sampleRuns {
		// A run may hang over either end, so that every member is as likely to be drawn.
		end := 1 + p.random.Below(len(p.members)+sampleLength-1)
		p.sample = append(p.sample, p.members[max(0, end-sampleLength):min(end, len(p.members))]...)
	}
	return p.sample
}

// Lowest returns the candidate with the lowest score, the least recently used among equals,
// and that score. There must be a candidate.
func Lowest[T any](candidates []Member[T], score func(*Member[T]) float64) (ID, float64) {
	best, lowest := 0, 0.0
	for i := range candidates {
		s := score(&candidates[i])
		if i == 0 || s < lowest || s == lowest && candidates[i].LastUse < candidates[best].LastUse {
			best, lowest = i, s
		}
	}
	return candidates[best].ID, lowest
}

// State saves or restores the pool, passing each member's value to value.
func (p *Pool[T]) State(c *Codec, value func(*T)) {
	Int(c, &p.random)
	ids := make([]ID, len(p.members))
	for at, member := range p.members {
		ids[at] = member.ID
	}
	p.view.members(c, &ids)
	for at, id := range ids {
		if c.Reading() {
			p.Push(id, *new(T))
		}
		value(&p.members[at].Value)
	}
}
