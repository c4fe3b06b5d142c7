package traces

import (
	"bytes"
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/traces/internal/jsonscan"
	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
)

// jsonlFormat is a JSON object a line, with the keys that Caddy writes, the names of nginx's
// variables, or csv's headings.
var jsonlFormat = format{"jsonl", fitJSONL, readJSONL}

func fitJSONL(in *input) float64 {
	if startsArray(in.head) {
		return 1
	}
	fit := fitLines(in, newJSONLParser().parse)
	if len(in.sample) > 0 && in.sample[0][0] == '{' && bytes.HasSuffix(in.sample[0], []byte("}")) {
		return max(fit, 0.1) // though no line can be read, their faults say most about the file
	}
	return fit
}

// startsArray reports whether the objects are in an array, as log services export them.
func startsArray(head []byte) bool {
	rest, ok := bytes.CutPrefix(bytes.TrimSpace(head), []byte("["))
	return ok && bytes.HasPrefix(bytes.TrimSpace(rest), []byte("{"))
}

func readJSONL(in *input, b *builder) (err error) {
	p, before := newJSONLParser(), b.records()
	if startsArray(in.head) {
		err = p.readArrays(in, b)
	} else {
		err = readLines(in, b, p.parse)
	}
	if err := cmp.Or(err, b.err); err != nil {
		return err
	}
	if in.Line = 0; p.others && b.records() == before {
		return notTraceError{errOtherJSON}
	} else if p.others {
		b.report.warn("Lines of JSON that are not from an access log were passed over, and are not counted as records.")
	}
	return nil
}

var (
	errOtherJSON = errors.New("the file is JSON, but neither a HAR nor an access log whose records have a key such as url, uri or request")
	errNotJSONL  = errors.New("the line is not a JSON object")
	errNoTime    = errors.New("the record has no time, though earlier ones do")
)

type jsonValue int

const (
	jsonTime jsonValue = iota
	jsonClient
	jsonMethod
	jsonScheme
	jsonHost
	jsonTarget
	jsonRequestLine
	jsonPath
	jsonQuery
	jsonStatus
	jsonSize
	jsonDelay
	jsonDelayMillis
	jsonType
	jsonCacheControl
	jsonCacheStatus
	jsonLogger
	jsonValues
)

type jsonKey struct {
	value jsonValue
	// rank decides between two keys for one value: the higher counts.
	rank int
}

var jsonKeys = func() map[string]jsonKey {
	keys := map[string]jsonKey{}
	for value, names := range [jsonValues]string{
		jsonTime:         "ts msec time_iso8601 timestamp @timestamp time time_local",
		jsonClient:       "client_ip remote_ip remote_addr client ip",
		jsonMethod:       "method request_method",
		jsonScheme:       "scheme",
		jsonHost:         "http_host host server_name vhost",
		jsonTarget:       "request_uri url",
		jsonRequestLine:  "request",
		jsonPath:         "uri path",
		jsonQuery:        "args query_string",
		jsonStatus:       "status status_code",
		jsonSize:         "size body_bytes_sent bytes_sent bytes",
		jsonDelay:        "duration request_time delay",
		jsonDelayMillis:  "duration_ms request_time_ms",
		jsonType:         "Content-Type sent_http_content_type upstream_http_content_type content_type type",
		jsonCacheControl: "Cache-Control sent_http_cache_control upstream_http_cache_control cache_control",
		jsonCacheStatus:  "upstream_cache_status",
		jsonLogger:       "logger",
	} {
		for i, name := range strings.Fields(names) {
			keys[name] = jsonKey{jsonValue(value), 100 - i}
		}
	}
	return keys
}()

type jsonlParser struct {
	scanner    *jsonscan.Scanner
	values     [jsonValues][]byte
	ranks      [jsonValues]int
	spare, url []byte
	secure     bool
	// timed and others say that an earlier line had a time, and that one was no request.
	timed, others bool
}

func newJSONLParser() *jsonlParser { return &jsonlParser{scanner: new(jsonscan.Scanner)} }

func (p *jsonlParser) parse(line []byte, r *record) error {
	start := bytes.IndexByte(line, '{')
	if start < 0 || bytes.IndexByte(line[:start], '"') >= 0 {
		return errNotJSONL
	}
	p.scanner.Reset(line[start:])
	p.scan()
	if _, more := p.scanner.Peek(); more || p.scanner.Err() != nil {
		return cmp.Or(p.scanner.Err(), errNotJSONL)
	}
	return p.interpret(r)
}

