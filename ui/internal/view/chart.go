package view

import (
	"encoding/json"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

// chart is what ui/web/chart.ts draws.
type chart struct {
	Title    string `json:"title"`
	Subtitle string `json:"subtitle"`
	XLabel   string `json:"xLabel"`
	YLabel   string `json:"yLabel"`
	// An axis of sizes has Ticks. One without is of times, in milliseconds, or of request numbers.
	Ticks   []mark `json:"ticks"`
	Times   bool   `json:"times"`
	YSuffix string `json:"ySuffix"`
	Signed  bool   `json:"signed"`
	// Chosen is the size to pick out, and Rule a level to draw a line at.
	Chosen int64    `json:"chosen"`
	Rule   *mark    `json:"rule"`
	Series []series `json:"series"`
}

type mark struct {
	At    float64 `json:"at"`
	Label string  `json:"label"`
}

type series struct {
	Name   string  `json:"name"`
	Color  string  `json:"color"`
	Symbol string  `json:"symbol"`
	Dash   string  `json:"dash"`
	Points []point `json:"points"`
}

type point struct {
	X   float64 `json:"x"`
	Y   float64 `json:"y"`
	Tip string  `json:"tip"`
}

// symbols pairs Plot's names with outlines for the legend. There are as many as there are colours.
var symbols = [...]struct{ name, outline string }{
	{"circle", "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0"},
	{"square", "M-4-4h8v8h-8z"},
	{"triangle", "M0-5.5l5.5 9.5h-11z"},
	{"diamond", "M0-6.5l4.5 6.5l-4.5 6.5l-4.5-6.5z"},
	{"cross", "M-5-2h3v-3h4v3h3v4h-3v3h-4v-3h-3z"},
	{"star", "M0-6.5l1.7 4.2l4.5.3l-3.5 2.9l1.1 4.4l-3.8-2.4l-3.8 2.4l1.1-4.4l-3.5-2.9l4.5-.3z"},
	{"wye", "M1.7 1v4.5h-3.4v-4.5l-3.9-2.2l1.7-3l3.9 2.2l3.9-2.2l1.7 3z"},
}

// look gives each place in the list of policies a colour and a symbol, so that colour is never the only cue.
func look(index int) (color string, symbol int) {
	return "var(--series-" + itoa(index%len(symbols)) + ")", (index + index/len(symbols)) % len(symbols)
}

func swatch(index int) g.Node {
	color, symbol := look(index)
	return h.SVG(h.Class("swatch"), h.Width("14"), h.Height("14"), g.Attr("viewBox", "-7 -7 14 14"), h.Aria("hidden", "true"),
		g.El("path", g.Attr("d", symbols[symbol].outline), g.Attr("fill", color)))
}

func policyName(row state.Row) g.Node {
	return h.Span(h.Class("policy-name"), swatch(row.Index), g.Text(row.Spec.Text))
}

func newSeries(row state.Row) series {
	color, symbol := look(row.Index)
	line := series{Name: row.Spec.Text, Color: color, Symbol: symbols[symbol].name, Dash: "none", Points: []point{}}
	if row.Spec.Entry.Clairvoyant {
		line.Dash = "6 4"
	}
	return line
}

func newChart(s *state.State, r reading) chart {
	c := chart{Subtitle: subtitle(s), YLabel: r.label(), Signed: r.diff}
	if r.diff {
		c.Rule = &mark{}
	} else if !r.Count {
		c.YSuffix = "%"
	}
	return c
}

func sizeChart(s *state.State, grid state.Grid, r reading) chart {
	c := newChart(s, r)
	c.Title, c.XLabel, c.Chosen = r.label()+", by cache size", "Cache size", grid.Ladder[grid.Chosen]
	if s.Applied.On(settings.PerClient) {
		c.XLabel = "Size of each client’s cache"
	}
	for _, capacity := range grid.Ladder {
		c.Ticks = append(c.Ticks, mark{float64(capacity), bytes(capacity)})
	}
	if level, known := ceiling(s, r); known {
		c.Rule = &mark{level, "Infinite cache: " + fixed(level, 1) + "%"}
	}
	for _, row := range grid.Rows {
		line := newSeries(row)
		for i, cell := range row.Cells {
			if y, ok := r.value(cell, grid.LRU.Cells[i]); ok {
				tip := row.Spec.Text + " at " + c.Ticks[i].Label + "\n" + r.label() + ": " + r.text(cell, grid.LRU.Cells[i])
				line.Points = append(line.Points, point{c.Ticks[i].At, y, tip})
			}
		}
		c.Series = append(c.Series, line)
	}
	return c
}

// ceiling is what a cache that never evicts achieves, where the trace's totals tell that.
func ceiling(s *state.State, r reading) (level float64, known bool) {
	loaded := s.Reading.Loaded
	options := s.Applied.ReplayOptions()
	whole := !options.PerClient && options.Train == 0 && options.TrainUntil == nil && loaded.Days == nil
	if r.diff || !whole || loaded.Recording != nil || !s.Applied.AtDefault(settings.Sizes) {
		return 0, false
	}
	if r.Key == "bytes" {
		return 100 - 100*float64(loaded.Report.UniqueBytes)/float64(loaded.Report.Bytes), true
	}
	return 100 - 100*float64(loaded.Report.Objects)/float64(loaded.Report.Requests), r.Key == "hits"
}

func timeChart(s *state.State, grid state.Grid, diff bool) chart {
	r := reading{state.Metrics[0], diff}
	c := newChart(s, r)
	c.Title, c.XLabel = r.label()+", over time at "+bytes(grid.Ladder[grid.Chosen]), "Request"
	lru := grid.LRU.Cells[grid.Chosen]
	ratio := func(span engine.Span) float64 { return 100 * float64(span.Hits) / float64(span.Requests) }
	for _, row := range grid.Rows {
		line := newSeries(row)
		if cell := row.Cells[grid.Chosen]; cell != nil && (lru != nil || !diff) {
			c.Times = s.Reading.Loaded.Has&policy.Times != 0 && cell.Timeline[0].Time < cell.Timeline[len(cell.Timeline)-1].Time
			for i, span := range cell.Timeline {
				p, when := point{X: float64(span.Last + 1), Y: ratio(span)}, "request "+report.Count(span.Last+1)
				if c.Times {
					c.XLabel, p.X, when = "Time (UTC)", float64(span.Time)/1000, date(span.Time, "2 Jan 2006, 15:04")
				}
				value := fixed(p.Y, 1) + "%"
				if diff {
					p.Y -= ratio(lru.Timeline[i])
					value = signed(p.Y, false) + " points"
				}
				p.Tip = row.Spec.Text + ": " + value + "\n" + counted(span.Requests, "request") + " up to " + when
				line.Points = append(line.Points, p)
			}
		}
		c.Series = append(c.Series, line)
	}
	return c
}

// figure draws a chart with its legend. id names the element and the file that it is saved as.
func figure(id, class string, c chart, rows []state.Row, complete bool) g.Node {
	spec, _ := json.Marshal(c)
	empty := !slices.ContainsFunc(c.Series, func(line series) bool { return len(line.Points) > 0 })
	return g.Group{
		g.El("hitpoint-chart", h.ID(id), g.If(class != "", h.Class(class)), h.Data("spec", string(spec))),
		h.Div(h.Class("caption"),
			h.Ul(h.Class("legend"), g.Map(rows, func(row state.Row) g.Node { return h.Li(policyName(row)) })),
			button("button small", state.DownloadChart, id, g.If(!complete || empty, h.Disabled()), g.Text("Download SVG"))),
	}
}
