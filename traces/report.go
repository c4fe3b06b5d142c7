package traces

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// Report tells what became of a trace's records: Records is Requests plus all that are Skipped.
type Report struct {
	// Format names the format or, joined by "+", those of several files.
	Format   string `json:"format"`
	Records  int64  `json:"records"`
	Requests int64  `json:"requests"`
	Objects  int64  `json:"objects"`
	// Bytes is the sum of the requests' sizes, and UniqueBytes that of the objects'.
	Bytes       int64            `json:"bytes"`
	UniqueBytes int64            `json:"unique_bytes"`
	Skipped     map[Reason]int64 `json:"skipped"`
	// Faults are the first few malformed records.
	Faults []Fault `json:"faults,omitempty"`
	// Has says which of times, sizes and delays the trace has.
	Has policy.Need `json:"-"`
	// Warnings are what the readers assumed or left out.
	Warnings []string `json:"-"`
}

// Fault is a malformed record.
type Fault struct {
	// File is left out of the JSON, which is the same wherever a trace lies.
	File string `json:"-"`
	// Line is the number of the line or, in a format without lines, of the record.
	Line  int    `json:"line"`
	Cause string `json:"cause"`
}

func (f Fault) String() string { return fmt.Sprintf("%s:%d: %s", f.File, f.Line, f.Cause) }

// Reason is why a record is not a request.
type Reason string

// The reasons. A record is counted under the first that applies.
const (
	Malformed  Reason = "malformed"
	OutOfRange Reason = "out-of-range"
	Method     Reason = "method"
	Status     Reason = "status"
	Scheme     Reason = "scheme"
	NoStore    Reason = "no-store"
	Dynamic    Reason = "dynamic"
	NoSize     Reason = "no-size"
)

// Reasons lists the reasons in the order in which they apply.
func Reasons() []Reason {
	return []Reason{Malformed, OutOfRange, Method, Status, Scheme, NoStore, Dynamic, NoSize}
}

// Explain says in a few words what is the matter with such a record.
func (r Reason) Explain() string {
	return map[Reason]string{
		Malformed:  "malformed",
		OutOfRange: "outside the chosen dates",
		Method:     "not a GET",
		Status:     "not a status that is cached",
		Scheme:     "not http or https",
		NoStore:    "marked no-store",
		Dynamic:    "a query or a CGI script",
		NoSize:     "of unknown size",
	}[r]
}

// Skips says how many records were skipped and why, as in "2 malformed, 40 not a GET".
func (r *Report) Skips() string {
	var parts []string
	for _, reason := range Reasons() {
		if n := r.Skipped[reason]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, reason.Explain()))
		}
	}
	return strings.Join(parts, ", ")
}

func (r *Report) warn(warning string) {
	if !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}

func (r *Report) addFormat(name string) {
	if r.Format == "" {
		r.Format = name
	} else if !slices.Contains(strings.Split(r.Format, "+"), name) {
		r.Format += "+" + name
	}
}

// whyEmpty explains a trace that has no requests.
func (r *Report) whyEmpty() string {
	if r.Records == 0 {
		return "no records"
	}
	skips := r.Skips()
	if len(r.Skipped) == 1 {
		_, skips, _ = strings.Cut(skips, " ")
	}
	why := counted(r.Records, "record") + ", skipped: " + skips
	if len(r.Faults) > 0 {
		why += " (" + r.Faults[0].String() + ")"
	}
	if r.Records > r.Skipped[Malformed]+r.Skipped[OutOfRange]+r.Skipped[NoSize] {
		why += "; --filter none keeps what caches would not store"
	}
	return why
}
