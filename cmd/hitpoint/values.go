package main

import (
	"fmt"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// commaList is a flag that takes values with commas between them, and may be repeated.
// kong's own lists would take the -3 of "--size -3" for a flag.
type commaList []string

func (l *commaList) UnmarshalText(text []byte) error {
	for value := range strings.SplitSeq(string(text), ",") {
		*l = append(*l, strings.TrimSpace(value))
	}
	return nil
}

// moment is a flag that takes a UTC date or an RFC 3339 time.
type moment struct {
	// micros counts from the epoch. It is nil if the flag was not given.
	micros *int64
}

func (m *moment) UnmarshalText(text []byte) error {
	micros, err := traces.ParseTime(string(text))
	m.micros = &micros
	return err
}

// byteCount is a flag that takes bytes, as in 0, 512 or 4GiB.
type byteCount int64

func (b *byteCount) UnmarshalText(text []byte) error {
	if string(text) == "0" {
		*b = 0
		return nil
	}
	size, err := sim.ParseSize(string(text))
	if err != nil || strings.Contains(string(text), "%") {
		return fmt.Errorf("%q is not a number of bytes such as 0, 512 or 4GiB", text)
	}
	*b = byteCount(size.Bytes(0))
	return nil
}
