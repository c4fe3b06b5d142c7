package state

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

// download saves what the command prints for the same run: by policy, then by size as typed.
func (s *State) download(format string) {
	if !s.Complete() {
		return
	}
	grid, imported := s.Grid(), s.Reading.Loaded.Report
	var results []sim.Result
	for _, row := range grid.Rows {
		for _, capacity := range s.Applied.Capacities(imported.UniqueBytes) {
			result := row.Cells[slices.Index(grid.Ladder, capacity)].Result
			result.Policy = row.Spec.Text
			results = append(results, result)
		}
	}
	var file bytes.Buffer
	var err error
	mime := "text/csv"
	if format == "json" {
		mime, err = "application/json", report.JSON(&file, imported, results)
	} else {
		err = report.CSV(&file, results)
	}
	if err != nil {
		s.Notice = "The results could not be written: " + err.Error() + "."
		return
	}
	s.browser.Save("hitpoint-results."+format, mime, file.Bytes())
}

// Snippet is a text that the visitor can copy.
type Snippet string

// The snippets.
const (
	Link         Snippet = "link"
	Command      Snippet = "command"
	WorkerScript Snippet = "worker"
	PageScript   Snippet = "register"
)

// Text returns a snippet. It is empty while there is nothing to make it from.
func (s *State) Text(snippet Snippet) string {
	switch {
	case snippet == Link:
		return s.browser.Address() + "#" + s.Applied.Link()
	case s.Reading.Loaded == nil:
		return ""
	case snippet == Command:
		return s.command()
	case snippet == WorkerScript:
		return s.workerScript()
	}
	return "<script type=\"module\">\n  import { register } from './hitpoint.js';\n  register('./sw.js');\n</script>\n"
}

// Shipped returns the policy that the visitor has picked to ship, or else the best. There may be none.
func (s *State) Shipped() (row Row, ok bool) {
	grid := s.Grid()
	ranked := grid.Ranked(s.Metric(), grid.Chosen)
	if len(ranked) == 0 {
		return Row{}, false
	}
	return ranked[max(0, slices.IndexFunc(ranked, func(row Row) bool { return row.Spec.Text == s.shipped }))], true
}

func (s *State) workerScript() string {
	row, ok := s.Shipped()
	if !ok {
		return ""
	}
	budget := s.Applied.Chosen(s.Reading.Loaded.Report.UniqueBytes)
	spelt := settings.Spell(budget)
	if strings.HasSuffix(spelt, "B") {
		spelt = "'" + spelt + "'"
	}
	// A policy string that parses holds no quote, but it may hold line breaks between its parts.
	return fmt.Sprintf("importScripts('hitpoint-sw.js');\n\nhitpoint.serve({\n  policy: '%s',\n  budget: %s,\n  overhead: %d,\n});\n",
		strings.Join(strings.Fields(row.Spec.Text), ""), spelt, s.Applied.ReplayOptions().Overhead)
}

// command returns the command line that gives the same results.
func (s *State) command() string {
	chosen, loaded := s.Applied, s.Reading.Loaded
	flags := func(keys ...settings.Key) (text string) {
		for _, key := range keys {
			text += " --" + string(key) + " " + shellWord(chosen.Get(key))
		}
		return text
	}
	var line string
	switch chosen.Get(settings.Trace) {
	case "browsing":
		line = "hitpoint generate browsing" + flags(settings.Seed, settings.Clients, settings.Days) + " | hitpoint sim -"
	case "zipf":
		line = "hitpoint generate zipf" + flags(settings.Seed, settings.Clients, settings.Requests, settings.Objects, settings.Alpha) + " | hitpoint sim -"
	default:
		line = "hitpoint sim"
		for _, root := range s.Reading.Files.Roots() {
			if strings.HasPrefix(root, "-") {
				root = "./" + root
			}
			line += " " + shellWord(root)
		}
	}

	sizes := chosen.List(settings.Size)
	if sizes == nil {
		for _, capacity := range chosen.Capacities(loaded.Report.UniqueBytes) {
			sizes = append(sizes, settings.Spell(capacity))
		}
	}
	chosen = chosen.With(settings.Policy, strings.Join(chosen.List(settings.Policy), ",")).With(settings.Size, strings.Join(sizes, ","))
	if days := loaded.Days; days != nil {
		date := func(micros int64) string { return time.UnixMicro(micros).UTC().Format(time.DateOnly) }
		chosen = chosen.With(settings.From, date(days.From)).With(settings.To, date(days.To)).With(settings.TrainUntil, date(days.TrainUntil))
	}
	line += flags(settings.Policy, settings.Size)
	if chosen.On(settings.PerClient) {
		line += " --per-client"
	}
	optional := append([]settings.Key{
		settings.Train, settings.TrainUntil, settings.Overhead, settings.Filter, settings.Sizes, settings.From, settings.To,
	}, settings.OfFile()...)
	return line + flags(slices.DeleteFunc(optional, chosen.AtDefault)...) + " --output json"
}

// shellWord quotes text for a POSIX shell, where it needs that.
func shellWord(text string) string {
	if strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=_") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
