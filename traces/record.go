package traces

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

const (
	// maxSize is the size of the largest object, 1 TiB, and maxBytes that of all requests, 4 EiB.
	maxSize  = 1 << 40
	maxBytes = 1 << 62
	// Times lie in the years 1900 to 9999.
	minTime, maxTime = -2208988800_000000, 253402300800_000000
)

// record is one line or entry of a file. Only url is always there; the zero value of any other
// field says that the format lacks it. The slices need only last until the builder has seen them.
type record struct {
	url, client, method, mime []byte
	// time and delay are in microseconds. size is in bytes, and 0 if it is unknown.
	time, delay, size            int64
	status                       int
	hasTime, hasDelay, hasStatus bool
	// noStore says that the response forbids storing.
	noStore bool
	// cached says that the body came from a cache, so that delay is not that of a download.
	cached bool
	// warning is told to the user, once, if the record becomes a request.
	warning string
	// stated is what the user said of the file's dates and numbers.
	stated spelling.Conventions
}

// isBlank reports whether a field holds one of the ways to say "no value".
func isBlank(field []byte) bool {
	switch string(field) {
	case "", "-", "null", "NULL", "None", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", `\N`:
		return true
	}
	return false
}

// parseSize reads a size from a log.
func (r *record) parseSize(field []byte) error {
	if n, ok := spelling.Digits(field); ok && n <= maxSize {
		r.size = n
		return nil
	}
	conventions := r.stated
	if bytes.IndexByte(field, ',') >= 0 { // bytes are whole, so it separates thousands
		conventions.Decimal = cmp.Or(conventions.Decimal, '.')
	}
	return r.parseSizeIn(&conventions, field)
}

func (r *record) parseSizeIn(conventions *spelling.Conventions, field []byte) error {
	if isBlank(field) {
		return nil
	}
	n, err := conventions.Number(field)
	switch {
	case err != nil:
		return badField("size", field, err)
	case n.Fraction != 0 || n.Whole < -1 || n.Whole > maxSize:
		return fmt.Errorf("the size %s is not a whole number of bytes from 0 to 1 TiB", quote(field))
	}
	r.size = max(0, n.Whole)
	return nil
}

// parseDelay reads a delay from a log. One that is blank or negative is unknown.
func (r *record) parseDelay(field []byte, unit spelling.Unit) error {
	conventions := r.stated
	if bytes.IndexByte(field, ',') < 0 { // programs write a decimal point
		conventions.Decimal = cmp.Or(conventions.Decimal, '.')
	}
	return r.parseDelayIn(&conventions, field, unit)
}

func (r *record) parseDelayIn(conventions *spelling.Conventions, field []byte, unit spelling.Unit) error {
	if isBlank(field) {
		return nil
	}
	n, err := conventions.Number(field)
	if err != nil {
		return badField("delay", field, err)
	}
	delay, ok := n.Micros(unit)
	r.delay, r.hasDelay = delay, ok && delay >= 0
	return nil
}

// parseTime reads a date, or a count since the epoch in the unit that its magnitude suggests.
func (r *record) parseTime(field []byte) (err error) {
	if n, ok := spelling.Plain(field); ok {
		if r.time, r.hasTime = n.Micros(n.EpochUnit()); r.hasTime {
			return nil
		}
	}
	conventions := r.stated
	if r.time, err = conventions.Date(field); err != nil {
		return badField("time", field, err)
	}
	r.hasTime = true
	return nil
}

// parseStatus reads an HTTP status. A blank one is that of a request that got no response.
func (r *record) parseStatus(field []byte) error {
	n, ok := spelling.Digits(field)
	if !ok {
		n, ok = spelling.Digits(bytes.TrimSuffix(field, []byte(".0")))
	}
	if !ok && !isBlank(field) || n > 999 {
		return fmt.Errorf("the status %s is not a number of three digits", quote(field))
	}
	r.status, r.hasStatus = int(n), true
	return nil
}

// parseCacheControl reads the response header of that name.
func (r *record) parseCacheControl(value []byte) {
	for directive := range bytes.SplitSeq(value, []byte(",")) {
		r.noStore = r.noStore || bytes.EqualFold(bytes.TrimSpace(directive), []byte("no-store"))
	}
}

func badField(name string, field []byte, cause error) error {
	return fmt.Errorf("the %s %s %w", name, quote(field), cause)
}
