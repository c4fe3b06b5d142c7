package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/internal/experiment"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

func papers(s *state.State) g.Node {
	on := s.Reading.Name() + "."
	if s.Reading.Files == nil {
		on = "generated traffic, which can show how it works but cannot test its claim. Drop a real trace for that."
	}
	return h.Div(h.Class("stack"),
		h.P(g.Text("Each preset sets up a paper’s experiment, and runs it on "+on)),
		h.Div(h.Class("columns papers"), g.Map(experiment.All(), func(e experiment.Experiment) g.Node {
			return card("paper-"+e.Name,
				h.Div(heading(e.Title), hint(e.Paper)),
				h.Div(claim(e)),
				hint(setUp(e)),
				row(button("button", state.RunExperiment, e.Name, g.Text("Run the "+e.Name+" experiment"))))
		})))
}

func claim(e experiment.Experiment) g.Node {
	return h.P(h.Class("claim"), h.Strong(g.Text("The claim: ")), g.Text(e.Claim))
}

func setUp(e experiment.Experiment) string {
	parts := []string{strings.Join(e.Policies, ", "), e.Sizes[0] + " to " + e.Sizes[len(e.Sizes)-1], "shared", e.Filter + " filter"}
	if e.PerClient {
		parts[2] = "per client"
	}
	if e.NextDay {
		parts = append(parts, "trained on the day before")
	} else if e.Train > 0 {
		parts = append(parts, "trained on the first "+fixed(100*e.Train, 0)+"%")
	}
	return strings.Join(parts, " · ")
}

// experimentBanner puts a paper's claim above the results that test it.
func experimentBanner(s *state.State) g.Node {
	e, err := experiment.Find(s.Applied.Get(settings.Experiment))
	if err != nil {
		return nil
	}
	return card("experiment",
		apart(h.Div(heading(e.Title), hint(e.Paper)), button("button small", state.LeaveExperiment, "", g.Text("Leave the experiment"))), claim(e))
}
