package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

func ship(s *state.State) g.Node {
	grid, r := s.Grid(), reading{Metric: s.Metric()}
	shipped, ok := s.Shipped()
	step := func(number, title string) g.Node { return h.H2(h.Span(h.Class("step"), g.Text(number)), g.Text(title)) }
	script := s.Text(state.WorkerScript)
	if !ok {
		script = "// No policy that a worker can run has a result at this size yet."
	}
	return h.Div(h.Class("ship"),
		card("candidates",
			h.H2(h.Class("verdict"), h.Strong(g.Text("What to ship")), g.Text(" at "), budgetMenu(grid)),
			metricChoice(s),
			h.FieldSet(h.Class("candidates"), h.Legend(h.Class("unseen"), g.Text("Policy to ship")),
				g.Map(grid.Ranked(r.Metric, grid.Chosen), func(row state.Row) g.Node {
					return h.Label(radio(state.Pick, row.Spec.Text, row.Index == shipped.Index), policyName(row),
						h.Span(h.Class("value"), g.Text(" "+r.text(row.Cells[grid.Chosen], nil))))
				})),
			hint("The best is first, as measured on "+subtitle(s)+"."),
			shippingCaveats(s)),
		h.Div(h.Class("stack"),
			card("worker-script",
				apart(step("1", "Save this as sw.js at your site’s root"), copyButton(s, "button primary", state.WorkerScript, "Copy sw.js")),
				h.Pre(h.Code(g.Text(strings.TrimSpace(script)))),
				hint("It follows your server’s caching headers, and keeps what it stores within the budget.")),
			card("library", step("2", "Put the library beside it"),
				row(g.Map([]string{"hitpoint-sw.js", "hitpoint.wasm", "hitpoint.js"}, func(file string) g.Node {
					return h.A(h.Class("button"), h.Href("lib/"+file), h.Download(file), icon(downloadIcon), g.Text(file))
				})),
				hint("hitpoint.wasm is built from the same Go code that made these results.")),
			card("page-script",
				apart(step("3", "Add this to your home page"), copyButton(s, "button", state.PageScript, "Copy the tag")),
				h.Pre(h.Code(g.Text(strings.TrimSpace(s.Text(state.PageScript))))),
				h.P(h.Class("hint"), g.Text("Service Workers need HTTPS or localhost. To see one at work, open the "),
					h.A(h.Href("example/"), g.Text("live example")), g.Text(".")))))
}

// shippingCaveats says where the run differs from what a worker will meet.
func shippingCaveats(s *state.State) g.Node {
	options := s.Applied.ReplayOptions()
	return g.Group{
		g.If(s.Reading.Files == nil, hint("Drop your own traffic above to choose for your site.")),
		g.If(!options.PerClient && s.Reading.Loaded.Clients > 1, h.Div(h.Class("message"),
			h.P(g.Text("These results are for one cache shared by "+counted(s.Reading.Loaded.Clients, "client")+", but each visitor has a worker of their own.")),
			button("button small", settings.PerClient, "1", g.Text("Run per client")))),
		g.If(options.Train > 0 || options.TrainUntil != nil || s.Reading.Loaded.Days != nil,
			h.P(h.Class("message"), g.Text("These results are after training, but a worker starts untrained and learns as it goes."))),
	}
}
