package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// outputFlag is embedded in each command that prints results.
type outputFlag struct {
	Output string `enum:"table,csv,json" default:"table" placeholder:"FORM" help:"table (the default), csv or json."`
}

func (f outputFlag) writeResults(con *console, read *traces.Report, results []sim.Result) error {
	switch f.Output {
	case "json":
		return report.JSON(con.out, read, results)
	case "csv":
		return report.CSV(con.out, results)
	}
	_, err := io.WriteString(con.out, resultTable(results)+footnotes(results))
	return err
}

func resultTable(results []sim.Result) string {
	prefetched := slices.ContainsFunc(results, func(r sim.Result) bool { return r.PrefetchedBytes > 0 })
	rows := [][]string{{"policy", "size", "hits", "hit ratio", "byte hit ratio", "latency saved", "evictions", "runs"}}
	if prefetched {
		rows[0] = append(rows[0], "traffic", "prefetched", "used")
	}
	for _, r := range results {
		name := r.Policy
		if r.Sampled {
			name += "*"
		}
		row := []string{
			name, report.Bytes(r.Capacity), report.Count(r.Hits), report.Percent(r.HitRatio), report.Percent(r.ByteHitRatio),
			report.Percent(r.LatencySavingRatio), report.Count(r.Evictions), report.Count(r.EvictionRuns),
		}
		if prefetched {
			row = append(row, report.Bytes(r.TrafficBytes), report.Bytes(r.PrefetchedBytes), report.Percent(r.PrefetchUsedRatio))
		}
		rows = append(rows, row)
	}
	return table(rows)
}

// table lines up cells: the first column to the left and the others to the right, which
// text/tabwriter cannot mix.
func table(rows [][]string) string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(printable(cell)))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&text, "%-*s", widths[0], printable(row[0]))
		for i, cell := range row[1:] {
			fmt.Fprintf(&text, "  %*s", widths[i+1], printable(cell))
		}
		text.WriteString("\n")
	}
	return text.String()
}

// footnotes has each note once, and what each policy learned at its last size.
func footnotes(results []sim.Result) string {
	var lines []string
	add := func(line string) {
		if line = printable(line); !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	if slices.ContainsFunc(results, func(r sim.Result) bool { return r.Sampled }) {
		add("* Some victims were chosen from a sample of the residents.")
	}
	for i, r := range results {
		for _, note := range r.Notes {
			add(r.Policy + ": " + note)
		}
		if r.Learned != nil && (i == len(results)-1 || results[i+1].Policy != r.Policy) {
			for _, lesson := range lessons(r.Learned) {
				add(r.Policy + ": " + lesson)
			}
		}
	}
	if lines == nil {
		return ""
	}
	return "\n" + strings.Join(lines, "\n") + "\n"
}

func lessons(l *policy.Learned) (lines []string) {
	if l.Centroid != nil {
		var metrics []string
		for _, c := range l.Centroid {
			metrics = append(metrics, fmt.Sprintf("%s %.2f", c.Metric, c.Score))
		}
		lines = append(lines, "ranks the metrics "+strings.Join(metrics, ", "))
	}
	if len(l.Rules) > 0 {
		rule := l.Rules[0]
		lines = append(lines, fmt.Sprintf("has %s rules, such as %s → %s (support %d, confidence %.2f)",
			report.Count(l.RuleCount), strings.Join(rule.After, ", "), rule.Next, rule.Support, rule.Confidence))
	}
	if l.Features != nil {
		lines = append(lines, "chose the features "+report.List(l.Features))
	}
	if c := l.Classifier; c != nil {
		lines = append(lines, fmt.Sprintf("classifies %s correctly (true positives %s, true negatives %s)",
			report.Percent(c.CorrectRate), report.Percent(c.TruePositiveRate), report.Percent(c.TrueNegativeRate)))
	}
	return lines
}
