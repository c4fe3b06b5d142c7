package main

import (
	"bytes"
	"testing"
)

func TestNearSegmentsAreJoinedWithZerosAndFarOnesKeptApart(t *testing.T) {
	// Each is: active, i32.const, the address, end, the length, the bytes. They are at 14, 10 and 16,384.
	near, first, far := "\x00\x41\x0e\x0b\x01c", "\x00\x41\x0a\x0b\x02ab", "\x00\x41\x80\x80\x01\x0b\x01z"
	want := "\x02" + "\x00\x41\x0a\x0b\x05ab\x00\x00c" + far
	if got := joinData([]byte("\x03" + near + first + far)); !bytes.Equal(got, []byte(want)) {
		t.Errorf("got %q, want %q", got, want)
	}
	for name, section := range map[string]string{"overlapping": "\x02" + first + first, "cut short": "\x02" + first, "passive": "\x01\x01\x01a"} {
		if got := joinData([]byte(section)); got != nil {
			t.Errorf("%s segments gave %q", name, got)
		}
	}
}
