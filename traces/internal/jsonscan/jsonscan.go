// Package jsonscan walks through JSON and holds only what it is asked for. encoding/json cannot
// serve: it keeps a whole string in memory even to skip it, and a HAR's bodies are such strings.
package jsonscan

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	// MaxDepth is the most arrays and objects that may lie within one another.
	MaxDepth = 200
	// MaxText is the length of the longest value that Text returns whole.
	MaxText = 1 << 20
)

// The errors of JSON that is well formed as far as it goes.
var (
	ErrDeep   = errors.New("the JSON is nested deeper than the limit of 200")
	ErrCutOff = errors.New("the JSON is cut off")
)

// Scanner reads values in order. After an error it reads nothing more, so that a caller need only
// look at Err in the end.
type Scanner struct {
	// Line is the number of the line that has been reached.
	Line int

	rest   []byte
	source *bufio.Reader
	// taken is the number of bytes that rest began with, and that source still holds.
	taken int
	depth int
	// values counts the values begun, which shows whether a visitor read its own.
	values int
	key    []byte
	err    error
}

// Reset turns to JSON that is in memory.
func (s *Scanner) Reset(json []byte) { *s = Scanner{Line: 1, rest: json, key: s.key} }

// Stream returns a scanner that reads as it goes.
func Stream(source *bufio.Reader) *Scanner { return &Scanner{Line: 1, source: source} }

// Err returns the first error.
func (s *Scanner) Err() error { return s.err }

// Stop ends the scan with an error of the caller's, unless that is nil.
func (s *Scanner) Stop(err error) {
	if s.err == nil && err != nil {
		s.err, s.rest, s.source = err, nil, nil
	}
}

// fill reports whether there is more to read.
func (s *Scanner) fill() bool {
	if len(s.rest) == 0 && s.source != nil {
		s.source.Discard(s.taken)
		if _, err := s.source.Peek(1); err != io.EOF {
			s.Stop(err)
		}
		if s.err == nil {
			s.rest, _ = s.source.Peek(s.source.Buffered())
			s.taken = len(s.rest)
		}
	}
	return len(s.rest) > 0
}

// Peek returns the first byte of what comes next, spaces aside. At the end ok is false.
func (s *Scanner) Peek() (c byte, ok bool) {
	for len(s.rest) > 0 || s.fill() {
		if c = s.rest[0]; c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c, true
		} else if c == '\n' {
			s.Line++
		}
		s.rest = s.rest[1:]
	}
	return 0, false
}

// At reports whether what comes next starts with a byte.
func (s *Scanner) At(first byte) bool {
	c, _ := s.Peek()
	return c == first
}

func (s *Scanner) take(c byte) bool {
	found := s.At(c)
	if found {
		s.rest = s.rest[1:]
	}
	return found
}

// missing stops the scan where something else was due.
func (s *Scanner) missing(due string) {
	if _, ok := s.Peek(); ok {
		s.Stop(fmt.Errorf("the JSON has %q where %s should be", s.rest[:min(len(s.rest), 12)], due))
	}
	s.Stop(ErrCutOff)
}

// Members calls visit with the key of each member of the next value, if that is an object.
// visit may read the member's value, after which the key is no longer valid.
func (s *Scanner) Members(visit func(key []byte)) {
	s.each('{', '}', func() {
		if !s.take('"') {
			s.missing("a key")
		}
		if s.key = s.appendString(s.key[:0], 256); !s.take(':') {
			s.missing("a colon")
			return
		}
		visit(s.key)
	})
}

// Elements calls visit at each element of the next value, if that is an array. visit may read it.
func (s *Scanner) Elements(visit func()) { s.each('[', ']', visit) }

