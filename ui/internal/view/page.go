// Package view turns the page's state into markup. Every function here is pure.
//
// A control has no handler of its own: its name is a setting or a state.Action, and its value goes with it.
package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

// Region is the content of an element of index.html.
type Region struct{ ID, HTML string }

// Page draws all that index.html leaves open.
func Page(s *state.State) []Region {
	region := func(id string, content ...g.Node) Region { return Region{id, g.Group(content).String()} }
	first, more := panel(s)
	return []Region{
		region("tabs", tabs(s)),
		region("status", status(s)),
		region("announcer", g.Text(announcement(s))),
		region("messages", messages(s)),
		region("panel", first),
		region("settings", sidebar(s)),
		region("more", more),
	}
}

func tabs(s *state.State) g.Node {
	all := []option{{"compare", "Compare"}, {"understand", "Understand"}, {"papers", "Papers"}, {"watch", "Watch HP"}, {"ship", "Ship it"}}
	return g.Map(all, func(tab option) g.Node {
		current := tab.value == s.Applied.Get(settings.View)
		return button("", settings.View, tab.value, g.If(current, h.Aria("current", "page")), g.Text(tab.label))
	})
}

func status(s *state.State) g.Node {
	share, unfinished := s.Progress()
	var work g.Node
	switch {
	case unfinished && s.Cancelled:
		work = g.Group{h.Span(g.Text("Cancelled")), button("button small", state.Resume, "", h.ID("work"), g.Text("Resume"))}
	case unfinished && s.Crash == "":
		work = g.Group{
			h.Progress(h.Aria("label", "Progress"), h.Max("100"), h.Value(itoa(int(100*share)))),
			button("button small", state.Cancel, "", h.ID("work"), g.Text("Cancel")),
		}
	case s.Reading.Loaded != nil:
		work = h.Span(g.Text(counted(s.Reading.Loaded.Report.Requests, "request")))
	}
	return g.Group{
		h.Span(h.Class("source"), h.Title(s.Reading.Name()), g.Text(s.Reading.Name())),
		g.If(s.Reading.Files == nil, tag("generated")),
		work,
	}
}

// announcement tells a screen reader of the few changes that matter.
func announcement(s *state.State) string {
	switch _, unfinished := s.Progress(); {
	case s.Copied != "":
		return "Copied."
	case s.Reading.Failure != nil || s.Crash != "" || s.Cancelled && unfinished:
		return "The run has stopped."
	case unfinished:
		return "Running."
	}
	return "The run is complete."
}

func messages(s *state.State) g.Node {
	return g.Group{
		g.If(s.Notice != "", h.Div(h.ID("notice"), h.Class("message"), h.Role("alert"),
			h.P(g.Text(s.Notice)), button("button small", state.Dismiss, "", g.Text("Dismiss")))),
		g.If(s.Crash != "", h.Div(h.ID("crash"), h.Class("message error"), h.Role("alert"),
			h.P(g.Textf("The simulator’s Web Worker crashed: %s. The results so far are kept. "+
				"If it happens again, try fewer requests, or use the hitpoint command.", strings.TrimRight(s.Crash, "."))),
			button("button small", state.Resume, "", g.Text("Try again")))),
		g.Iff(s.Reading.Failure != nil, func() g.Node { return readingFailure(s) }),
	}
}

// panel draws the open view in two parts. On a narrow screen the settings come between them.
func panel(s *state.State) (first, more g.Node) {
	view := s.Applied.Get(settings.View)
	switch {
	case view == "papers":
		return papers(s), nil
	case view == "watch":
		return watchHP(s), nil
	case s.Reading.Loaded == nil:
		return notRead(s), nil
	case view == "understand":
		return understand(s)
	case view == "ship":
		return ship(s), nil
	}
	return compare(s)
}

func notRead(s *state.State) g.Node {
	text := "Reading " + s.Reading.Name() + "…"
	switch {
	case s.Reading.Failure != nil:
		return importChoices(s)
	case s.Cancelled || s.Crash != "":
		return h.Div(h.Class("card placeholder"), h.P(g.Text("Stopped before "+s.Reading.Name()+" was read.")), back(s))
	case s.Reading.Files == nil:
		text = "Generating traffic…"
	}
	return h.Div(h.Class("card placeholder"), h.P(g.Text(text)))
}

func back(s *state.State) g.Node {
	name := "the opening run"
	if s.Previous != nil && s.Previous.Name() == s.Reading.Name() {
		name = "the last run"
	} else if s.Previous != nil {
		name = s.Previous.Name()
	}
	return button("button wraps", state.Back, "", g.Text("Back to "+name))
}

// subtitle says which run a figure shows.
func subtitle(s *state.State) string {
	name, caches := s.Reading.Name(), "one shared cache"
	if s.Reading.Files == nil {
		name += " (generated)"
	}
	if s.Applied.On(settings.PerClient) {
		caches = "one cache a client"
	}
	return name + ", " + report.Count(s.Reading.Loaded.Report.Requests) + " requests, " + caches
}
