package policy_test

import (
	"math"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/learn"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// The models of the policies that move objects between queues, and of lhd.

func clockModel(m *model) {
	m.touch = func(e *entry) { e.points = 1 }
	m.victim = func(*entry) *entry {
		for m.residents[0].points == 1 {
			m.residents[0].points = 0
			m.residents.push(m.residents[0])
		}
		return m.residents[0]
	}
}

func sieveModel(m *model) {
	hand := 0
	m.touch = func(e *entry) { e.points = 1 }
	m.victim = func(*entry) *entry {
		for ; m.residents[hand].points == 1; hand = (hand + 1) % len(m.residents) {
			m.residents[hand].points = 0
		}
		return m.residents[hand]
	}
	m.leave = func(e *entry) {
		if slices.Index(m.residents, e) < hand {
			hand--
		}
		if hand == len(m.residents)-1 {
			hand = 0
		}
	}
}

func s3fifoModel(m *model) {
	var small, main, ghost entries
	entrance := &small
	m.admit = func(e *entry) bool {
		if entrance = &small; ghost.drop(e.ID) {
			entrance = &main
		}
		return e.size <= m.capacity/10
	}
	m.store = func(e *entry) { entrance.push(e) }
	m.touch = func(e *entry) { e.points++ }
	m.leave = func(e *entry) { _, _ = small.drop(e.ID), main.drop(e.ID) }
	m.victim = func(*entry) *entry {
		for fromSmall := main.bytes() <= m.capacity-m.capacity/10; fromSmall && len(small) > 0; {
			oldest := small.pop()
			if oldest.points < 2 {
				for ghost.push(oldest); ghost.bytes() > m.capacity*9/10; {
					ghost.pop()
				}
				return oldest
			}
			oldest.points = 0
			main.push(oldest)
		}
		for main[0].points > 0 {
			main[0].points = min(main[0].points, 3) - 1
			main.push(main[0])
		}
		return main[0]
	}
}

// arcModel has the names of the paper's figure 4.
func arcModel(m *model) {
	var t1, t2, b1, b2 entries
	var inB1, inB2 bool
	c, p := m.capacity, 0.0
	m.admit = func(x *entry) bool {
		size1, size2 := float64(b1.bytes()), float64(b2.bytes())
		switch inB1, inB2 = b1.drop(x.ID), b2.drop(x.ID); {
		case inB1:
			p = min(p+float64(float64(x.size)*max(1, size2/size1)), float64(c))
		case inB2:
			p = max(p-float64(float64(x.size)*max(1, size1/size2)), 0)
		default:
			for len(b1) > 0 && t1.bytes()+b1.bytes()+x.size > c {
				b1.pop()
			}
		}
		l1 := t1.bytes() + b1.bytes() + x.size
		if !inB1 && !inB2 {
			l1 = min(l1, c)
		}
		for len(b2) > 0 && l1+t2.bytes()+b2.bytes() > 2*c {
			b2.pop()
		}
		return true
	}
	m.victim = func(x *entry) *entry {
		if len(t1) > 0 && !inB1 && !inB2 && t1.bytes()+x.size > c {
			return t1[0]
		}
		if size := float64(t1.bytes()); len(t2) == 0 || len(t1) > 0 && (size > p || inB2 && size == p) {
			b1.push(t1[0])
			return t1[0]
		}
		b2.push(t2[0])
		return t2[0]
	}
	m.leave = func(x *entry) { _, _ = t1.drop(x.ID), t2.drop(x.ID) }
	m.touch = func(x *entry) {
		t1.drop(x.ID)
		t2.push(x)
	}
	m.store = func(x *entry) {
		if inB1 || inB2 {
			t2.push(x)
		} else {
			t1.push(x)
		}
	}
}

func wTinyLFUModel(m *model) {
	var window, probation, protected entries
	var sketch learn.Sketch
	windowSize := m.capacity / 100
	popularity := func(e *entry) int { return sketch.Count(tracetest.Facts(e.ID).Hash) }
	m.observe = func(e *entry) { sketch.Add(tracetest.Facts(e.ID).Hash, len(m.residents)) }
	m.admit = func(e *entry) bool {
		rest := slices.Concat(probation, protected, window)
		for e.size > windowSize && rest.bytes()+e.size > m.capacity {
			if popularity(rest.pop()) >= popularity(e) {
				return false
			}
		}
		return true
	}
	m.victim = func(e *entry) *entry {
		victim := slices.Concat(probation, protected, window)[0]
		if e.size <= windowSize && window.bytes()+e.size > windowSize && popularity(window[0]) <= popularity(victim) {
			return window[0]
		}
		return victim
	}
	m.leave = func(e *entry) { _, _, _ = window.drop(e.ID), probation.drop(e.ID), protected.drop(e.ID) }
	m.store = func(e *entry) {
		if e.size > windowSize {
			probation.push(e)
			return
		}
		for window.push(e); window.bytes() > windowSize; {
			probation.push(window.pop())
		}
	}
	m.touch = func(e *entry) {
		if window.drop(e.ID) {
			window.push(e)
			return
		}
		probation.drop(e.ID)
		for protected.push(e); protected.bytes() > m.capacity*792/1000; {
			probation.push(protected.pop())
		}
	}
}

// lhdModel keeps an object's class in its points, and the age of its last hit in its key.
func lhdModel(m *model) {
	var classes [16]learn.Lifetimes
	var explorers entries
	var random portable.Random
	period, due := int64(64), int64(64)
	m.observe = func(*entry) {
		if m.clock == due {
			for class := range classes {
				classes[class].Reckon(0.9)
			}
			period *= 2
			due += period
		}
	}
	m.leave = func(e *entry) { explorers.drop(e.ID) }
	m.store = func(e *entry) {
		if random.Below(32) == 0 && explorers.bytes()+e.size <= m.capacity/100 {
			explorers.push(e)
		}
	}
	m.touch = func(e *entry) {
		classes[e.points].Hit(e.gap)
		e.points, e.key = min(15, math.Ilogb(e.key+float64(e.gap))+1), float64(e.gap)
		m.leave(e)
		m.store(e)
	}
	m.victim = func(*entry) *entry {
		victim := m.residents.lowest(func(e *entry) []float64 {
			if explorers.find(e.ID) != nil && m.age(e) < float64(100*len(m.residents)) {
				return []float64{math.Inf(1)}
			}
			return []float64{classes[e.points].Density(m.clock-e.lastUse) / float64(e.size)}
		})
		classes[victim.points].Eviction(m.clock - victim.lastUse)
		return victim
	}
}
