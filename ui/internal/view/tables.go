package view

import (
	"cmp"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

func tableHead(titles ...string) g.Node {
	return h.THead(h.Tr(g.Map(titles, func(title string) g.Node { return h.Th(h.Scope("col"), g.Text(title)) })))
}

// column is one reading of the policies at one size.
type column struct {
	key, title string
	reading
	size int
}

func budgetTable(s *state.State, grid state.Grid, diff bool) g.Node {
	var columns []column
	for _, m := range state.Metrics {
		columns = append(columns, column{m.Key, m.Name, reading{m, diff}, grid.Chosen})
	}
	columns = append(columns, column{state.Evictions.Key, state.Evictions.Name, reading{state.Evictions, diff}, grid.Chosen})
	return g.Group{
		g.If(diff, hint("As the difference from LRU; the ratios in points.")),
		resultTable(s, "budget", grid, columns, s.Metric().Key, true),
	}
}

func sizeTable(s *state.State, grid state.Grid, r reading) g.Node {
	var columns []column
	for i, capacity := range grid.Ladder {
		columns = append(columns, column{settings.Spell(capacity), bytes(capacity), r, i})
	}
	return resultTable(s, "sizes", grid, columns, columns[grid.Chosen].key, false)
}

// resultTable has a row for each policy, the best first by the column that the visitor has sorted on, or else by usual.
func resultTable(s *state.State, table string, grid state.Grid, columns []column, usual string, shippable bool) g.Node {
	const byName = "policy"
	order := s.Orders[table]
	find := func() int { return slices.IndexFunc(columns, func(c column) bool { return c.key == order.Column }) }
	if order.Column != byName && find() < 0 {
		order = state.Order{Column: usual}
	}
	rows, rising := slices.Clone(grid.Rows), true
	if i := find(); i < 0 {
		slices.SortStableFunc(rows, func(a, b state.Row) int { return cmp.Compare(a.Spec.Text, b.Spec.Text) })
	} else {
		c := columns[i]
		slices.SortStableFunc(rows, func(a, b state.Row) int { return c.Compare(a.Cells[c.size], b.Cells[c.size]) })
		rising = c.Count
	}
	if order.Reversed {
		slices.Reverse(rows)
	}
	header := func(key, title string) g.Node {
		direction, next := "descending", key
		if rising != order.Reversed {
			direction = "ascending"
		}
		if key == order.Column && !order.Reversed {
			next = "-" + key
		}
		return h.Th(h.Scope("col"), g.If(key == order.Column, h.Aria("sort", direction)), button("sorter", state.Sort.With(table), next, g.Text(title)))
	}

	leaders := make([][]state.Row, len(columns))
	for i, c := range columns {
		leaders[i] = grid.Ranked(c.Metric, c.size)
	}
	line := func(row state.Row) g.Node {
		var cells g.Group
		for i, c := range columns {
			cell, ranked := row.Cells[c.size], leaders[i]
			best := len(ranked) > 1 && !row.Spec.Entry.Clairvoyant && c.Compare(cell, ranked[0].Cells[c.size]) == 0 &&
				c.Compare(cell, ranked[len(ranked)-1].Cells[c.size]) < 0
			cells = append(cells, h.Td(g.If(best, h.Class("best")), g.Text(c.text(cell, grid.LRU.Cells[c.size]))))
		}
		var action g.Node
		if row.Spec.Entry.Clairvoyant {
			action = h.Span(h.Class("hint"), g.Text("yardstick"))
		} else {
			action = button("link", state.Ship, row.Spec.Text, h.Aria("label", "Ship "+row.Spec.Text), g.If(row.Cells[grid.Chosen] == nil, h.Disabled()), g.Text("Ship"))
		}
		return h.Tr(h.Th(h.Scope("row"), policyName(row)), cells, g.If(shippable, h.Td(action)))
	}
	class := "folding"
	if len(columns) > 9 {
		class += " crowded"
	} else if shippable {
		class += " shippable"
	}
	return h.Div(h.Class(class), h.Table(
		h.THead(h.Tr(header(byName, "Policy"), g.Map(columns, func(c column) g.Node { return header(c.key, c.title) }),
			g.If(shippable, h.Th(h.Scope("col"), h.Span(h.Class("unseen"), g.Text("Worker")))))),
		h.TBody(g.Map(rows, line))))
}
