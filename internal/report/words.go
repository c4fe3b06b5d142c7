package report

import (
	"strconv"
	"strings"
)

// Count writes a number that is not negative, with commas between its thousands.
func Count[N int | int64](n N) string {
	text := strconv.FormatInt(int64(n), 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Bytes writes a size to about three figures. It counts in thousands only where that is exact and
// counting in 1,024s is not, so that a size comes back as it was most likely typed.
func Bytes(n int64) string {
	base, units := int64(1024), []string{"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	digits := strings.TrimRight(strconv.FormatInt(n, 10), "0")
	if n >= 1000 && n%100 == 0 && len(digits) <= 3 && (n%1024 != 0 || n%1e6 == 0) {
		base, units = 1000, []string{"B", "KB", "MB", "GB", "TB", "PB", "EB"}
	}
	value := float64(n)
	for ; value >= float64(base); units = units[1:] {
		value /= float64(base)
	}
	text := strconv.FormatFloat(value, 'f', max(0, 3-len(strconv.Itoa(int(value)))), 64)
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text + " " + units[0]
}

// Percent writes a ratio, or a dash for one that the trace cannot give.
func Percent(ratio *float64) string {
	if ratio == nil {
		return "-"
	}
	return strconv.FormatFloat(100**ratio, 'f', 2, 64) + "%"
}

// List joins words as in "a, b and c".
func List(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
