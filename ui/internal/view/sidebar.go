package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

func sidebar(s *state.State) g.Node {
	if view := s.Applied.Get(settings.View); view != "compare" && view != "understand" {
		return nil
	}
	return h.Div(h.Class("card settings"), policyList(s), cacheSettings(s), downloads(s), sourceSettings(s), replaySettings(s), commandLine(s))
}

func policyList(s *state.State) g.Node {
	policies := s.Typed.List(settings.Policy)
	var lines g.Group
	for i, text := range policies {
		lines = append(lines, policyLine(s, i+1, text, len(policies) > 1))
	}
	return h.Section(h.Class("stack"),
		apart(heading("Policies"), h.Button(h.Type("button"), h.Class("button small"), h.PopoverTarget("catalogue"),
			g.If(len(policies) >= settings.MostPolicies, h.Disabled()), g.Text("Add a policy"))),
		h.Ul(lines),
		g.If(len(policies) > settings.MostPolicies, problemText("policies", s.Typed.Problem(settings.Policy))),
		catalogue())
}

func policyLine(s *state.State, position int, text string, removable bool) g.Node {
	number, control := itoa(position), state.EditPolicy.With(itoa(position))
	_, problem := policy.Parse(text)
	entry, values, _ := settings.Outline(text)
	unfolded := s.Unfolded == position && len(entry.Params) > 0
	return h.Li(h.ID("policy-"+number),
		h.Div(h.Class("policy-line"),
			swatch(position-1),
			textInput(control, text, h.Aria("label", "Policy "+number), h.Title(entry.Help), describedBy(idOf(control), problem, false)),
			g.If(len(entry.Params) > 0, button("icon", state.Unfold, number, h.ID("unfold-"+number), h.Title("Parameters"),
				h.Aria("label", "Parameters of "+entry.Name), h.Aria("expanded", map[bool]string{true: "true", false: "false"}[unfolded]), icon(slidersIcon))),
			button("icon", state.RemovePolicy, number, h.ID("remove-"+number), h.Title("Remove"),
				h.Aria("label", "Remove policy "+number), g.If(!removable, h.Disabled()), icon(crossIcon))),
		problemText(idOf(control), problem),
		g.If(unfolded, h.Div(h.Class("parameters fields"), g.Map(entry.Params, func(p policy.Param) g.Node {
			return parameter(state.EditParam.With(number, p.Name), p, values[p.Name])
		}))))
}

func catalogue() g.Node {
	group := func(title string, belongs func(policy.Entry) bool) g.Node {
		entries := slices.DeleteFunc(policy.Catalogue(), func(e policy.Entry) bool { return !belongs(e) })
		return g.Group{h.H3(g.Text(title)), h.Ul(g.Map(entries, func(e policy.Entry) g.Node {
			return h.Li(button("", state.AddPolicies, e.Name, h.PopoverTarget("catalogue"), h.PopoverTargetAction("hide"),
				h.Strong(g.Text(e.Name)), g.Text(" "), h.Span(h.Class("hint"), g.Text(e.Help))))
		}))}
	}
	return h.Div(h.ID("catalogue"), h.Class("catalogue"), h.Popover(), h.Role("dialog"), h.Aria("label", "Catalogue"),
		apart(heading("Add a policy"), h.Button(h.Type("button"), h.Class("icon"), h.Aria("label", "Close"),
			h.PopoverTarget("catalogue"), h.PopoverTargetAction("hide"), icon(crossIcon))),
		hint("Add one twice to compare its parameters."),
		group("Policies that need no training", func(e policy.Entry) bool { return !e.Learns && !e.Clairvoyant }),
		group("Learners, which can also be trained first", func(e policy.Entry) bool { return e.Learns }),
		group("Yardsticks, which know the future", func(e policy.Entry) bool { return e.Clairvoyant }))
}

func cacheSettings(s *state.State) g.Node {
	automatic := "Automatic"
	if loaded := s.Reading.Loaded; loaded != nil {
		ladder := s.Applied.Without(settings.Size).Ladder(loaded.Report.UniqueBytes)
		automatic += ": " + bytes(ladder[0]) + " to " + bytes(slices.Max(ladder))
	}
	return h.Section(h.Class("stack"),
		textSetting(s, settings.Size, "Cache sizes", automatic, "Such as 64KiB, 1MB, 10%"),
		segments("Caches", settings.PerClient, s.Typed.Get(settings.PerClient), option{"0", "Shared"}, option{"1", "Per client"}))
}

