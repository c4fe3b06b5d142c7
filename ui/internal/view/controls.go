package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

// name is what a control may be called.
type name interface{ settings.Key | state.Action }

type option struct{ value, label string }

func plainOptions(values []string) (options []option) {
	for _, value := range values {
		options = append(options, option{value, value})
	}
	return options
}

func idOf[N name](control N) string {
	return "control-" + strings.ReplaceAll(string(control), "/", "-")
}

func button[N name](class string, control N, value string, content ...g.Node) g.Node {
	return h.Button(h.Type("button"), g.If(class != "", h.Class(class)), h.Name(string(control)), h.Value(value), g.Group(content))
}

func copyButton(s *state.State, class string, snippet state.Snippet, label string) g.Node {
	if s.Copied == string(snippet) {
		label = "Copied"
	}
	return button(class, state.Copy, string(snippet), g.If(s.Text(snippet) == "", h.Disabled()), g.Text(label))
}

func textInput[N name](control N, value string, attributes ...g.Node) g.Node {
	return h.Input(h.Type("text"), h.ID(idOf(control)), h.Name(string(control)), h.Value(value), h.AutoComplete("off"),
		g.Attr("autocapitalize", "off"), g.Attr("spellcheck", "false"), g.Group(attributes))
}

func menu[N name](control N, chosen string, options []option, attributes ...g.Node) g.Node {
	return h.Select(h.ID(idOf(control)), h.Name(string(control)), g.Group(attributes), g.Map(options, func(o option) g.Node {
		return h.Option(h.Value(o.value), g.If(o.value == chosen, h.Selected()), g.Text(o.label))
	}))
}

func radio[N name](control N, value string, checked bool) g.Node {
	return h.Input(h.Type("radio"), h.Name(string(control)), h.Value(value), g.If(checked, h.Checked()))
}

func segments[N name](legend string, control N, chosen string, options ...option) g.Node {
	return h.FieldSet(h.Class("segments"), h.Legend(h.Class("unseen"), g.Text(legend)), g.Map(options, func(o option) g.Node {
		return h.Label(radio(control, o.value, o.value == chosen), g.Text(o.label))
	}))
}

func checkbox(s *state.State, key settings.Key, label string) g.Node {
	return h.Label(h.Class("check"),
		h.Input(h.Type("checkbox"), h.Name(string(key)), h.Value("1"), g.If(s.Typed.On(key), h.Checked())), g.Text(label))
}

// field puts a label above a control and, below it, what is wrong with it or else its help.
// draw gets the attributes that tie the control to those.
func field[N name](control N, label, help string, problem error, draw func(attributes g.Node) g.Node) g.Node {
	id := idOf(control)
	return h.Div(h.Class("field"),
		h.Label(h.For(id), g.Text(label)),
		draw(describedBy(id, problem, help != "")),
		problemText(id, problem),
		g.If(problem == nil && help != "", h.P(h.Class("hint"), h.ID(id+"-help"), g.Text(help))))
}

func describedBy(id string, problem error, helped bool) g.Node {
	if problem != nil {
		return g.Group{h.Aria("invalid", "true"), h.Aria("describedby", id+"-problem")}
	}
	return g.If(helped, h.Aria("describedby", id+"-help"))
}

func problemText(id string, problem error) g.Node {
	if problem == nil {
		return nil
	}
	return h.P(h.Class("problem"), h.ID(id+"-problem"), h.Role("alert"), g.Text(sentence(capitalised(problem.Error()))))
}

func textSetting(s *state.State, key settings.Key, label, placeholder, help string) g.Node {
	return field(key, label, help, s.Typed.Problem(key), func(attributes g.Node) g.Node {
		return textInput(key, s.Typed.Get(key), g.If(placeholder != "", h.Placeholder(placeholder)), attributes)
	})
}

func menuSetting(s *state.State, key settings.Key, label, help string, options []option) g.Node {
	return field(key, label, help, nil, func(attributes g.Node) g.Node { return menu(key, s.Typed.Get(key), options, attributes) })
}

// parameter draws the control that the catalogue describes.
func parameter(control state.Action, p policy.Param, value string) g.Node {
	return field(control, p.Name, p.Help, nil, func(attributes g.Node) g.Node {
		if p.Kind == policy.Choice {
			return menu(control, value, plainOptions(p.Choices), attributes)
		}
		return textInput(control, value, g.If(p.Kind != policy.Duration, g.Attr("inputmode", "decimal")), h.Title(p.Takes()), attributes)
	})
}

func icon(path string) g.Node {
	return h.SVG(h.Width("16"), h.Height("16"), g.Attr("viewBox", "0 0 16 16"), h.Aria("hidden", "true"), g.El("path", g.Attr("d", path)))
}

const (
	crossIcon    = "M4 4l8 8M12 4l-8 8"
	downloadIcon = "M8 2v8M4.5 7l3.5 3.5l3.5-3.5M3 14h10"
	slidersIcon  = "M2 5h12M2 11h12M6 3v4M10 9v4"
)

func tag(text string) g.Node { return h.Span(h.Class("tag"), g.Text(text)) }

func hint(text string) g.Node { return g.If(text != "", h.P(h.Class("hint"), g.Text(text))) }

func row(content ...g.Node) g.Node { return h.Div(h.Class("row"), g.Group(content)) }

func apart(content ...g.Node) g.Node { return h.Div(h.Class("row apart"), g.Group(content)) }

// card has an id so that a patch never turns one into another.
func card(id string, content ...g.Node) g.Node {
	return h.Section(h.ID(id), h.Class("card"), g.Group(content))
}

func heading(text string) g.Node { return h.H2(g.Text(text)) }

// fact is an entry of a list of class facts.
func fact(term, value, note string) g.Node {
	return h.Div(h.Dt(g.Text(term)), h.Dd(g.Text(value)), g.If(note != "", h.Dd(h.Class("hint"), g.Text(note))))
}

func facts(all ...g.Node) g.Node { return h.Dl(h.Class("facts"), g.Group(all)) }
