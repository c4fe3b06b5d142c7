package jsonscan

import (
	"bufio"
	"encoding/json"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

// FuzzAgainstEncodingJSON reads a byte at a time, so that every value lies across refills.
func FuzzAgainstEncodingJSON(f *testing.F) {
	for _, seed := range []string{
		`"a\"\\\/\b\f\n\r\t\u00e9"`, `"\ud83d\ude00 \ud83d x\ude00\ud83d\ud83d\ude00"`, `{"a": [1, -2.5e+3, true, null, {}], "": []}`, `[[], "]"]`, `{"a"`, `"\u12`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := Stream(bufio.NewReaderSize(iotest.OneByteReader(strings.NewReader(text)), 16))
		got := string(s.Text(nil))
		var want any
		if json.Unmarshal([]byte(text), &want) != nil || !utf8.ValidString(text) || s.Err() == ErrDeep {
			return
		}
		if _, more := s.Peek(); more || s.Err() != nil {
			t.Fatalf("more: %v, error: %v", more, s.Err())
		}
		if want, ok := want.(string); ok && got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
