package state

import (
	"cmp"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

// Metric is a way to judge a result.
type Metric struct {
	// Key is its value in settings.Metric. Best says what the winner has, as in "gdsf has the best hit ratio".
	Key, Name, Best string
	// Count marks a number of events, of which fewer are better. The others are percentages.
	Count bool
	value func(*sim.Result) *float64
}

// Metrics lists the metrics.
var Metrics = []Metric{
	{"hits", "Hit ratio", "has the best hit ratio", false, func(r *sim.Result) *float64 { return r.HitRatio }},
	{"bytes", "Byte hit ratio", "has the best byte hit ratio", false, func(r *sim.Result) *float64 { return r.ByteHitRatio }},
	{"latency", "Latency saved", "saves the most latency", false, func(r *sim.Result) *float64 { return r.LatencySavingRatio }},
	{"runs", "Eviction runs", "needs the fewest eviction runs", true, func(r *sim.Result) *float64 { return new(float64(r.EvictionRuns)) }},
}

// Evictions is shown in the table, but is nothing to choose a policy by.
var Evictions = Metric{Key: "evictions", Name: "Evictions", Count: true, value: func(r *sim.Result) *float64 { return new(float64(r.Evictions)) }}

// Metric returns the one that the visitor has chosen.
func (s *State) Metric() Metric {
	return Metrics[slices.IndexFunc(Metrics, func(m Metric) bool { return m.Key == s.Applied.Get(settings.Metric) })]
}

// Of returns a cell's value. There is none if the cell is not in, or if the trace cannot give one.
func (m Metric) Of(cell *engine.Cell) (value float64, ok bool) {
	if cell == nil || m.value(&cell.Result) == nil {
		return 0, false
	}
	if value = *m.value(&cell.Result); !m.Count {
		value *= 100
	}
	return value, true
}

// Compare is negative if a is better than b. A cell without a value is the worst.
func (m Metric) Compare(a, b *engine.Cell) int {
	x, hasX := m.Of(a)
	y, hasY := m.Of(b)
	switch {
	case hasX && !hasY:
		return -1
	case hasY && !hasX:
		return 1
	case m.Count:
		return cmp.Compare(x, y)
	}
	return cmp.Compare(y, x)
}

// Ranked returns the policies that a worker can run and that have a result at a size, the best first.
// Hit ratio settles ties, and so stands in for a metric that the trace cannot give.
func (g Grid) Ranked(m Metric, size int) []Row {
	rows := slices.DeleteFunc(slices.Clone(g.Rows), func(row Row) bool { return row.Spec.Entry.Clairvoyant || row.Cells[size] == nil })
	slices.SortStableFunc(rows, func(a, b Row) int {
		return cmp.Or(m.Compare(a.Cells[size], b.Cells[size]), Metrics[0].Compare(a.Cells[size], b.Cells[size]))
	})
	return rows
}
