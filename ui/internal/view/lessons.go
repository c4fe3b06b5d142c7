package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

func lessons(s *state.State, grid state.Grid) g.Node {
	learners := slices.DeleteFunc(slices.Clone(grid.Rows), func(row state.Row) bool {
		cell := row.Cells[grid.Chosen]
		return !row.Spec.Entry.Learns && (cell == nil || cell.Result.Learned == nil)
	})
	missing := missingLearners(s.Applied.Specs())
	add := "Add the other learners"
	if len(learners) == 0 {
		add = "Add the learners"
	}
	return card("lessons",
		apart(heading("What the learners learned"), g.If(missing != "", button("button small", state.AddPolicies, missing, g.Text(add)))),
		g.If(len(learners) == 0, hint("The papers’ learners show their models here: a ranking of metrics, rules of what follows what, and a classifier.")),
		g.Map(learners, func(row state.Row) g.Node {
			content := hint("Not run yet.")
			if cell := row.Cells[grid.Chosen]; cell != nil {
				content = lesson(&cell.Result)
			}
			return h.Div(h.Class("stack lesson"), h.Div(h.H3(policyName(row)), hint(row.Spec.Entry.Help)), content)
		}))
}

func lesson(result *sim.Result) g.Node {
	learned := result.Learned
	if learned == nil {
		return hint("It has learned nothing to show: the trace may be too short.")
	}
	return g.Group{
		g.If(result.PrefetchedBytes > 0, facts(
			fact("Prefetched", bytes(result.PrefetchedBytes), "at "+bytes(result.Capacity)),
			fact("Then used", percent(result.PrefetchUsedRatio), "of those bytes"),
			fact("All traffic", bytes(result.TrafficBytes), "misses and prefetches, of "+bytes(result.Bytes)+" requested"))),
		g.If(learned.Centroid != nil, centroid(learned.Centroid)),
		g.If(learned.Rules != nil, rules(learned)),
		g.If(learned.Features != nil, h.P(g.Text("Chosen features, in order: "), h.Strong(g.Text(strings.Join(learned.Features, ", "))), g.Text("."))),
		g.Iff(learned.Classifier != nil, func() g.Node { return classifier(learned.Classifier) }),
	}
}

func centroid(coordinates []policy.Coordinate) g.Node {
	var ranked g.Group
	for i, c := range coordinates {
		ranked = append(ranked, fact(itoa(i+1)+". "+capitalised(c.Metric), fixed(c.Score, 2), ""))
	}
	return g.Group{facts(ranked), hint("The centroid: each metric’s mean score from 1 to 9, in the order in which they count.")}
}

func rules(learned *policy.Learned) g.Node {
	shown := learned.Rules[:min(len(learned.Rules), 6)]
	return g.Group{
		h.Table(tableHead("The strongest "+itoa(len(shown))+" of "+counted(learned.RuleCount, "rule"), "Support", "Confidence"),
			h.TBody(g.Map(shown, func(rule policy.Rule) g.Node {
				return h.Tr(
					h.Th(h.Scope("row"), h.Div(h.Class("hint"), g.Text(brief(rule.After...))), g.Text("→\u00a0"+brief(rule.Next))),
					h.Td(g.Text(report.Count(rule.Support))), h.Td(g.Text(percent(&rule.Confidence))))
			}))),
	}
}

// brief lists URLs without their schemes, and cuts the longest short.
func brief(urls ...string) string {
	var names []string
	for _, url := range urls {
		names = append(names, shortened(strings.TrimPrefix(strings.TrimPrefix(url, "http://"), "https://"), 160))
	}
	return strings.Join(names, ", ")
}

func classifier(c *policy.Classifier) g.Node {
	line := func(title string, yes, no int) g.Node {
		return h.Tr(h.Th(h.Scope("row"), g.Text(title)), h.Td(g.Text(report.Count(yes))), h.Td(g.Text(report.Count(no))))
	}
	return g.Group{
		facts(fact("Correct", percent(c.CorrectRate), ""), fact("True positive rate", percent(c.TruePositiveRate), ""),
			fact("True negative rate", percent(c.TrueNegativeRate), "")),
		h.Table(tableHead("Last 30% of the training log", "Predicted reused", "Predicted not"),
			h.TBody(line("Reused", c.TruePositives, c.FalseNegatives), line("Not reused", c.FalsePositives, c.TrueNegatives))),
	}
}
