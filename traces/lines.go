package traces

import (
	"bytes"
	"errors"
)

// lineParser fills in an empty record from a line, or says what is wrong with it.
type lineParser func(line []byte, r *record) error

// errNoRecord is what a lineParser returns for a line that is not meant to be a record.
var errNoRecord = errors.New("not a record")

// lineFormat makes a format of one record a line. Each file gets a parser of its own, which may keep state.
func lineFormat(name string, newParser func(in *input) lineParser) format {
	return format{
		name: name,
		fit:  func(in *input) float64 { return fitLines(in, newParser(in)) },
		read: func(in *input, b *builder) error { return readLines(in, b, newParser(in)) },
	}
}

// fitLines is the share of a file's first lines that parse.
func fitLines(in *input, parse lineParser) float64 {
	var good, records float64
	for _, line := range in.sample {
		switch err := parse(line, new(record)); {
		case err == nil, isUndecided(err):
			good++
		case line[0] == '#':
			continue
		case err == errNoRecord:
			good += 0.5
		}
		records++
	}
	return good / max(1, records)
}

// readLines gives each line to a parser. One that fails and starts with # is a comment.
func readLines(in *input, b *builder, parse lineParser) error {
	var r record
	for stated := in.options.conventions(); b.err == nil; {
		line, ok := in.Next()
		if !ok {
			break
		}
		r = record{stated: stated}
		if err := parse(line, &r); err == nil || line[0] != '#' {
			b.take(in, &r, err)
		}
	}
	return in.Err()
}

// word returns the text up to the first space or tab, and what follows the spaces after it.
func word(s []byte) (first, rest []byte) {
	end := 0
	for end < len(s) && s[end] != ' ' && s[end] != '\t' {
		end++
	}
	return s[:end], skipSpaces(s[end:])
}

func skipSpaces(s []byte) []byte {
	for len(s) > 0 && (s[0] == ' ' || s[0] == '\t') {
		s = s[1:]
	}
	return s
}

// appendLocation appends the URL of a path on a host. The scheme is http unless secure is set or
// the port is 443. Without a host, or with a target that is already a URL, it appends the target.
func appendLocation(to, host, target []byte, secure bool) []byte {
	if isBlank(host) || len(target) == 0 || target[0] != '/' {
		return append(to, target...)
	}
	if to = append(to, "http"...); secure || bytes.HasSuffix(host, []byte(":443")) {
		to = append(to, 's')
	}
	return append(append(append(to, "://"...), host...), target...)
}
