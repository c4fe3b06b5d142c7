package traces

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/hitpoint-cache/hitpoint/traces/internal/jsonscan"
	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
)

// harFormat is the HTTP Archive, 1.1 and 1.2, that browsers export. It is read as a stream and
// not by lines, so a body may be of any length.
var harFormat = format{"har", fitHAR, readHAR}

func fitHAR(in *input) (fit float64) {
	var s jsonscan.Scanner
	s.Reset(in.head)
	member(&s, "log", func() {
		s.Members(func(key []byte) {
			if string(key) == "entries" || string(key) == "creator" || string(key) == "pages" {
				fit = 1
			}
		})
	})
	return fit
}

// member calls read at the member of the next value that has a name.
func member(s *jsonscan.Scanner, name string, read func()) {
	s.Members(func(key []byte) {
		if string(key) == name {
			read()
		}
	})
}

func readHAR(in *input, b *builder) error {
	s, entries, found := jsonscan.Stream(in.Reader.Reader), 0, false
	var e harEntry
	var r record
	readEntry := func() {
		s.Peek()
		in.Line, entries, r = s.Line, entries+1, record{}
		e.scan(s, &r)
		if err := e.interpret(&r); err != nil {
			b.reject(in, fmt.Errorf("entry %d: %w", entries, err))
		} else {
			b.add(in, &r)
		}
		s.Stop(b.err)
	}
	// Files may have been joined end to end.
	for _, more := s.Peek(); more; _, more = s.Peek() {
		member(s, "log", func() {
			member(s, "entries", func() {
				found = found || s.At('[')
				s.Elements(readEntry)
			})
		})
	}
	if in.Line = s.Line; s.Err() == nil && !found {
		return errors.New("the JSON has no list log.entries, so it is not a HAR")
	}
	return s.Err()
}

// harValue is a value that matters in an entry.
type harValue int

const (
	harStarted harValue = iota
	harTime
	harFromCache
	harFetchType
	harMethod
	harURL
	harStatus
	harBodySize
	harTransferSize
	harContentSize
	harMIME
	harContentLength
	harContentType
	harValues
)

// harKeys says where each value is: by the object that holds it, and its key.
var harKeys = map[string]map[string]harValue{
	"entry":    {"startedDateTime": harStarted, "time": harTime, "_fromCache": harFromCache, "_fetchType": harFetchType},
	"request":  {"method": harMethod, "url": harURL},
	"response": {"status": harStatus, "bodySize": harBodySize, "_transferSize": harTransferSize},
	"content":  {"size": harContentSize, "mimeType": harMIME},
}

// harEntry holds an entry's values as text, in buffers that the next entry uses again.
type harEntry struct {
	values       [harValues][]byte
	name, header []byte
}

func (e *harEntry) scan(s *jsonscan.Scanner, r *record) {
	for i := range e.values {
		e.values[i] = e.values[i][:0]
	}
	e.scanObject(s, "entry", r)
}

func (e *harEntry) scanObject(s *jsonscan.Scanner, object string, r *record) {
	keys := harKeys[object]
	s.Members(func(key []byte) {
		switch v, wanted := keys[string(key)]; {
		case wanted:
			e.values[v] = s.Text(e.values[v][:0])
		case object == "entry" && (string(key) == "request" || string(key) == "response"), object == "response" && string(key) == "content":
			e.scanObject(s, string(key), r)
		case object == "response" && string(key) == "headers":
			s.Elements(func() { e.scanHeader(s, r) })
		}
	})
}

func (e *harEntry) scanHeader(s *jsonscan.Scanner, r *record) {
	e.name, e.header = e.name[:0], e.header[:0]
	s.Members(func(key []byte) {
		if string(key) == "name" {
			e.name = s.Text(e.name[:0])
		} else if string(key) == "value" {
			e.header = s.Text(e.header[:0])
		}
	})
	switch string(appendLower(e.name[:0], e.name)) {
	case "cache-control":
		r.parseCacheControl(e.header)
	case "content-length":
		e.values[harContentLength] = append(e.values[harContentLength][:0], bytes.TrimSpace(e.header)...)
	case "content-type":
		e.values[harContentType] = append(e.values[harContentType][:0], e.header...)
	}
}

func (e *harEntry) interpret(r *record) error {
	v := &e.values
	if len(v[harURL]) == 0 {
		return errNoURL
	}
	r.url, r.method, r.mime = text.UTF8(v[harURL]), v[harMethod], v[harMIME]
	if len(r.mime) == 0 || string(r.mime) == "x-unknown" {
		r.mime = v[harContentType]
	}
	// Playwright gives a request that failed the status -1.
	status := bytes.TrimPrefix(v[harStatus], []byte("-"))
	if err := cmp.Or(r.parseTime(v[harStarted]), r.parseDelay(v[harTime], spelling.Milliseconds), r.parseStatus(status)); err != nil {
		return err
	}
	// A 304 has no body of its own, so only the browser's word for the content counts.
	for _, size := range []harValue{harContentSize, harBodySize, harContentLength} {
		if n, _ := spelling.Plain(v[size]); r.size == 0 && n.Whole > 0 && (r.status != 304 || size == harContentSize) {
			if err := r.parseSize(v[size]); err != nil {
				return err
			}
		}
	}
	// Each browser has its own way to say that the body did not cross the network.
	r.cached = r.status == 304 || r.hasDelay && r.delay == 0 || string(v[harTransferSize]) == "0" || string(v[harBodySize]) == "0" ||
		len(v[harFromCache]) > 0 && string(v[harFromCache]) != "false" || bytes.HasSuffix(v[harFetchType], []byte("Cache"))
	if r.status == 304 && r.size > 0 {
		r.status = 200 // what the page got, and what other browsers write
	}
	return nil
}
