package policy

import (
	"cmp"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

var wTinyLFUEntry = Entry{
	Name: "w-tinylfu",
	Help: "W-TinyLFU: an object leaving a small LRU window stays only if it is more popular than its victim.",
	New:  func(v *cache.View, _ Args) cache.Policy { return &wTinyLFU{segments: newSegments(v)} },
}

const (
	tinyWindow segment = iota + 1
	tinyProbation
	tinyProtected

	tinyWindowPercent = 1
	// The protected segment has 80% of the main cache's 99%.
	tinyProtectedPercent = 79.2
)

// wTinyLFU is the policy of Einziger, Friedman and Manes (2017): an LRU window in front of a
// segmented LRU, with a frequency sketch as the judge between them.
type wTinyLFU struct {
	segments
	sketch learn.Sketch
}

func (p *wTinyLFU) Observe(r *cache.Request) { p.sketch.Add(p.view.Facts(r.ID).Hash, p.view.Residents) }

// Admit judges at once an object too large for the window: it must beat every victim it needs.
func (p *wTinyLFU) Admit(r *cache.Request) bool {
	size := p.view.Charge(r)
	if size <= p.window() {
		return true
	}
	lacking, popularity := size-(p.view.Capacity-p.view.Used), p.popularity(r.ID)
	for _, in := range [...]segment{tinyProbation, tinyProtected, tinyWindow} {
		for id := p.oldest(in); id != cache.None && lacking > 0; id = p.queues[in].Newer(id) {
			if p.popularity(id) >= popularity {
				return false
			}
			lacking -= p.view.Object(id).Size
		}
	}
	return true
}

func (p *wTinyLFU) Store(r *cache.Request) {
	if p.view.Charge(r) > p.window() {
		p.move(r.ID, tinyProbation)
		return
	}
	p.move(r.ID, tinyWindow)
	// The cache has room for all that is in it, so whatever overflows needs no contest.
	for p.bytes(tinyWindow) > p.window() {
		p.move(p.oldest(tinyWindow), tinyProbation)
	}
}

func (p *wTinyLFU) Touch(r *cache.Request) {
	if p.of(r.ID) == tinyWindow {
		p.move(r.ID, tinyWindow)
		return
	}
	p.move(r.ID, tinyProtected)
	for p.bytes(tinyProtected) > p.view.Share(tinyProtectedPercent) {
		p.move(p.oldest(tinyProtected), tinyProbation)
	}
}

func (p *wTinyLFU) Evict(r *cache.Request) cache.ID {
	victim := cmp.Or(p.oldest(tinyProbation), p.oldest(tinyProtected), p.oldest(tinyWindow))
	if size := p.view.Charge(r); size <= p.window() && p.bytes(tinyWindow)+size > p.window() {
		if candidate := p.oldest(tinyWindow); p.popularity(candidate) <= p.popularity(victim) {
			victim = candidate
		}
	}
	return p.move(victim, nowhere)
}

func (p *wTinyLFU) State(c *cache.Codec) {
	p.segments.State(c)
	p.sketch.State(c)
}

func (p *wTinyLFU) window() int64 { return p.view.Share(tinyWindowPercent) }

func (p *wTinyLFU) popularity(id cache.ID) int { return p.sketch.Count(p.view.Facts(id).Hash) }
