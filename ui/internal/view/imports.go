package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

var choiceLabels = map[settings.Key]map[string]string{
	settings.Filter:    {"http": "http: storable GETs", "classic": "classic: as in papers", "none": "none: every record"},
	settings.Sizes:     {"fixed": "Its commonest", "changing": "As logged each time"},
	settings.DateOrder: {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"},
	settings.Decimal:   {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
	settings.TimeUnit:  {"s": "Seconds", "ms": "Milliseconds", "us": "Microseconds", "ns": "Nanoseconds", "days": "A spreadsheet’s days", "date": "Dates as yyyymmdd"},
	settings.DelayUnit: {"s": "Seconds", "ms": "Milliseconds", "us": "Microseconds", "ns": "Nanoseconds"},
}

func choices(key settings.Key, values []string) []option {
	options := plainOptions(values)
	for i, o := range options {
		if label := choiceLabels[key][o.value]; label != "" {
			options[i].label = label
		}
	}
	return options
}

func choiceSetting(s *state.State, key settings.Key, label string) g.Node {
	options := choices(key, traces.Choices(string(key)))
	if slices.Contains(settings.OfFile(), key) {
		options = slices.Insert(options, 0, option{"", "From the content"})
	}
	return menuSetting(s, key, label, "", options)
}

// requestChoices say which records are requests.
func requestChoices(s *state.State) g.Node {
	return g.Group{
		choiceSetting(s, settings.Filter, "Filter"),
		choiceSetting(s, settings.Sizes, "An object’s size"),
		pairs(textSetting(s, settings.From, "From (UTC)", "YYYY-MM-DD", ""), textSetting(s, settings.To, "Before (UTC)", "YYYY-MM-DD", "")),
	}
}

// fileChoices say how a file is written.
func fileChoices(s *state.State) g.Node {
	return g.Group{
		choiceSetting(s, settings.Format, "Format"),
		choiceSetting(s, settings.DateOrder, "Order of dates"),
		choiceSetting(s, settings.Decimal, "Decimal mark"),
		choiceSetting(s, settings.TimeUnit, "Unit of times"),
		choiceSetting(s, settings.DelayUnit, "Unit of delays"),
		textSetting(s, settings.Columns, "Columns", "From the header", "In order (time,-,url,size) or one by one (url=3,size=Length)."),
	}
}

func readingFailure(s *state.State) g.Node {
	return h.Div(h.ID("failure"), h.Class("message error"), h.Role("alert"), h.P(g.Text(sentence(s.Reading.Failure.Message))), back(s))
}

// importChoices asks what would let a file be read, and offers every other choice below.
func importChoices(s *state.State) g.Node {
	return h.Div(h.Class("stack"),
		g.Iff(s.Reading.Failure.Choice != nil, func() g.Node { return question(s, s.Reading.Failure.Choice) }),
		card("choices", heading("Read it another way"),
			hint("These are the command’s flags. A change reads it again."),
			h.Div(h.Class("fields"), g.If(s.Reading.Files != nil, fileChoices(s)), requestChoices(s)),
			g.If(s.Typed.On(settings.NextDay), row(button("button wraps", settings.NextDay, "0", g.Text("Use the whole trace, not two days of it"))))))
}

func question(s *state.State, choice *traces.ChoiceError) g.Node {
	key := settings.Key(choice.Option)
	if key == settings.Columns {
		return columnQuestion(s, choice.Cells)
	}
	text := "Which is it?"
	if key == settings.Format {
		text = "If it is a trace, which format is it in?"
	}
	return card("question", heading(text), row(g.Map(choices(key, choice.Choices), func(o option) g.Node {
		return button("button", key, o.value, g.Text(o.label))
	})))
}

func columnQuestion(s *state.State, cells []string) g.Node {
	roles := []option{
		{"", "Not used"}, {"url", "URL or key"}, {"time", "Time"}, {"size", "Size in bytes"},
		{"client", "Client"}, {"delay", "Delay"}, {"type", "Content type"},
	}
	var fields g.Group
	for i, cell := range cells {
		control := state.NameColumn.With(itoa(i + 1))
		fields = append(fields, field(control, "Column "+itoa(i+1), "“"+shortened(cell, 60)+"”", nil, func(attributes g.Node) g.Node {
			return menu(control, s.Reading.Roles[i+1], roles, attributes)
		}))
	}
	return card("question", heading("What is in each column?"),
		hint("Below each is its first row. Only the URL is needed."),
		h.Div(h.Class("fields"), fields),
		row(button("button primary", settings.Columns, s.Reading.Columns(), g.If(s.Reading.Columns() == "", h.Disabled()), g.Text("Read these columns"))))
}

func shortened(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}

func importReport(s *state.State) g.Node {
	loaded := s.Reading.Loaded
	imported := loaded.Report
	var skips g.Group
	for _, reason := range traces.Reasons() {
		if n := imported.Skipped[reason]; n > 0 {
			skips = append(skips, h.Tr(h.Th(h.Scope("row"), g.Text(capitalised(reason.Explain()))), h.Td(g.Text(report.Count(n)))))
		}
	}
	return card("import", heading("Import report"),
		facts(fact("Format", imported.Format, ""), fact("Records", report.Count(imported.Records), ""),
			fact("Requests", report.Count(imported.Requests), ""), fact("Skipped", report.Count(imported.Records-imported.Requests), "")),
		g.If(skips != nil, h.Table(tableHead("Skipped because it is", "Records"), h.TBody(skips))),
		g.If(loaded.Faults != nil, g.Group{
			h.H3(g.Text("The first malformed records")),
			h.Ul(g.Map(loaded.Faults, func(fault string) g.Node { return h.Li(h.Code(g.Text(fault))) })),
		}),
		g.If(loaded.Warnings != nil, h.Ul(h.Class("warnings"), g.Map(loaded.Warnings, func(warning string) g.Node { return h.Li(g.Text(warning)) }))),
		g.If(s.Reading.Files != nil, h.Details(h.ID("reread"), h.Summary(g.Text("Read it another way")), h.Div(h.Class("fields"), fileChoices(s)))))
}
