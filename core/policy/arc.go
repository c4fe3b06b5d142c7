package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var arcEntry = Entry{
	Name: "arc",
	Help: "Adaptive Replacement Cache: moves room between objects used once and objects used again.",
	New:  func(v *cache.View, _ Args) cache.Policy { return &arc{segments: newSegments(v)} },
}

// The paper's T1, T2, B1 and B2.
const (
	arcOnce segment = iota + 1
	arcAgain
	arcOnceGhosts
	arcAgainGhosts
)

// arc is the policy of Megiddo and Modha (FAST 2003), with every length counted in bytes.
// A miss among one list's ghosts shows that the list was too short, and moves the target its way.
type arc struct {
	segments
	// target is the paper's p: the bytes that arcOnce should hold.
	target float64
	// origin is the ghost list that the admitted newcomer was found in, if any.
	origin segment
}

func (p *arc) Admit(r *cache.Request) bool {
	capacity, size := p.view.Capacity, p.view.Charge(r)
	step := func(here, other segment) float64 {
		return float64(float64(size) * max(1, float64(p.bytes(other))/float64(p.bytes(here))))
	}
	switch p.origin = p.of(r.ID); p.origin {
	case arcOnceGhosts:
		p.target = min(p.target+step(arcOnceGhosts, arcAgainGhosts), float64(capacity))
	case arcAgainGhosts:
		p.target = max(p.target-step(arcAgainGhosts, arcOnceGhosts), 0)
	default:
		p.trim(arcOnceGhosts, capacity-size-p.bytes(arcOnce))
	}
	p.move(r.ID, nowhere)
	others := p.bytes(arcOnce) + p.bytes(arcOnceGhosts) + size
	if p.origin == nowhere {
		others = min(others, capacity) // any excess is about to leave without a ghost
	}
	p.trim(arcAgainGhosts, 2*capacity-others-p.bytes(arcAgain))
	return true
}

func (p *arc) Store(r *cache.Request) {
	if p.origin == nowhere {
		p.move(r.ID, arcOnce)
	} else {
		p.move(r.ID, arcAgain)
	}
}

func (p *arc) Touch(r *cache.Request) { p.move(r.ID, arcAgain) }

func (p *arc) Evict(r *cache.Request) cache.ID {
	if r.ID == cache.None {
		p.origin = nowhere
	}
	once := float64(p.bytes(arcOnce))
	switch {
	case p.empty(arcOnce):
	case p.origin == nowhere && p.bytes(arcOnce)+p.view.Charge(r) > p.view.Capacity:
		return p.move(p.oldest(arcOnce), nowhere)
	case once > p.target, once == p.target && p.origin == arcAgainGhosts, p.empty(arcAgain):
		return p.move(p.oldest(arcOnce), arcOnceGhosts)
	}
	return p.move(p.oldest(arcAgain), arcAgainGhosts)
}

func (p *arc) State(c *cache.Codec) {
	c.Float(&p.target)
	p.segments.State(c)
}
