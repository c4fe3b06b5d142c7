package policy

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

// probeSlots is the most objects that are watched at once.
const probeSlots = 128

// probe watches one object, to teach the model whether objects like it are requested again.
// It runs whether or not the object stays resident, so evictions do not bias what is learned.
type probe struct {
	features learn.ReuseVector
	name     uint32
	// end is the deadline, or the clock of the request that came before it.
	start, end int64
	requested  bool
}

// probes is a ring of slots, of which each request looks at one.
type probes []probe

// on returns the probe that is waiting for an object, or nil.
func (ps probes) on(m *memory, clock int64) *probe {
	if m.last > 0 && int(m.probe) < len(ps) {
		if p := &ps[m.probe]; p.name == m.name && p.end >= clock && !p.requested {
			return p
		}
	}
	return nil
}

// turn looks at the next slot, and teaches the model what its probe found, if that has ended.
// It reports whether the slot is free.
func (ps *probes) turn(clock int64, model *learn.Reuse) (slot uint8, free bool) {
	slot = uint8(uint64(clock) % probeSlots)
	p := cache.At((*[]probe)(ps), cache.ID(slot))
	if p.end > clock {
		return slot, false
	}
	if p.start > 0 {
		model.Learn(&p.features, p.end-p.start, p.requested)
		*p = probe{}
	}
	return slot, true
}

func (ps *probes) state(c *cache.Codec) {
	cache.Slice(c, (*[]probe)(ps), func(p *probe) {
		if cache.Int(c, &p.start); p.start != 0 {
			c.Floats(p.features[:])
			cache.Int(c, &p.name)
			cache.Int(c, &p.end)
			c.Bool(&p.requested)
		}
	})
}
