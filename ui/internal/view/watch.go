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
	"github.com/hitpoint-cache/hitpoint/ui/internal/watch"
)

// The most residents, hosts, eviction runs and victims of a run that are drawn.
const (
	mostResidents = 120
	mostHosts     = 24
	mostRuns      = 6
	mostVictims   = 12
)

func watchHP(s *state.State) g.Node {
	scene, position, err := s.Scene()
	story := "paper"
	if s.Watch.OnTrace {
		story = "trace"
	}
	top := apart(heading("Watch hp work"), segments("Requests to watch", state.WatchStory, story,
		option{"paper", "The paper’s twelve objects"}, option{"trace", "The traffic being compared"}))
	var stage, below g.Node
	switch {
	case scene.Story == nil:
		stage = hint("The trace has not been read yet.")
	case err != nil:
		stage = problemText("watch", err)
	default:
		frame := scene.At(position)
		stage = g.Group{transport(s, scene, frame), narration(s, scene, frame), residents(scene, frame)}
		below = h.Div(h.ID("watch-lists"), h.Class("columns"), hostLists(frame), evictionRuns(frame))
	}
	entry, values, _ := settings.Outline(s.Watch.Policy)
	return h.Div(h.Class("stack"),
		card("stage", top, stage, g.If(!s.Watch.OnTrace, hint("The twelve objects and their HP are the paper’s. The hosts and the later requests are made up."))),
		below,
		card("watch-settings", heading("Parameters"), h.Div(h.Class("fields"),
			field(state.WatchCapacity, "capacity", "The cache’s size.", nil, func(attributes g.Node) g.Node {
				return textInput(state.WatchCapacity, s.Watch.Capacity, h.Placeholder(settings.Spell(scene.Capacity)), attributes)
			}),
			g.Map(entry.Params, func(p policy.Param) g.Node { return parameter(state.WatchParam.With(p.Name), p, values[p.Name]) }))))
}

func transport(s *state.State, scene watch.Scene, f watch.Frame) g.Node {
	position, last, play := f.Position, len(scene.Story.Requests), "Play"
	if s.Watch.Playing {
		play = "Pause"
	}
	// These buttons stay focusable at either end, so that the keyboard keeps its place.
	spent := func(end int) g.Node { return g.If(position == end, h.Aria("disabled", "true")) }
	return row(
		button("button primary play", state.WatchPlay, "", g.Text(play)),
		button("button", state.WatchSeek, itoa(position-1), spent(1), g.Text("Back")),
		button("button", state.WatchSeek, itoa(position+1), spent(last), g.Text("Step")),
		button("button", state.WatchNextRun, "", spent(last), g.Text("Next eviction")),
		h.Input(h.Type("range"), h.Class("scrubber"), h.Name(string(state.WatchSeek)), h.Aria("label", "Position"),
			h.Min("1"), h.Max(itoa(last)), h.Value(itoa(position))),
		h.Span(h.Class("hint position"), g.Textf("Request %s of %s, day %d", report.Count(position), report.Count(last), f.Day)))
}

func narration(s *state.State, scene watch.Scene, f watch.Frame) g.Node {
	name := f.Subject.Name
	if !s.Watch.OnTrace {
		name = "object " + name
	}
	name = shortened(name, 80)
	lead, text := "Miss. ", ""
	if f.NewDay {
		text = "A new day has begun, and the host lists have turned over. "
	}
	switch evicted := len(f.Runs) > 0 && f.Runs[len(f.Runs)-1].Position == f.Position; {
	case !s.Watch.OnTrace && f.Position == scene.Story.Opening && scene.Capacity == watch.PaperCapacity && scene.Spec.Args["max"].Int() >= 3:
		lead, text = "The cache is full. ", "These are the twelve objects of the paper’s example, with their hit points. Step on to see who makes way for a thirteenth."
	case f.Hit && f.Subject.HP > f.Subject.Before:
		lead, text = "Hit. ", text+"That takes "+name+" from "+itoa(f.Subject.Before)+" to "+itoa(f.Subject.HP)+" HP."
	case f.Hit:
		lead, text = "Hit. ", text+"But "+name+" already has the most HP allowed, "+itoa(f.Subject.HP)+"."
	case !f.Stored:
		text += "The cache is too small for " + name + ", which is not stored."
	default:
		if evicted {
			text += "There is no room, so an eviction run removes " + counted(len(f.Runs[len(f.Runs)-1].Victims), "object") +
				", the lowest HP first, and each survivor loses 1 HP. "
		}
		text += "The newcomer, " + name + ", starts with " + itoa(f.Subject.HP) + " HP"
		if f.Subject.HP > 1 {
			text += ", as its host, " + hostName(f.Host) + ", was seen before today"
		}
		text += "."
	}
	return h.P(h.Class("narration"), h.Aria("live", "polite"), h.Strong(g.Text(lead)), g.Text(text))
}

