package policy

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Kind is the kind of value that a parameter takes.
type Kind string

// The kinds of parameter.
const (
	Integer Kind = "integer"
	Number  Kind = "number"
	Choice  Kind = "choice"
	// Duration is a number followed by s, m, h or d. Its Min and Max are in seconds.
	Duration Kind = "duration"
)

// Param describes one parameter of a policy.
type Param struct {
	Name    string   `json:"name"`
	Kind    Kind     `json:"kind"`
	Default string   `json:"default"`
	Min     float64  `json:"min"`
	Max     float64  `json:"max"`
	Choices []string `json:"choices,omitempty"`
	Help    string   `json:"help"`
}

// Takes says in words which values are allowed.
func (p Param) Takes() string {
	from, to := formatNumber(p.Min), formatNumber(p.Max)
	switch p.Kind {
	case Choice:
		return "one of " + strings.Join(p.Choices, ", ")
	case Integer:
		return "a whole number from " + from + " to " + to
	case Duration:
		return "a time such as 90s, 30m, 2h or 1d, from " + from + "s to " + formatNumber(p.Max/86400) + "d"
	default:
		return "a number from " + from + " to " + to
	}
}

func (p Param) parse(text string) (Arg, error) {
	if p.Kind == Choice {
		if slices.Contains(p.Choices, text) {
			return Arg{Text: text}, nil
		}
	} else if n, ok := p.number(text); ok && n >= p.Min && n <= p.Max {
		if p.Kind == Duration {
			return Arg{formatNumber(n) + "s", n}, nil
		}
		return Arg{formatNumber(n), n}, nil
	}
	return Arg{}, errors.New(p.Name + " must be " + p.Takes() + ", not " + strconv.Quote(text))
}

func (p Param) number(text string) (float64, bool) {
	unit := 1.0
	if p.Kind == Duration {
		i := strings.IndexAny(text, "smhd")
		if i < 0 || i != len(text)-1 {
			return 0, false
		}
		text, unit = text[:i], [...]float64{1, 60, 3600, 86400}[strings.IndexByte("smhd", text[i])]
	}
	n, err := strconv.ParseFloat(text, 64)
	decimal := strings.Trim(text, "0123456789.") == "" && !strings.ContainsAny(text, "eE_")
	return n * unit, err == nil && decimal && (p.Kind != Integer || n == math.Trunc(n))
}

func formatNumber(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }

// Args holds the value of each of a policy's parameters, by name.
type Args map[string]Arg

// Arg is a checked value.
type Arg struct {
	// Text is the value in its one canonical spelling.
	Text string
	// Number is the value of all kinds but Choice. A Duration is in seconds.
	Number float64
}

// Int returns the value of an Integer parameter.
func (a Arg) Int() int { return int(a.Number) }

// Micros returns the value of a Duration parameter in microseconds.
func (a Arg) Micros() int64 { return int64(a.Number * float64(cache.Second)) }
