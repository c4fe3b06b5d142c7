// Package spelling reads numbers and dates in the many ways that programs and people write them.
// It never guesses: a value with two readings is an error until the file shows which is meant.
package spelling

import (
	"bytes"
	"errors"
	"math"
	"strconv"
)

// Conventions is what is known of how one file writes its values. Reading a value that has only
// one reading fills in what was unknown.
type Conventions struct {
	// Decimal is the decimal mark, '.' or ',', or 0 while it is unknown.
	Decimal byte
	Order   Order
}

// The errors of a value that cannot be read, or not yet.
var (
	ErrNumber  = errors.New("is not a number")
	ErrDate    = errors.New("is not a date")
	ErrDecimal = errors.New("may have a decimal mark or a thousands separator")
	ErrOrder   = errors.New("may have the day or the month first")
)

// Number keeps the whole part apart, as a float64 cannot hold a time to the microsecond.
// Both parts have the number's sign.
type Number struct {
	Whole    int64
	Fraction float64
}

// Digits reads a run of up to 18 digits, and nothing else.
func Digits(s []byte) (n int64, ok bool) {
	for _, c := range s {
		if c -= '0'; c > 9 {
			return 0, false
		}
		n = n*10 + int64(c)
	}
	return n, len(s) > 0 && len(s) <= 18
}

// Plain reads a number as programs write it: with a decimal point, if any.
func Plain(s []byte) (Number, bool) {
	n, err := (&Conventions{Decimal: '.'}).Number(s)
	return n, err == nil
}

// Number reads a number, with or without thousands separators, a decimal mark and an exponent.
func (c *Conventions) Number(s []byte) (Number, error) {
	if n, ok := Digits(s); ok {
		return Number{Whole: n}, nil
	}
	if c.Decimal != 0 {
		if mark := bytes.IndexByte(s, c.Decimal); mark >= 0 {
			whole, wholeOK := Digits(s[:mark])
			if fraction, ok := fractionOf(s[mark+1:]); ok && wholeOK {
				return Number{whole, fraction}, nil
			}
		}
	}
	s, negative := bytes.CutPrefix(s, []byte("-"))
	if !negative {
		s, negative = bytes.CutPrefix(bytes.TrimPrefix(s, []byte("+")), []byte("−"))
	}
	n, err := c.unsigned(s)
	if negative {
		n = Number{-n.Whole, -n.Fraction}
	}
	return n, err
}

func (c *Conventions) unsigned(s []byte) (Number, error) {
	if bytes.ContainsAny(s, "eE") {
		f, err := strconv.ParseFloat(string(bytes.Replace(s, []byte(","), []byte("."), 1)), 64)
		if err != nil || !(f >= 0 && f < math.MaxInt64) {
			return Number{}, ErrNumber
		}
		whole, fraction := math.Modf(f)
		return Number{int64(whole), fraction}, nil
	}
	var n Number
	whole, decimal := s, byte(0)
	if last := bytes.LastIndexAny(s, ".,"); last >= 0 {
		mark := s[last]
		_, leading := Digits(s[:last])
		_, trailing := Digits(s[last+1:])
		either := leading && trailing && last <= 3 && s[0] != '0' && len(s)-last == 4
		switch {
		case either && c.Decimal == 0:
			return n, ErrDecimal
		case either && c.Decimal != mark, bytes.IndexByte(s, mark) < last:
			decimal = OtherMark(mark)
		default:
			var ok bool
			if n.Fraction, ok = fractionOf(s[last+1:]); !ok && (last == 0 || last < len(s)-1) {
				return n, ErrNumber
			}
			whole, decimal = s[:last], mark
		}
	}
	if len(whole) > 0 || decimal == 0 {
		var ok bool
		if n.Whole, ok = grouped(whole); !ok || bytes.IndexByte(whole, decimal) >= 0 {
			return n, ErrNumber
		}
	}
	if c.Decimal == 0 {
		c.Decimal = decimal
	}
	return n, nil
}

// OtherMark returns the comma for the point, and the point for the comma.
func OtherMark(mark byte) byte { return '.' + ',' - mark }

func fractionOf(digits []byte) (float64, bool) {
	n, scale := int64(0), int64(1)
	for i, c := range digits {
		if c -= '0'; c > 9 {
			return 0, false
		}
		if i < 15 {
			n, scale = n*10+int64(c), scale*10
		}
	}
	return float64(n) / float64(scale), len(digits) > 0
}

// grouped reads digits in groups of three. Groups before the last may have two, as in India.
func grouped(s []byte) (n int64, ok bool) {
	run, groups := 0, 0
	for _, r := range string(s) {
		switch r {
		case '.', ',', ' ', '\'', '_', '’', '\u00a0', '\u2009', '\u202f':
			if run == 0 || run > 3 || groups > 0 && run < 2 {
				return 0, false
			}
			run, groups = 0, groups+1
		default:
			if r < '0' || r > '9' || n > (math.MaxInt64-9)/10 {
				return 0, false
			}
			n, run = n*10+int64(r-'0'), run+1
		}
	}
	return n, run > 0 && (groups == 0 || run == 3)
}

// Unit is a unit of time, in nanoseconds.
type Unit int64

// The units that traces count in.
const (
	Nanoseconds  Unit = 1
	Microseconds      = 1000 * Nanoseconds
	Milliseconds      = 1000 * Microseconds
	Seconds           = 1000 * Milliseconds
	Days              = 86400 * Seconds
)

// maxMicros is the start of the year 10000.
const maxMicros = 253402300800_000000

// Micros converts a count of units to microseconds. It fails beyond the year 9999.
func (n Number) Micros(unit Unit) (micros int64, ok bool) {
	if unit == Nanoseconds {
		return n.Whole / 1000, true
	}
	each := int64(unit / Microseconds)
	if math.Abs(float64(n.Whole))*float64(each) >= maxMicros {
		return 0, false
	}
	return n.Whole*each + int64(math.Round(n.Fraction*float64(each))), true
}

// EpochUnit is the unit in which a count since 1970 falls between 1973 and 5138.
// Smaller counts are seconds.
func (n Number) EpochUnit() Unit {
	unit := Seconds
	for rest := n.Whole; rest >= 1e11 && unit > Nanoseconds; rest /= 1000 {
		unit /= 1000
	}
	return unit
}