func residents(scene watch.Scene, f watch.Frame) g.Node {
	shown := f.Residents[max(0, len(f.Residents)-mostResidents):]
	about := "From the least recently used to the most"
	if len(shown) < len(f.Residents) {
		about = "The " + itoa(len(shown)) + " most recently used of " + counted(len(f.Residents), "resident")
	}
	class := "residents"
	if len(scene.Story.Objects) > 40 {
		class += " many"
	}
	if scene.Story.Client != "" {
		about += ", in the cache of the busiest client, " + scene.Story.Client
	}
	return g.Group{
		h.Ol(h.Class(class), h.Aria("label", "Residents"), h.Style("--max:"+scene.Spec.Args["max"].Text),
			g.Map(shown, func(o watch.Resident) g.Node {
				class, points := "", itoa(o.HP)+" HP"
				if o.Evicted {
					class, points = "evicted", "evicted"
				} else if o.ID == f.Subject.ID {
					class = "requested"
				}
				return h.Li(g.If(class != "", h.Class(class)), h.Title(o.Name),
					h.Div(h.Class("pips"), h.Style("--hp:"+itoa(o.HP)+";--before:"+itoa(o.Before))),
					h.Span(h.Class("name"), g.Text(lastSegment(o.Name))), g.Text(" "), h.Span(h.Class("points"), g.Text(points)))
			})),
		apart(hint(about), hint(bytes(f.Used)+" of "+bytes(scene.Capacity)+" used · "+counted(f.Hits, "hit")+" · "+counted(len(f.Runs), "eviction run"))),
	}
}

func lastSegment(url string) string {
	path := strings.TrimRight(url, "/")
	return shortened(url[strings.LastIndexByte(path, '/')+1:], 40)
}

func hostName(host string) string {
	if host == "" {
		return "the site itself"
	}
	return shortened(host, 60)
}

func hostLists(f watch.Frame) g.Node {
	list := func(title string, hosts []string) g.Node {
		return h.Div(h.H3(g.Text(title)), h.Ul(h.Class("hosts"), h.Aria("label", title),
			g.Map(hosts[:min(len(hosts), mostHosts)], func(host string) g.Node {
				return h.Li(g.If(host == f.Host, h.Class("requested")), g.Text(hostName(host)))
			}),
			g.If(len(hosts) == 0, h.Li(h.Class("hint aside"), g.Text("None"))),
			g.Iff(len(hosts) > mostHosts, func() g.Node {
				return h.Li(h.Class("hint aside"), g.Text("and "+report.Count(len(hosts)-mostHosts)+" more"))
			})))
	}
	return card("hosts", heading("Host history"), list("Hosts seen today", f.Today), list("Hosts seen yesterday", f.Yesterday),
		hint("A new object from one of yesterday’s hosts starts with extra HP."))
}

func evictionRuns(f watch.Frame) g.Node {
	runs := slices.Clone(f.Runs[max(0, len(f.Runs)-mostRuns):])
	slices.Reverse(runs)
	return card("runs", heading("Eviction runs"),
		g.If(len(runs) == 0, hint("None yet.")),
		g.If(len(runs) > 0, h.Table(h.Class("words"), tableHead("Request", "For", "Victims, in order"), h.TBody(g.Map(runs, func(run watch.Run) g.Node {
			var victims []string
			for _, victim := range run.Victims[:min(len(run.Victims), mostVictims)] {
				victims = append(victims, lastSegment(victim))
			}
			if more := len(run.Victims) - mostVictims; more > 0 {
				victims = append(victims, "and "+report.Count(more)+" more")
			}
			return h.Tr(h.Th(h.Scope("row"), button("link", state.WatchSeek, itoa(run.Position), g.Text(report.Count(run.Position)))),
				h.Td(g.Text(lastSegment(run.Cause))), h.Td(g.Text(strings.Join(victims, ", "))))
		})))))
}
