package sim

import (
	"strings"
	"testing"
)

func TestSizesAreReadInTheirUnits(t *testing.T) {
	for text, want := range map[string]int64{
		"4096": 4096, "1B": 1, "64KiB": 65536, " 64 kb ": 64000, "4.35KB": 4350, "1.5MiB": 3 << 19, "2GB": 2e9,
		"1024TiB": 1 << 50, "10%": 99, "250%": 2497, "0.001%": 1,
	} {
		if size, err := ParseSize(text); err != nil || size.Bytes(999) != want {
			t.Errorf("%q is %d, %v; want %d", text, size.Bytes(999), err, want)
		}
	}
}

func TestABadSizeSaysWhatIsWrong(t *testing.T) {
	for text, want := range map[string]string{
		"": "is not a number", "big": "is not a number", "1.2.3": "is not a number",
		"-3": "greater than zero", "0%": "greater than zero", "1.5": "whole number", "0.0001KB": "whole number",
		"64K": `unknown unit "K"`, "1e3": "unknown unit", "1025TiB": "over the limit",
	} {
		if _, err := ParseSize(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
