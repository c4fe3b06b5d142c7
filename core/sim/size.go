package sim

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Size is a cache size as a user writes it: bytes, or a percentage of a trace's unique bytes.
type Size struct {
	amount  float64
	percent bool
}

var sizeUnits = map[string]float64{
	"": 1, "b": 1, "%": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

// ParseSize reads a size such as 4096, 64KiB, 1.5MB or 10%. KiB is 1,024 bytes and KB 1,000.
func ParseSize(text string) (Size, error) {
	fail := func(cause string) (Size, error) {
		return Size{}, errors.New("size " + strconv.Quote(text) + " " + cause + "; write it like 4096, 64KiB, 1MB or 10%")
	}
	trimmed := strings.TrimSpace(text)
	rest := strings.TrimLeft(trimmed, "+-.0123456789")
	number, err := strconv.ParseFloat(trimmed[:len(trimmed)-len(rest)], 64)
	unitName := strings.TrimSpace(rest)
	unit, known := sizeUnits[strings.ToLower(unitName)]
	size := Size{number * unit, unitName == "%"}
	switch {
	case err != nil:
		return fail("is not a number")
	case !known:
		return fail("has the unknown unit " + strconv.Quote(unitName))
	case number <= 0:
		return fail("must be greater than zero")
	case !size.percent && unit == 1 && number != math.Trunc(number), !size.percent && size.amount < 1:
		return fail("is not a whole number of bytes")
	case size.amount > cache.MaxCapacity:
		return fail("is over the limit of 1024TiB")
	}
	return size, nil
}

// Bytes returns the capacity for a trace with the given unique bytes, rounded down, and at least 1.
func (s Size) Bytes(uniqueBytes int64) int64 {
	bytes := s.amount
	if s.percent {
		bytes = s.amount * float64(uniqueBytes) / 100
	}
	// The nudge keeps 4.35KB, which is 4349.999… in binary, at 4350.
	return int64(min(max(1, bytes*(1+0x1p-51)), cache.MaxCapacity))
}
