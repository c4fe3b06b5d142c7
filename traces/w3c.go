package traces

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// w3cFormat is the W3C Extended Log Format of IIS and CloudFront. Each #Fields line says what the
// rows below it hold.
var w3cFormat = format{"w3c", fitW3C, func(in *input, b *builder) error { return readLines(in, b, new(w3cParser).parse) }}

func fitW3C(in *input) float64 {
	for _, line := range in.sample {
		if _, ok := directive(line, "#Fields:"); ok {
			return 1
		}
	}
	return 0
}

func directive(line []byte, name string) (value []byte, ok bool) {
	if len(line) < len(name) || !bytes.EqualFold(line[:len(name)], []byte(name)) {
		return nil, false
	}
	return bytes.TrimSpace(line[len(name):]), true
}

type w3cField int

const (
	w3cDate w3cField = iota
	w3cTime
	w3cClient
	w3cMethod
	w3cScheme
	w3cPort
	w3cHost
	w3cPath
	w3cQuery
	w3cStatus
	w3cSize
	w3cDelay
	w3cType
	w3cCacheControl
	w3cEdgeResult
	w3cFields
)

// w3cNames has the names of each field. Of two in one file, the earlier counts.
var w3cNames = [w3cFields]string{
	w3cDate:         "date",
	w3cTime:         "time",
	w3cClient:       "c-ip c-dns",
	w3cMethod:       "cs-method",
	w3cScheme:       "cs-protocol cs-uri-scheme",
	w3cPort:         "s-port",
	w3cHost:         "x-host-header cs-host cs(host)",
	w3cPath:         "cs-uri-stem cs-uri-path cs-uri",
	w3cQuery:        "cs-uri-query",
	w3cStatus:       "sc-status",
	w3cSize:         "sc-bytes sc-content-len bytes",
	w3cDelay:        "time-taken",
	w3cType:         "sc-content-type sc(content-type) rs(content-type)",
	w3cCacheControl: "sc(cache-control) rs(cache-control)",
	w3cEdgeResult:   "x-edge-result-type",
}

type w3cParser struct {
	// columns count from 1. A field that the rows lack is at 0.
	columns  [w3cFields]int
	width    int
	splitter splitter
	// day is that of the latest #Date line, for rows that have only a time.
	day, when, url []byte
}

func (p *w3cParser) parse(line []byte, r *record) error {
	if line[0] == '#' {
		p.parseDirective(line)
		return errNoRecord
	}
	cells := p.split(line)
	switch {
	case p.width == 0:
		return errors.New("the row comes before any #Fields line")
	case len(cells) != p.width:
		return fmt.Errorf("the row has %d fields, but #Fields names %d", len(cells), p.width)
	case p.columns[w3cPath] == 0:
		return errors.New("#Fields has neither cs-uri-stem nor cs-uri")
	}
	var v [w3cFields][]byte
	for f, column := range p.columns {
		if column > 0 && !isBlank(cells[column-1]) {
			v[f] = cells[column-1]
		}
	}
	p.url = appendLocation(p.url[:0], v[w3cHost], v[w3cPath], string(v[w3cScheme]) == "https" || string(v[w3cPort]) == "443")
	if v[w3cPath] != nil && v[w3cQuery] != nil && bytes.IndexByte(p.url, '?') < 0 {
		p.url = append(append(p.url, '?'), bytes.TrimPrefix(v[w3cQuery], []byte("?"))...)
	}
	r.url, r.client, r.method, r.mime = p.url, v[w3cClient], v[w3cMethod], v[w3cType]
	r.parseCacheControl(v[w3cCacheControl])

	var statusErr error
	if p.columns[w3cStatus] > 0 {
		statusErr = r.parseStatus(v[w3cStatus])
	}
	r.cached = bytes.HasSuffix(v[w3cEdgeResult], []byte("Hit"))
	// The standard and CloudFront count seconds. IIS counts milliseconds, and so writes no fraction.
	unit := spelling.Milliseconds
	if p.columns[w3cEdgeResult] > 0 || bytes.ContainsAny(v[w3cDelay], ".,") {
		unit = spelling.Seconds
	}
	return cmp.Or(p.parseTime(v[w3cDate], v[w3cTime], r), statusErr, r.parseSize(v[w3cSize]), r.parseDelay(v[w3cDelay], unit))
}

func (p *w3cParser) parseDirective(line []byte) {
	if value, ok := directive(line, "#Date:"); ok {
		day, _ := word(value)
		p.day = append(p.day[:0], day...)
	} else if value, ok := directive(line, "#Fields:"); ok {
		names := strings.Fields(strings.ToLower(string(value)))
		p.columns, p.width = [w3cFields]int{}, len(names)
		for f, known := range w3cNames {
			for name := range strings.FieldsSeq(known) {
				p.columns[f] = cmp.Or(p.columns[f], 1+slices.Index(names, name))
			}
		}
	}
}

// split takes quotes as quotes only if the row fits then, as IIS and CloudFront quote nothing.
func (p *w3cParser) split(line []byte) [][]byte {
	if p.splitter.delimiter = ' '; bytes.IndexByte(bytes.TrimRight(line, "\t"), '\t') >= 0 {
		p.splitter.delimiter = '\t'
	}
	cells, open := p.splitter.split(line)
	if len(cells) > p.width {
		cells = filled(cells)
	}
	if open || len(cells) != p.width {
		return bytes.FieldsFunc(line, func(r rune) bool { return r == rune(p.splitter.delimiter) })
	}
	return cells
}

func (p *w3cParser) parseTime(date, clock []byte, r *record) error {
	if p.columns[w3cDate] == 0 {
		if date = p.day; len(date) == 0 || p.columns[w3cTime] == 0 {
			return nil
		}
	}
	p.when = append(append(append(p.when[:0], date...), ' '), clock...)
	return r.parseTime(p.when)
}
