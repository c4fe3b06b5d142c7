package view

import (
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

func understand(s *state.State) (first, more g.Node) {
	grid := s.Grid()
	if s.Reading.Files == nil {
		return profile(s), g.Group{heatMap(s, grid), lessons(s, grid), importReport(s)}
	}
	return g.Group{importReport(s), profile(s)}, g.Group{heatMap(s, grid), lessons(s, grid)}
}

func profile(s *state.State) g.Node {
	imported, p := s.Reading.Loaded.Report, s.Profile()
	known := p != nil
	if !known {
		p = &report.Profile{}
	}
	measured := func(term, value, note string) g.Node {
		if !known {
			value, note = pending, ""
		}
		return fact(term, value, note)
	}
	days, own := none, ""
	if p.Days != nil {
		days, own = fixed(*p.Days, 1), "of requests; "+percent(p.OwnHostYesterdayRatio)+" by the same client"
	}
	return card("profile", heading("What the traffic is like"), facts(
		fact("Requests", report.Count(imported.Requests), bytes(imported.Bytes)),
		fact("Objects", report.Count(imported.Objects), bytes(imported.UniqueBytes)),
		measured("Clients", report.Count(p.Clients), ""),
		measured("Hosts", report.Count(p.Hosts), ""),
		measured("Days", days, ""),
		measured("Requested once", percent(&p.OnceRatio), "of objects, which no cache helps"),
		measured("Infinite cache", percent(&p.InfiniteHitRatio), "of requests; "+percent(&p.InfiniteByteHitRatio)+" of bytes"),
		measured("Host seen yesterday", percent(p.HostYesterdayRatio), own)))
}

func heatMap(s *state.State, grid state.Grid) g.Node {
	heat, lru := s.Heat(), grid.LRU.Cells[grid.Chosen]
	plain, relative := reading{s.Metric(), false}, reading{s.Metric(), true}
	all := slices.Concat(heat...)
	best := slices.MinFunc(all, func(a, b state.Row) int { return plain.Compare(a.Cells[0], b.Cells[0]) })
	// The floor keeps a difference of next to nothing from looking like a large one.
	widest := 0.5
	for _, row := range all {
		if difference, ok := relative.value(row.Cells[0], lru); ok {
			widest = max(widest, math.Abs(difference))
		}
	}
	square := func(row state.Row) g.Node {
		cell := row.Cells[0]
		difference, ok := relative.value(cell, lru)
		if !ok {
			return h.Td(g.Text(relative.text(cell, lru)))
		}
		tone := "better"
		if difference < 0 != plain.Count {
			tone = "worse"
		}
		about := row.Spec.Text + ": " + plain.text(cell, lru)
		return h.Td(g.If(row.Spec.Text == best.Spec.Text, h.Class("best")),
			h.Style("--tone:var(--"+tone+");--strength:"+fixed(100*math.Abs(difference)/widest, 0)+"%"),
			button("", state.ComparePolicy, row.Spec.Text, h.Title(about), h.Span(h.Class("unseen"), g.Text(about+", ")), g.Text(relative.text(cell, lru))))
	}
	var body g.Group
	for i, rows := range heat {
		body = append(body, h.Tr(h.Th(h.Scope("row"), g.Text("max "+itoa(state.HeatMax[i]))), g.Map(rows, square)))
	}
	titles := []string{"evict"}
	for _, evict := range state.HeatEvict {
		titles = append(titles, itoa(evict)+"%")
	}
	outcome := ""
	if _, ok := plain.Of(best.Cells[0]); ok && lru != nil {
		outcome = "The best is " + best.Spec.Text + ", with " + plain.text(best.Cells[0], nil) + " against " + plain.text(lru, nil) + " for lru. "
	}
	return card("heat",
		h.H2(h.Class("verdict"), h.Strong(g.Text("Tuning hp")), g.Text(" at "), budgetMenu(grid)),
		apart(metricChoice(s), h.P(h.Class("row hint"), g.Text("Worse than LRU"), h.Span(h.Class("scale")), g.Text("Better"))),
		h.Table(h.Class("heat"), h.Caption(h.Class("unseen"), g.Text(relative.label())), tableHead(titles...), h.TBody(body)),
		hint(outcome+"Each square is the difference from LRU in "+strings.ToLower(plain.Name)+", for the share of the cache that "+
			"an eviction run frees and the most HP that an object can have. Choose one to compare it at every size."))
}
