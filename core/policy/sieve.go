package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var sieveEntry = Entry{
	Name: "sieve",
	Help: "SIEVE: a hand sweeps from old to new, and evicts the first object not hit since its last pass.",
	New:  func(v *cache.View, _ Args) cache.Policy { return &sieve{clock: *newClock(v)} },
}

// sieve marks as clock does, but leaves survivors where they are and moves a hand past them.
type sieve struct {
	clock
	// hand is None when the sweep starts again from the oldest.
	hand cache.ID
}

func (p *sieve) Evict(*cache.Request) cache.ID {
	for ; ; p.hand = p.queue.Newer(p.hand) {
		if p.hand == cache.None {
			p.hand = p.queue.Oldest()
		}
		if victim := p.hand; !p.unmark(victim) {
			p.Remove(victim)
			return victim
		}
	}
}

func (p *sieve) Remove(id cache.ID) {
	if p.hand == id {
		p.hand = p.queue.Newer(id)
	}
	p.queue.Remove(id)
}

func (p *sieve) State(c *cache.Codec) {
	p.queue.State(c)
	cache.Int(c, &p.hand)
	c.Require(p.hand == cache.None || p.view.Resident(p.hand))
}