func (p *jsonlParser) readArrays(in *input, b *builder) error {
	s, stated := jsonscan.Stream(in.Reader.Reader), in.options.conventions()
	p.scanner = s
	for _, more := s.Peek(); more; _, more = s.Peek() {
		s.Elements(func() {
			s.Peek()
			r := record{stated: stated}
			if in.Line = s.Line; !s.At('{') {
				b.reject(in, errors.New("the element is not a JSON object"))
			} else if p.scan(); s.Err() == nil {
				b.take(in, &r, p.interpret(&r))
			}
			s.Stop(b.err)
		})
	}
	in.Line = s.Line
	return s.Err()
}

func (p *jsonlParser) scan() {
	for i := range p.values {
		p.values[i], p.ranks[i] = p.values[i][:0], 0
	}
	p.secure = false
	p.scanner.Members(p.member)
}

// member reads a member of the line's object, or of the two objects in which Caddy puts its own.
func (p *jsonlParser) member(name []byte) {
	s := p.scanner
	switch key, known := jsonKeys[string(name)]; {
	case s.At('{') && (string(name) == "request" || string(name) == "resp_headers"):
		s.Members(p.member)
	case s.At('{'):
		p.secure = p.secure || string(name) == "tls"
	case known && key.rank > p.ranks[key.value]:
		if p.spare = p.spare[:0]; s.At('[') {
			s.Elements(func() {
				if len(p.spare) <= jsonscan.MaxText {
					p.spare = append(s.Text(p.spare), ',')
				}
			})
			p.spare = bytes.TrimSuffix(p.spare, []byte(","))
		} else {
			p.spare = s.Text(p.spare)
		}
		if !isBlank(p.spare) {
			p.values[key.value], p.spare, p.ranks[key.value] = p.spare, p.values[key.value], key.rank
		}
	}
}

func (p *jsonlParser) interpret(r *record) error {
	v := &p.values
	if r.parseRequestLine(v[jsonRequestLine]); len(v[jsonTarget]) > 0 {
		r.url = v[jsonTarget]
	} else if len(r.url) == 0 {
		if r.url = v[jsonPath]; len(r.url) > 0 && len(v[jsonQuery]) > 0 && bytes.IndexByte(r.url, '?') < 0 {
			r.url = append(append(r.url, '?'), v[jsonQuery]...)
		}
	}
	// Caddy's other loggers mention requests that its access log has too.
	otherLogger := len(v[jsonLogger]) > 0 && !bytes.Contains(v[jsonLogger], []byte("access"))
	if len(r.url) == 0 && len(v[jsonStatus]) == 0 || otherLogger && (len(v[jsonSize]) == 0 || bytes.Contains(v[jsonLogger], []byte("error"))) {
		p.others = true
		return errNoRecord
	}
	p.url = appendLocation(p.url[:0], v[jsonHost], r.url, p.secure || string(v[jsonScheme]) == "https")
	r.url, r.client, r.mime = text.UTF8(p.url), text.UTF8(withoutPort(v[jsonClient])), v[jsonType]
	if len(v[jsonMethod]) > 0 {
		r.method = v[jsonMethod]
	}
	r.parseCacheControl(v[jsonCacheControl])

	var timeErr, statusErr error
	if len(v[jsonTime]) > 0 {
		timeErr = r.parseTime(v[jsonTime])
	} else if p.timed {
		timeErr = errNoTime
	}
	if p.timed = p.timed || r.hasTime; len(v[jsonStatus]) > 0 {
		statusErr = r.parseStatus(v[jsonStatus])
	}
	r.cached = string(v[jsonCacheStatus]) == "HIT"
	return cmp.Or(timeErr, statusErr, r.parseSize(v[jsonSize]), p.parseDelay(r))
}

// parseDelay also reads "1.5ms", which Caddy can be set to write.
func (p *jsonlParser) parseDelay(r *record) error {
	if millis := p.values[jsonDelayMillis]; len(millis) > 0 {
		return r.parseDelay(millis, spelling.Milliseconds)
	}
	err := r.parseDelay(p.values[jsonDelay], spelling.Seconds)
	if err != nil {
		if delay, failed := time.ParseDuration(string(p.values[jsonDelay])); failed == nil && delay >= 0 {
			r.delay, r.hasDelay, err = delay.Microseconds(), true, nil
		}
	}
	return err
}

// withoutPort takes the port off 192.0.2.1:51234 or [2001:db8::1]:51234, as it changes with each connection.
func withoutPort(address []byte) []byte {
	if inner, _, ok := bytes.Cut(address, []byte("]:")); ok {
		return bytes.TrimPrefix(inner, []byte("["))
	}
	if host, port, _ := bytes.Cut(address, []byte(":")); bytes.Count(host, []byte(".")) == 3 {
		if _, ok := spelling.Digits(port); ok {
			return host
		}
	}
	return address
}
