package view

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

// none stands for a value that the trace cannot give, and pending for one that is not in yet.
const (
	none    = "–"
	pending = "…"
)

func itoa(n int) string { return strconv.Itoa(n) }

func fixed(n float64, decimals int) string { return strconv.FormatFloat(n, 'f', decimals, 64) }

func counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return report.Count(n) + " " + noun
}

// bytes writes a size that does not break across lines.
func bytes(n int64) string { return strings.ReplaceAll(report.Bytes(n), " ", "\u00a0") }

func percent(ratio *float64) string {
	if ratio == nil {
		return none
	}
	return fixed(100**ratio, 1) + "%"
}

func date(micros int64, layout string) string { return time.UnixMicro(micros).UTC().Format(layout) }

// signed writes a difference. One that rounds to nothing has no sign.
func signed(difference float64, count bool) string {
	text := fixed(math.Abs(difference), 1)
	if count {
		text = report.Count(int64(math.Abs(difference)))
	}
	switch {
	case strings.Trim(text, "0.") == "":
		return text
	case difference < 0:
		return "−" + text
	}
	return "+" + text
}

// reading is a way to read cells: by a metric, as it is or as the difference from LRU.
type reading struct {
	state.Metric
	diff bool
}

func (r reading) value(cell, lru *engine.Cell) (value float64, ok bool) {
	value, ok = r.Of(cell)
	if base, known := r.Of(lru); r.diff {
		return value - base, ok && known
	}
	return value, ok
}

func (r reading) text(cell, lru *engine.Cell) string {
	value, ok := r.value(cell, lru)
	switch {
	case cell == nil || r.diff && lru == nil:
		return pending
	case !ok:
		return none
	case r.diff:
		return signed(value, r.Count)
	case r.Count:
		return report.Count(int64(value))
	}
	return fixed(value, 1) + "%"
}

func (r reading) label() string {
	switch {
	case r.diff && r.Count:
		return r.Name + ", difference from LRU"
	case r.diff:
		return r.Name + ", points from LRU"
	}
	return r.Name
}

// sentence makes one of an error's text. It leaves the first letter, which may be a file's or a setting's.
func sentence(text string) string { return strings.TrimRight(text, ".") + "." }

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
