package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

func compare(s *state.State) (first, more g.Node) {
	grid, r, complete := s.Grid(), reading{s.Metric(), s.Applied.On(settings.Diff)}, s.Complete()
	budget := bytes(grid.Ladder[grid.Chosen])
	first = g.Group{
		g.If(!s.Typed.Valid(), h.P(h.ID("outdated"), h.Class("message"), g.Text("A setting needs correcting. These are the results from before it changed."))),
		g.Map(grid.Failures, func(failure string) g.Node {
			return h.P(h.Class("message error"), h.Role("alert"), g.Text(sentence(capitalised(failure))))
		}),
		experimentBanner(s),
		card("sizes",
			h.Div(verdict(s, grid, r.Metric), h.P(h.Class("hint sizing"), g.Text(sizing(grid, r.Metric)))),
			apart(metricChoice(s), checkbox(s, settings.Diff, "Difference from LRU")),
			figure("by-size", "", sizeChart(s, grid, r), grid.Rows, complete),
			caveats(s, grid)),
	}
	return first, g.Group{
		card("at-budget", heading("Every measure at "+budget), budgetTable(s, grid, r.diff)),
		card("every-size", heading(r.label()+" at every size"), sizeTable(s, grid, r)),
		card("timeline", heading("Hit ratio over time at "+budget), figure("over-time", "short", timeChart(s, grid, r.diff), grid.Rows, complete)),
	}
}

func metricChoice(s *state.State) g.Node {
	var options []option
	for _, m := range state.Metrics {
		options = append(options, option{m.Key, m.Name})
	}
	return segments("Measure", settings.Metric, s.Metric().Key, options...)
}

func budgetMenu(grid state.Grid) g.Node {
	var options []option
	for _, capacity := range grid.Ladder {
		options = append(options, option{settings.Spell(capacity), bytes(capacity)})
	}
	return menu(settings.Budget, options[grid.Chosen].value, options, h.Aria("label", "Budget"))
}

func verdict(s *state.State, grid state.Grid, m state.Metric) g.Node {
	return h.H2(h.Class("verdict"), g.Text("At "), budgetMenu(grid), g.Text(", "), winner(s, grid, m))
}

// winner names the best of the policies that can be shipped.
func winner(s *state.State, grid state.Grid, m state.Metric) g.Node {
	at := grid.Chosen
	ranked := grid.Ranked(m, at)
	if slices.ContainsFunc(grid.Rows, func(row state.Row) bool { return row.Cells[at] == nil }) {
		if _, unfinished := s.Progress(); !unfinished || s.Cancelled || s.Crash != "" {
			return g.Text("not every policy has been run.")
		}
		return g.Text("the results are coming in…")
	}
	if len(ranked) == 0 {
		return g.Text("only yardsticks are on show. Add a policy that a real cache can run.")
	}
	best := ranked[0].Cells[at]
	value, ok := m.Of(best)
	if !ok {
		return g.Text("there is no latency to compare: the trace has no delays.")
	}
	text := reading{Metric: m}.text(best, nil)
	var tied []string
	for _, row := range ranked {
		if m.Compare(row.Cells[at], best) == 0 {
			tied = append(tied, row.Spec.Text)
		}
	}
	strong := func(text string) g.Node { return h.Strong(g.Text(text)) }
	switch measure := strings.ToLower(m.Name); {
	case len(ranked) == 1:
		return g.Group{strong(tied[0]), g.Text(" gives " + measure + " "), strong(text), g.Text(".")}
	case len(tied) == len(ranked):
		return g.Group{g.Text("all policies tie on " + measure + ": "), strong(text), g.Text(".")}
	case len(tied) > 1:
		return g.Group{strong(report.List(tied)), g.Text(" tie for the best on " + measure + ": "), strong(text), g.Text(".")}
	}
	margin := "."
	if base, known := m.Of(grid.LRU.Cells[at]); known && m.Count && value < base {
		margin = ", against " + report.Count(int64(base)) + " for lru."
	} else if known && !m.Count && value-base >= 0.05 {
		margin = ", " + fixed(value-base, 1) + " points above lru."
	}
	return g.Group{strong(tied[0]), g.Text(" " + m.Best + ": "), strong(text), g.Text(margin)}
}

// sizing says what a larger cache would buy the winner, and how large a one LRU needs to match it.
func sizing(grid state.Grid, m state.Metric) string {
	at := grid.Chosen
	ranked := grid.Ranked(m, at)
	if m.Count || len(ranked) == 0 || slices.ContainsFunc(grid.Rows, func(row state.Row) bool { return slices.Contains(row.Cells, nil) }) {
		return ""
	}
	best := ranked[0]
	value, ok := m.Of(best.Cells[at])
	if !ok {
		return ""
	}
	var sentences []string
	if at+1 < len(grid.Ladder) {
		next, _ := m.Of(best.Cells[at+1])
		gain := "nothing"
		if next-value >= 0.05 {
			gain = fixed(next-value, 1) + " points"
		}
		sentences = append(sentences, "Growing the cache to "+bytes(grid.Ladder[at+1])+" gains "+gain+".")
	}
	if !slices.Contains(grid.LRU.Cells, nil) {
		match := at
		for match < len(grid.Ladder) && m.Compare(grid.LRU.Cells[match], best.Cells[at]) > 0 {
			match++
		}
		// The size at which LRU draws level lies between two that were tried, so only the lower is claimed.
		if match > at+1 {
			sentences = append(sentences, "LRU is still behind with "+bytes(grid.Ladder[match-1])+".")
		}
	}
	return strings.Join(sentences, " ")
}

// caveats are what a reader must know to judge the chart.
func caveats(s *state.State, grid state.Grid) g.Node {
	loaded := s.Reading.Loaded
	var notes, sampled []string
	note := func(text string) {
		if !slices.Contains(notes, text) {
			notes = append(notes, text)
		}
	}
	if loaded.Has&policy.Sizes == 0 {
		note("The trace has no sizes, so a byte of cache holds one object.")
	}
	if days := loaded.Days; days != nil {
		note("Trained on " + date(days.From, "2 January 2006") + " and measured on the next day.")
	}
	for _, row := range grid.Rows {
		if row.Spec.Needs()&^loaded.Has != 0 {
			note(row.Spec.Text + " needs what this trace lacks, so its results mean little.")
		}
		for _, cell := range row.Cells {
			if cell == nil {
				continue
			}
			if cell.Result.Sampled && !slices.Contains(sampled, row.Spec.Text) {
				sampled = append(sampled, row.Spec.Text)
			}
			for _, text := range cell.Result.Notes {
				note(row.Spec.Text + ": " + text)
			}
		}
	}
	if sampled != nil {
		note(report.List(sampled) + " chose some victims from a sample of the residents, as a worker would.")
	}
	var about []string
	if skipped := loaded.Report.Records - loaded.Report.Requests; skipped > 0 {
		about = append(about, report.Count(skipped)+" of "+counted(loaded.Report.Records, "record")+" skipped")
	}
	if n := len(loaded.Warnings); n > 0 {
		about = append(about, counted(n, "warning"))
	}
	if notes == nil && about == nil {
		return nil
	}
	return h.Ul(h.Class("hint lesson"),
		g.Map(notes, func(text string) g.Node { return h.Li(g.Text(text)) }),
		g.If(about != nil, h.Li(g.Text(report.List(about)+". "), button("link", state.Visit, "understand", g.Text("See the import report")))))
}
