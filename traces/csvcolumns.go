package traces

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// field is what a column holds.
type field int

const (
	timeField field = iota
	clientField
	urlField
	sizeField
	delayField
	typeField
	methodField
	statusField
	// dateField is the day, where timeField has only the time of day.
	dateField
	fieldCount
)

// fieldNames has the headings of each field, as plainName spells them. The first is the field's
// own name; of two in one file, the earlier counts.
var fieldNames = [fieldCount][]string{
	timeField:   strings.Fields("time timestamp datetime ts timelocal timeiso8601 starteddatetime starttime unixtime epoch clocktime"),
	clientField: strings.Fields("client clientid clientip user userid remoteaddr remotehost ip ipaddress cip"),
	urlField:    strings.Fields("url uri requesturl requesturi path key objectid objid object resource id"),
	sizeField:   strings.Fields("size bytes objectsize objsize contentlength bodybytessent bytessent responsesize scbytes length"),
	delayField:  strings.Fields("delay latency duration elapsed responsetime requesttime timetaken"),
	typeField:   strings.Fields("type contenttype mimetype mime"),
	methodField: strings.Fields("method requestmethod httpmethod"),
	statusField: strings.Fields("status statuscode httpstatus responsecode"),
	dateField:   strings.Fields("date day"),
}

var unitNames = map[string]spelling.Unit{
	"s": spelling.Seconds, "sec": spelling.Seconds, "secs": spelling.Seconds, "seconds": spelling.Seconds,
	"ms": spelling.Milliseconds, "millis": spelling.Milliseconds, "msec": spelling.Milliseconds, "milliseconds": spelling.Milliseconds,
	"us": spelling.Microseconds, "µs": spelling.Microseconds, "micros": spelling.Microseconds, "microseconds": spelling.Microseconds,
	"ns": spelling.Nanoseconds, "nanos": spelling.Nanoseconds, "nanoseconds": spelling.Nanoseconds,
	"days": spelling.Days,
}

// plainName splits a heading such as "Delay (ms)" or "delayMs" into its letters and digits, in
// lower case, and the unit of time that it ends in, if any.
func plainName(heading string) (name string, unit spelling.Unit) {
	if n := len(heading) - len("Ms"); n > 0 && heading[n:] == "Ms" {
		heading = heading[:n] + " ms"
	}
	words := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if last := len(words) - 1; last > 0 {
		if unit = unitNames[words[last]]; unit != 0 || slices.Contains([]string{"bytes", "b", "utc"}, words[last]) {
			words = words[:last]
		}
	}
	return strings.Join(words, ""), unit
}

// columns says where each field is, counting from 1. A field that the file lacks is at 0.
type columns [fieldCount]int

// columnsByName maps the headings that it knows. twice is a field that two of them name alike.
func columnsByName(headings []string) (found columns, twice []field) {
	var ranks [fieldCount]int
	for column, heading := range headings {
		name, _ := plainName(heading)
		for f, names := range fieldNames {
			switch rank := slices.Index(names, name); {
			case rank < 0:
			case found[f] == 0 || rank < ranks[f]:
				found[f], ranks[f] = column+1, rank
				twice = slices.DeleteFunc(twice, func(other field) bool { return other == field(f) })
			case rank == ranks[f]:
				twice = append(twice, field(f))
			}
		}
	}
	return found, twice
}

func (c columns) count() (n int) {
	for _, column := range c {
		n += min(column, 1)
	}
	return n
}

// inOrder spells the columns as --columns takes them.
func (c columns) inOrder() string {
	names := slices.Repeat([]string{"-"}, slices.Max(c[:]))
	for f, column := range c {
		if column > 0 {
			names[column-1] = fieldNames[f][0]
		}
	}
	return strings.Join(names, ",")
}

// columnChoice is the value of --columns.
type columnChoice struct {
	// places has a column's number or heading for each field that was named, or "-" to do without.
	places [fieldCount]string
	// inOrder says that the list was of all columns, so that headings count for nothing.
	inOrder bool
}

func parseColumns(list string) (choice columnChoice, err error) {
	if list == "" {
		return choice, nil
	}
	var own []string
	for _, names := range fieldNames {
		own = append(own, names[0])
	}
	choice.inOrder = !strings.Contains(list, "=")
	for i, item := range strings.Split(list, ",") {
		name, place, _ := strings.Cut(item, "=")
		if name, place = strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(place); choice.inOrder {
			place = strconv.Itoa(i + 1)
		}
		f := slices.Index(own, name)
		switch n, err := strconv.Atoi(place); {
		case choice.inOrder && (name == "" || name == "-" || name == "_"):
			continue
		case f < 0:
			return choice, fmt.Errorf("--columns: %s is not %s, or - for a column to pass over", quote(name), either(own))
		case place == "" || err == nil && n < 1:
			return choice, fmt.Errorf("--columns: %s needs a heading or a number from 1, as in %s=3", name, name)
		case choice.places[f] != "":
			return choice, fmt.Errorf("--columns: %s is given twice", name)
		}
		choice.places[f] = place
	}
	if choice.inOrder && choice.places[urlField] == "" {
		return choice, fmt.Errorf("--columns: one of the columns must be url")
	}
	return choice, nil
}

// apply puts the user's choice over what the headings say. missing is a place that the file lacks.
func (choice columnChoice) apply(found columns, headings []string, width int) (_ columns, missing string) {
	if choice.inOrder {
		found = columns{}
	}
	for f, place := range choice.places {
		if place == "" {
			continue
		}
		column := 1 + slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(h, place) })
		if n, err := strconv.Atoi(place); err == nil && n <= width {
			column = n
		}
		if column == 0 && place != "-" {
			missing = place
		}
		if other := slices.Index(found[:], column); other >= 0 && choice.places[other] == "" {
			found[other] = 0
		}
		found[f] = column
	}
	return found, missing
}
