package traces

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// ChoiceError says that a file cannot be read until the user sets an option.
type ChoiceError struct {
	// Cause says where the file is unclear and how.
	Cause string `json:"cause"`
	// Option is the flag's name, such as "date-order", and the JSON name of its field in Options.
	Option string `json:"option"`
	// Choices are the values that make sense. For "columns" there are none.
	Choices []string `json:"choices,omitempty"`
	// Cells is the file's first row, for "columns".
	Cells []string `json:"cells,omitempty"`
}

func (e *ChoiceError) Error() string {
	if e.Option == "columns" {
		return e.Cause + "; name the columns with --columns, in order (time,-,url,size) or one by one (url=3,size=Length)"
	}
	return e.Cause + "; say which with --" + e.Option + " " + either(e.Choices)
}

// isUndecided reports whether a value failed only because it has two readings.
func isUndecided(err error) bool {
	return err != nil && (errors.Is(err, spelling.ErrDecimal) || errors.Is(err, spelling.ErrOrder))
}

func askAbout(undecided error) *ChoiceError {
	if errors.Is(undecided, spelling.ErrOrder) {
		return &ChoiceError{Cause: undecided.Error(), Option: "date-order", Choices: []string{"dmy", "mdy"}}
	}
	return &ChoiceError{Cause: undecided.Error(), Option: "decimal", Choices: []string{"point", "comma"}}
}

// TooLargeError says that a trace goes beyond Options.MaxRequests or Options.MaxMemory.
type TooLargeError struct {
	// Requests is the number that fitted.
	Requests int64
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the trace has more than the %d requests that fit in memory here; take a part of it with --from and --to", e.Requests)
}

// notTraceError says that a file is in none of the formats. Such a file may lie in a folder of traces.
type notTraceError struct{ error }

func (e notTraceError) Unwrap() error { return e.error }

// quote shows a piece of a file in a message: short, and with control characters escaped.
func quote[Text string | []byte](text Text) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(strings.ToValidUTF8(string(text[:most]), "") + "…")
	}
	return strconv.Quote(string(text))
}

func either(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}

func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
