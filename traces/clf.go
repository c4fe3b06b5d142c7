package traces

import (
	"bytes"
	"errors"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// newCLFParser reads the Common Log Format, and the Combined one, whose further fields are passed over:
//
//	[vhost] client ident user [01/Jul/1995:00:00:01 -0400] "GET /x HTTP/1.0" 200 6245
func newCLFParser(*input) lineParser { return new(clfParser).parse }

type clfParser struct {
	clock spelling.LogClock
	url   []byte
}

var (
	errNoBrackets = errors.New(`no [time] followed by a "request"`)
	errNoStatus   = errors.New("no closing quote and status after the request")
	errNoSize     = errors.New("no size after the status; is the line cut off?")
)

func (p *clfParser) parse(line []byte, r *record) (err error) {
	who, when, rest, ok := cutAtTime(line)
	if !ok {
		return errNoBrackets
	}
	if r.time, err = p.clock.Time(when, r.stated); err != nil {
		return badField("time", when, err)
	}
	size, err := r.parseExchange(rest)
	if err != nil {
		return err
	} else if len(size) == 0 {
		return errNoSize
	}
	var host []byte
	if host, r.client = clfParties(who); host != nil {
		p.url = appendLocation(p.url[:0], host, r.url, false)
		r.url = p.url
	}
	r.hasTime = true
	return r.parseSize(size)
}

// cutAtTime splits a line around `[time] "`.
func cutAtTime(line []byte) (before, time, after []byte, ok bool) {
	for end := 0; ; {
		next := bytes.IndexByte(line[end:], ']')
		if next < 0 {
			return nil, nil, nil, false
		}
		end += next + 1
		if after = skipSpaces(line[end:]); len(after) > 0 && after[0] == '"' {
			start := bytes.LastIndexByte(line[:end], '[')
			return line[:max(0, start)], line[start+1 : end-1], after[1:], start >= 0
		}
	}
}

// clfParties finds the client, and the virtual host if there is one, in what precedes the time.
func clfParties(who []byte) (host, client []byte) {
	first, rest := word(skipSpaces(who))
	second, rest := word(rest)
	if string(second) == "-" {
		return nil, first
	}
	// Docker Compose puts "name |" in front, and syslog a header that ends in "name:".
	for _, mark := range [][]byte{[]byte("| "), []byte(": ")} {
		if at := bytes.LastIndex(who, mark); at >= 0 && !bytes.HasSuffix(who[:at], []byte(":")) {
			return clfParties(who[at+len(mark):])
		}
	}
	_, rest = word(rest)
	if forwarded, ok := bytes.CutSuffix(first, []byte(",")); ok || len(rest) == 0 {
		return nil, forwarded
	}
	return first, bytes.TrimSuffix(second, []byte(","))
}

// parseExchange reads `GET /x HTTP/1.0" 200`, and returns the word after that. A request may hold
// spaces and quotes, so it ends at the first quote that a status follows. An escaped quote
// counts only if no other does, as old servers escaped nothing.
func (r *record) parseExchange(s []byte) (size []byte, err error) {
	var request, status []byte
	for end := 0; ; end++ {
		next := bytes.IndexByte(s[end:], '"')
		if next < 0 {
			break
		}
		end += next
		if end+1 == len(s) || s[end+1] != ' ' && s[end+1] != '\t' {
			continue
		}
		code, rest := word(skipSpaces(s[end+1:]))
		if _, ok := spelling.Digits(code); ok && len(code) == 3 || string(code) == "-" {
			request, status = s[:end], code
			if size, _ = word(rest); end == 0 || s[end-1] != '\\' {
				break
			}
		}
	}
	if status == nil {
		return nil, errNoStatus
	}
	r.parseRequestLine(request)
	return size, r.parseStatus(status)
}

// parseRequestLine reads "GET /x HTTP/1.0", with or without the protocol.
func (r *record) parseRequestLine(line []byte) {
	r.method, r.url = word(skipSpaces(line))
	trimmed := bytes.TrimRight(r.url, " ")
	last := bytes.LastIndexByte(trimmed, ' ')
	if version, ok := bytes.CutPrefix(trimmed[last+1:], []byte("HTTP/")); ok && len(version) > 0 && version[0]-'0' <= 9 {
		r.url = r.url[:max(0, last)]
	}
}
