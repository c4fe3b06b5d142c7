package spelling

import (
	"bytes"
	"cmp"
	"math"
	"strings"
	"time"
)

// Order is the order of a date written in numbers alone. A year of four digits in front needs none.
type Order uint8

// The orders. The zero Order is unknown.
const (
	DayFirst Order = iota + 1
	MonthFirst
	YearFirst
)

// date is the parts of a date as they are found, before it is known which number is which.
type date struct {
	numbers, widths [3]int
	count           int
	// month is set if the month was a word.
	month int
	// clock is the time of day and offset that of the zone, both in microseconds.
	clock, offset int64
	hasClock      bool
}

const (
	second = int64(1_000_000)
	hour   = 3600 * second
)

// Date reads a date, with or without a time of day and a zone, as microseconds since the epoch.
// Without a zone it is in UTC.
func (c *Conventions) Date(s []byte) (int64, error) {
	var d date
	if !d.scan(s) {
		return 0, ErrDate
	}
	year, month, day, err := c.arrange(&d)
	if err != nil {
		return 0, err
	}
	if year < 69 {
		year += 2000
	} else if year < 100 {
		year += 1900
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if month < 1 || month > 12 || midnight.Day() != day || year < 1000 || year > 9999 {
		return 0, ErrDate
	}
	return midnight.UnixMicro() + d.clock - d.offset, nil
}

func (c *Conventions) arrange(d *date) (year, month, day int, err error) {
	first, middle, last := d.numbers[0], d.numbers[1], d.numbers[2]
	switch {
	case d.month > 0 && d.count == 2 && d.widths[0] == 4:
		return first, d.month, middle, nil
	case d.month > 0 && d.count == 2:
		return middle, d.month, first, nil
	case d.month > 0 || d.count != 3:
		return 0, 0, 0, ErrDate
	case d.widths[0] == 4, d.widths[2] <= 2 && (c.Order == YearFirst || first > 31):
		return first, middle, last, nil
	case d.widths[2] != 2 && d.widths[2] != 4, min(first, middle) > 12, max(first, middle) > 31, min(first, middle) == 0:
		return 0, 0, 0, ErrDate
	case c.Order == 0 && first > 12:
		c.Order = DayFirst
	case c.Order == 0 && middle > 12:
		c.Order = MonthFirst
	case c.Order == 0 && first != middle:
		return 0, 0, 0, ErrOrder
	}
	if c.Order == MonthFirst {
		return last, first, middle, nil
	}
	return last, middle, first, nil
}

func (d *date) scan(s []byte) (ok bool) {
	for ok = true; ok && len(s) > 0; {
		switch c := s[0]; {
		case isDigit(c):
			s, ok = d.scanDigits(s)
		case isLetter(c):
			n := span(s, isLetter)
			s, ok = s[n:], d.word(s[:n])
		case d.hasClock && (c == '+' || c == '-'):
			s, ok = d.scanOffset(s)
		case c == '(' && d.hasClock: // JavaScript adds the zone's name after its offset
			return s[len(s)-1] == ')'
		default:
			s, ok = s[1:], c >= 0x80 || strings.IndexByte(" \t/-.,:_[]", c) >= 0
		}
	}
	return ok
}

func (d *date) scanDigits(s []byte) (rest []byte, ok bool) {
	width := span(s, isDigit)
	value, ok := Digits(s[:width])
	complete := d.count == 3 || d.count == 2 && d.month > 0
	switch {
	case !d.hasClock && (complete || width <= 2 && width < len(s) && s[width] == ':'):
		return d.scanClock(s)
	case d.count == 0 && (width == 8 || width == 14):
		n, _ := Digits(s[:8])
		d.numbers, d.widths, d.count = [3]int{int(n / 10000), int(n / 100 % 100), int(n % 100)}, [3]int{4, 2, 2}, 3
		return s[8:], true
	case complete || width > 4:
		return nil, false
	}
	d.numbers[d.count], d.widths[d.count] = int(value), width
	d.count++
	return s[width:], ok
}

// scanClock reads 9:30, 09:30:05.25, 09.30.05 or 093005.
func (d *date) scanClock(s []byte) (rest []byte, ok bool) {
	var parts [3]int64
	compact, count := span(s, isDigit) == 6, 0
	for count < 3 {
		width := span(s, isDigit)
		if compact {
			width = 2
		}
		if parts[count], ok = Digits(s[:width]); !ok || width > 2 {
			return nil, false
		}
		if s, count = s[width:], count+1; compact || count == 3 {
			continue
		}
		if len(s) < 2 || s[0] != ':' && s[0] != '.' || !isDigit(s[1]) {
			break
		}
		s = s[1:]
	}
	d.clock, d.hasClock = (parts[0]*3600+parts[1]*60+parts[2])*second, true
	if len(s) > 1 && (s[0] == '.' || s[0] == ',') && isDigit(s[1]) {
		end := 1 + span(s[1:], isDigit)
		fraction, _ := fractionOf(s[1:end])
		d.clock, s = d.clock+int64(math.Round(fraction*1e6)), s[end:]
	}
	return s, count > 1 && parts[0] <= 24 && parts[1] < 60 && parts[2] <= 60
}

// scanOffset reads +2, -05, +0530 or +05:30.
func (d *date) scanOffset(s []byte) (rest []byte, ok bool) {
	end := 1 + span(s[1:], isDigit)
	hours, ok := Digits(s[1:end])
	var minutes int64
	if end > 3 {
		hours, minutes = hours/100, hours%100
	} else if ok && len(s) >= end+3 && s[end] == ':' {
		minutes, ok = Digits(s[end+1 : end+3])
		end += 3
	}
	if d.offset = hours*hour + minutes*60*second; s[0] == '-' {
		d.offset = -d.offset
	}
	return s[end:], ok && hours <= 14 && minutes < 60
}

var (
	months   = strings.Fields("january february march april may june july august september october november december")
	weekdays = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
	// zones has the names that mean one offset, in hours. CST and IST each mean several.
	zones = map[string]int64{
		"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9,
		"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
	}
)

func (d *date) word(word []byte) bool {
	var buffer [len("september")]byte
	if len(word) > len(buffer) {
		return false
	}
	lower := buffer[:len(word)]
	for i, c := range word {
		lower[i] = c | 0x20
	}
	switch string(lower) {
	case "t", "at", "st", "nd", "rd", "th", "of", "m": // the last ends "a.m."
		return true
	case "am", "a", "pm", "p":
		valid := d.hasClock && d.clock < 13*hour
		if d.clock %= 12 * hour; lower[0] == 'p' {
			d.clock += 12 * hour
		}
		return valid
	}
	if month := abbreviates(lower, months); month > 0 && d.month == 0 {
		d.month = month
		return true
	}
	if offset, ok := zones[string(lower)]; ok {
		d.offset = cmp.Or(d.offset, offset*hour)
		return true
	}
	// Go writes the zone's name after its offset.
	return abbreviates(lower, weekdays) > 0 || d.offset != 0 && bytes.HasSuffix(lower, []byte("t"))
}

// abbreviates returns the number, from 1, of the name that starts with word, or else 0.
func abbreviates(word []byte, names []string) int {
	for i, name := range names {
		if len(word) >= 3 && len(word) <= len(name) && name[:len(word)] == string(word) {
			return i + 1
		}
	}
	return 0
}

func isDigit(c byte) bool  { return c-'0' <= 9 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

func span(s []byte, in func(byte) bool) (n int) {
	for n < len(s) && in(s[n]) {
		n++
	}
	return n
}
