package policy_test

import (
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// The models of the policies that evict the lowest score.

func fifoModel(m *model) { m.victim = func(*entry) *entry { return m.residents[0] } }
func lruModel(m *model)  { m.evictLowest(func(*entry) float64 { return 0 }) }
func lfuModel(m *model)  { m.evictLowest(func(e *entry) float64 { return float64(e.frequency) }) }
func sizeModel(m *model) { m.evictLowest(func(e *entry) float64 { return -float64(e.size) }) }

func hyperGModel(m *model) {
	m.victim = func(*entry) *entry {
		return m.residents.lowest(func(e *entry) []float64 {
			return []float64{float64(e.frequency), float64(e.Time / cache.Second), -float64(e.size)}
		})
	}
}

func (m *model) cost(e *entry) float64 {
	return map[string]float64{"1": 1, "size": float64(e.size), "delay": float64(e.Delay) / 1e6}[m.args["cost"].Text]
}

func greedyDualModel(m *model, worth func(*entry) float64) {
	floor := 0.0
	m.onUse(func(e *entry) { e.key = floor + worth(e) })
	m.victim = func(*entry) *entry {
		victim := m.residents.lowest(func(e *entry) []float64 { return []float64{e.key} })
		floor = victim.key
		return victim
	}
}

func gdsModel(m *model) {
	greedyDualModel(m, func(e *entry) float64 { return m.cost(e) / float64(e.size) })
}

func gdsfModel(m *model) {
	greedyDualModel(m, func(e *entry) float64 { return float64(e.frequency) * m.cost(e) / float64(e.size) })
}

func lfudaModel(m *model) { greedyDualModel(m, func(e *entry) float64 { return float64(e.frequency) }) }

func awrpModel(m *model) {
	m.evictLowest(func(e *entry) float64 { return float64(e.frequency) / m.age(e) })
}

func wrpModel(m *model) {
	m.evictLowest(func(e *entry) float64 { return -m.age(e) / float64(e.frequency*e.gap) })
}

func chromiumModel(m *model) {
	m.evictLowest(func(e *entry) float64 {
		return -float64((m.now.Time/cache.Second - e.Time/cache.Second) * (e.size + 512))
	})
	m.headroom = func(e *entry) int64 { return e.size + m.capacity - m.capacity*95/100 }
}

func firefoxModel(m *model) {
	x := func() float64 { return float64(m.now.Time) * math.Ln2 / float64(6*cache.Hour) }
	m.store = func(e *entry) { e.key = x() }
	m.touch = func(e *entry) { e.key = x() + portable.Log(1+portable.Exp(e.key-x())) }
	m.evictLowest(func(e *entry) float64 { return e.key })
}

func beladyModel(m *model) { m.evictLowest(func(e *entry) float64 { return -float64(e.Next) }) }

func beladySizeModel(m *model) {
	m.evictLowest(func(e *entry) float64 {
		if e.Next == cache.Never {
			return math.Inf(-1)
		}
		return -float64((e.Next - m.clock) * e.size)
	})
}

func hpModel(m *model) {
	type visit struct {
		host cache.Group
		day  int64
	}
	visited := map[visit]bool{}
	daysAgo := func(e *entry, days int64) visit {
		if m.args["group"].Text == "section" {
			return visit{tracetest.Facts(e.ID).Section, e.Time/cache.Day - days}
		}
		return visit{tracetest.Facts(e.ID).Host, e.Time/cache.Day - days}
	}
	award := func(e *entry, name string, days int64) int {
		for ; days > 0; days-- {
			if visited[daysAgo(e, days)] {
				return m.args[name].Int()
			}
		}
		return 0
	}
	most := m.args["max"].Int()
	m.observe = func(e *entry) { visited[daysAgo(e, 0)] = true }
	m.store = func(e *entry) { e.points = min(most, 1+award(e, "day", 1)+award(e, "week", 7)+award(e, "month", 30)) }
	m.touch = func(e *entry) { e.points = min(most, e.points+1) }
	m.evictLowest(func(e *entry) float64 { return float64(e.points) })
	m.headroom = func(*entry) int64 { return (m.capacity*int64(m.args["evict"].Int()) + 99) / 100 }
	m.endRun = func() {
		for _, e := range m.residents {
			e.points = max(0, e.points-1)
		}
	}
}
