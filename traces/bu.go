package traces

import (
	"bytes"
	"errors"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

var errNotBU = errors.New(`the line is not: machine, seconds, microseconds, "URL", size, delay`)

// newBUParser reads the Boston University Mosaic traces: machine, seconds, microseconds, URL,
// size and delay. A hit in the browser's own cache ends in "0 0.0".
//
//	cs9 785526142 920156 "http://a.example/" 2009 0.51
func newBUParser(in *input) lineParser {
	user := buUser(in.name)
	return func(line []byte, r *record) error {
		machine, rest := word(line)
		secondsText, rest := word(rest)
		microsText, rest := word(rest)
		seconds, secondsOK := spelling.Digits(secondsText)
		micros, microsOK := spelling.Digits(microsText)
		end := bytes.LastIndexByte(rest, '"')
		if !secondsOK || !microsOK || seconds >= 1e11 || micros >= cache.Second || end < 1 || rest[0] != '"' {
			return errNotBU
		}
		size, after := word(skipSpaces(rest[end+1:]))
		delay, _ := word(after)
		if len(delay) == 0 {
			return errNotBU
		}
		r.url, r.client, r.time, r.hasTime = rest[1:end], user, seconds*cache.Second+micros, true
		if user == nil {
			r.client = machine
		}
		if err := r.parseSize(size); err != nil {
			return err
		}
		return r.parseDelay(delay, spelling.Seconds)
	}
}

// buUser returns "user8" for a session's file such as con8.cs9.785526125, and otherwise nil.
func buUser(name string) []byte {
	parts := strings.Split(name[strings.LastIndexAny(name, `/\`)+1:], ".")
	number, ok := strings.CutPrefix(parts[0], "con")
	if _, digits := spelling.Digits([]byte(number)); !ok || !digits || len(parts) < 3 {
		return nil
	}
	return []byte("user" + number)
}