func (s *Scanner) each(open, end byte, visit func()) {
	if !s.take(open) {
		s.Skip()
		return
	}
	if s.values, s.depth = s.values+1, s.depth+1; s.depth > MaxDepth {
		s.Stop(ErrDeep)
	}
	for more := !s.take(end); more && s.err == nil; {
		before := s.values
		if visit(); s.values == before {
			s.Skip()
		}
		if more = s.take(','); !more && !s.take(end) {
			s.missing("a comma or " + string(end))
		}
	}
	s.depth--
}

// Skip passes over the next value.
func (s *Scanner) Skip() { s.appendValue(nil, 0) }

// Text appends the next value to a buffer: a string decoded, and a number or a literal as it is
// written. Of a longer one it appends MaxText+1 bytes, and of null, an array or an object nothing.
func (s *Scanner) Text(to []byte) []byte { return s.appendValue(to, len(to)+MaxText+1) }

func (s *Scanner) appendValue(to []byte, limit int) []byte {
	switch c, _ := s.Peek(); {
	case c == '{':
		s.Members(func([]byte) {})
	case c == '[':
		s.Elements(func() {})
	case s.take('"'):
		s.values++
		return s.appendString(to, limit)
	case c-'0' <= 9 || strings.IndexByte("-tfn", c) >= 0:
		s.values++
		if c == 'n' {
			limit = 0
		}
		for s.fill() && isLiteral(s.rest[0]) {
			to, s.rest = appendUpTo(to, s.rest[:1], limit), s.rest[1:]
		}
	default:
		s.missing("a value")
	}
	return to
}

func isLiteral(c byte) bool {
	return c-'0' <= 9 || (c|0x20)-'a' < 26 || c == '.' || c == '-' || c == '+'
}

func appendUpTo(to, text []byte, limit int) []byte {
	return append(to, text[:max(0, min(len(text), limit-len(to)))]...)
}

// appendString reads what follows an opening quote.
func (s *Scanner) appendString(to []byte, limit int) []byte {
	var high rune // the escape just before, which may be the first of a surrogate pair
	for s.fill() {
		rest := s.rest
		n := plainRun(rest)
		if to, s.rest = appendUpTo(to, rest[:n], limit), rest[min(n+1, len(rest)):]; n > 0 {
			high = 0
		}
		if n == len(rest) {
			continue
		} else if rest[n] == '"' {
			return to
		}
		if r := s.escape(); len(to) < limit {
			if pair := utf16.DecodeRune(high, r); pair != utf8.RuneError {
				to, r = to[:len(to)-utf8.RuneLen(utf8.RuneError)], pair
			}
			to, high = utf8.AppendRune(to, r), r
		}
	}
	s.Stop(ErrCutOff)
	return to
}

// plainRun is the number of bytes before the first quote or backslash. It looks in short windows,
// so that a string full of escapes is not searched to its end for each of them.
func plainRun(text []byte) (n int) {
	for window := range slices.Chunk(text, 256) {
		whole := len(window)
		for _, c := range [...]byte{'"', '\\'} {
			if i := bytes.IndexByte(window, c); i >= 0 {
				window = window[:i]
			}
		}
		if n += len(window); len(window) < whole {
			break
		}
	}
	return n
}

// escape reads what follows a backslash. \x is not JSON, but nginx writes it by default.
func (s *Scanner) escape() rune {
	next := func() (c byte) {
		if s.fill() {
			c, s.rest = s.rest[0], s.rest[1:]
		} else {
			s.Stop(ErrCutOff)
		}
		return c
	}
	c := next()
	if i := strings.IndexByte(`"\/bfnrt`, c); i >= 0 {
		return rune("\"\\/\b\f\n\r\t"[i])
	}
	digits := make([]byte, 0, 4)
	for c == 'u' && len(digits) < 4 || c == 'x' && len(digits) < 2 {
		digits = append(digits, next())
	}
	code, err := strconv.ParseUint(string(digits), 16, 16)
	if err != nil {
		s.Stop(fmt.Errorf("the JSON has the unknown escape %q", `\`+string(c)+string(digits)))
	}
	return rune(code)
}
