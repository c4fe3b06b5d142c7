package traces

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// Options says how to read a trace. The zero Options suits most files. Each string is spelt like
// the command's flag of the same name, and Choices lists its values.
type Options struct {
	// Format overrides the format that the content suggests.
	Format string `json:"format,omitempty"`
	// Filter says which records are requests: http (the default), classic or none.
	Filter string `json:"filter,omitempty"`
	// Sizes is fixed (the default), for one size an object, or changing.
	Sizes string `json:"sizes,omitempty"`
	// Columns maps the columns of a csv file: in order, as in "time,-,url,size", or by heading or
	// number, as in "url=Address,size=4".
	Columns string `json:"columns,omitempty"`
	// DateOrder and Decimal settle what a file leaves open. So do TimeUnit and DelayUnit, for csv.
	DateOrder string `json:"date-order,omitempty"`
	Decimal   string `json:"decimal,omitempty"`
	TimeUnit  string `json:"time-unit,omitempty"`
	DelayUnit string `json:"delay-unit,omitempty"`
	// From and To keep the records from one time up to, but not including, another.
	// They are in microseconds since the epoch; see ParseTime.
	From *int64 `json:"from,omitempty"`
	To   *int64 `json:"to,omitempty"`

	// MaxRequests and MaxMemory, in bytes, end the reading of a larger trace with a TooLargeError.
	// 0 sets no limit but that of 32-bit indexes.
	MaxRequests, MaxMemory int64 `json:"-"`
	// Progress is told the bytes read so far, and their total, which is 0 if it is unknown.
	Progress func(read, total int64) `json:"-"`
}

// Choices lists the values of an option, by its flag's name, such as "date-order".
// An option that takes free text has none.
func Choices(option string) []string {
	return strings.Fields(map[string]string{
		"format":     formatNames,
		"filter":     "http classic none",
		"sizes":      "fixed changing",
		"date-order": "dmy mdy ymd",
		"decimal":    "point comma",
		"time-unit":  "s ms us ns days date",
		"delay-unit": "s ms us ns",
	}[option])
}

// Validate reports options that are wrong whatever the file.
func (o Options) Validate() error {
	for _, option := range [][2]string{
		{"format", o.Format}, {"filter", o.Filter}, {"sizes", o.Sizes}, {"date-order", o.DateOrder},
		{"decimal", o.Decimal}, {"time-unit", o.TimeUnit}, {"delay-unit", o.DelayUnit},
	} {
		if choices := Choices(option[0]); option[1] != "" && !slices.Contains(choices, option[1]) {
			return fmt.Errorf("--%s must be %s, not %s", option[0], either(choices), quote(option[1]))
		}
	}
	if o.From != nil && o.To != nil && *o.From >= *o.To {
		return fmt.Errorf("--from must be before --to, which is the first moment left out")
	}
	_, err := parseColumns(o.Columns)
	return err
}

func (o *Options) conventions() spelling.Conventions {
	return spelling.Conventions{
		Decimal: map[string]byte{"point": '.', "comma": ','}[o.Decimal],
		Order:   map[string]spelling.Order{"dmy": spelling.DayFirst, "mdy": spelling.MonthFirst, "ymd": spelling.YearFirst}[o.DateOrder],
	}
}

// ParseTime reads a UTC date or an RFC 3339 time as microseconds since the epoch.
func ParseTime(text string) (int64, error) {
	for _, layout := range []string{time.DateOnly, time.RFC3339} {
		if t, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
			return t.UnixMicro(), nil
		}
	}
	return 0, fmt.Errorf("%s is not a date such as 1995-01-17 or a time such as 1995-01-17T09:30:00-05:00", quote(text))
}