func downloads(s *state.State) g.Node {
	incomplete := g.If(!s.Complete(), h.Disabled())
	return h.Section(h.Class("downloads"),
		button("button", state.Download, "json", incomplete, g.Text("Download JSON")),
		button("button", state.Download, "csv", incomplete, g.Text("Download CSV")),
		copyButton(s, "button", state.Link, "Copy a link to this run"))
}

// fold is a part of the sidebar that opens by itself when one of its keys has a problem.
func fold(s *state.State, id, title string, keys []settings.Key, content ...g.Node) g.Node {
	faulty := slices.ContainsFunc(keys, func(key settings.Key) bool { return s.Typed.Problem(key) != nil })
	changed := len(slices.DeleteFunc(slices.Clone(keys), s.Typed.AtDefault))
	return h.Details(h.ID(id), g.If(faulty, g.Attr("open")),
		h.Summary(g.Text(title+" "), g.If(changed > 0, tag(itoa(changed)+" set"))),
		h.Div(h.Class("stack"), g.Group(content)))
}

func sourceSettings(s *state.State) g.Node {
	sources := []option{{"browsing", "Generated: people browsing"}, {"zipf", "Generated: Zipf popularity"}}
	if s.Files() != nil {
		sources = append(sources, option{settings.File, s.Files().Name()})
	}
	keys := []settings.Key{settings.Filter, settings.Sizes, settings.From, settings.To}
	text := func(key settings.Key, label string) g.Node {
		keys = append(keys, key)
		return textSetting(s, key, label, "", "")
	}
	var generator g.Node
	switch s.Typed.Get(settings.Trace) {
	case "browsing":
		generator = pairs(text(settings.Clients, "People"), text(settings.Days, "Days"), text(settings.Seed, "Seed"))
	case "zipf":
		generator = pairs(text(settings.Requests, "Requests"), text(settings.Objects, "Objects"),
			text(settings.Alpha, "Skew (alpha)"), text(settings.Clients, "Clients"), text(settings.Seed, "Seed"))
	}
	return fold(s, "source-settings", "Traffic", keys,
		menuSetting(s, settings.Trace, "Source", "", sources),
		generator,
		// While a file cannot be read, these are beside the message that says so.
		g.If(s.Reading.Failure == nil, requestChoices(s)))
}

func pairs(fields ...g.Node) g.Node { return h.Div(h.Class("fields pairs"), g.Group(fields)) }

func replaySettings(s *state.State) g.Node {
	return fold(s, "replay-settings", "Training and overhead", []settings.Key{settings.Train, settings.TrainUntil, settings.NextDay, settings.Overhead},
		hint("Learners learn as they go. With a part set aside to train on, every policy is measured on the rest."),
		pairs(textSetting(s, settings.Train, "Train on a share", "Such as 0.5", ""), textSetting(s, settings.TrainUntil, "Train until", "YYYY-MM-DD", "")),
		checkbox(s, settings.NextDay, "Train on one day, test on the next"),
		textSetting(s, settings.Overhead, "Overhead", "", "Bytes charged for each object on top of its size."))
}

func commandLine(s *state.State) g.Node {
	command := s.Text(state.Command)
	return fold(s, "command-line", "The same run as a command", nil,
		g.If(command != "", h.Pre(g.Map(strings.Split(command, " "), func(word string) g.Node {
			return g.Group{h.Span(h.Class("word"), g.Text(word)), g.Text(" ")}
		}))),
		copyButton(s, "button", state.Command, "Copy the command"))
}

// missingLearners lists, with commas, the learners that the visitor is not comparing.
func missingLearners(specs []policy.Spec) string {
	var names []string
	for _, e := range policy.Catalogue() {
		if e.Learns && !slices.ContainsFunc(specs, func(spec policy.Spec) bool { return spec.Entry.Name == e.Name }) {
			names = append(names, e.Name)
		}
	}
	return strings.Join(names, ",")
}
