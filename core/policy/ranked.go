package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

// ranked is the shape of every policy whose order shifts with time. It notes a T at each use of
// an object, and leaves the policy to write Evict from a score.
type ranked[T any] struct {
	view *cache.View
	pool cache.Pool[T]
	// note is given the object's entry from its last use, or nil if it is new.
	note func(r *cache.Request, o *cache.Object, last *cache.Member[T]) T
}

func newRanked[T any](v *cache.View, note func(*cache.Request, *cache.Object, *cache.Member[T]) T) ranked[T] {
	return ranked[T]{v, cache.NewPool[T](v), note}
}

func (p *ranked[T]) Store(r *cache.Request) { p.pool.Push(r.ID, p.note(r, p.view.Object(r.ID), nil)) }

func (p *ranked[T]) Touch(r *cache.Request) {
	p.pool.Update(r.ID, p.note(r, p.view.Object(r.ID), p.pool.Member(r.ID)))
}

func (p *ranked[T]) Remove(id cache.ID) { p.pool.Remove(id) }

// evictLowest lets go of the candidate with the lowest score.
func (p *ranked[T]) evictLowest(score func(*cache.Member[T]) float64) cache.ID {
	victim, _ := cache.Lowest(p.pool.Candidates(), score)
	p.pool.Remove(victim)
	return victim
}

// age is the clock distance back to a member's last use.
func (p *ranked[T]) age(m *cache.Member[T]) float64 { return float64(p.view.Clock - m.LastUse) }
