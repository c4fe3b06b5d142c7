package traces

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// newSquidParser reads Squid's native access log: time, milliseconds, client, result/status, size,
// method, URL, user, peer and type.
//
//	1532418125.337    198 10.0.0.2 TCP_MISS/200 3815 GET http://a.example/x - DIRECT/- text/css
func newSquidParser(*input) lineParser { return parseSquid }

var errNotSquid = errors.New("the line is not: time, duration, client, result/status, size, method, URL")

func parseSquid(line []byte, r *record) error {
	var fields [10][]byte
	for i := range fields {
		fields[i], line = word(line)
	}
	result, status, ok := bytes.Cut(fields[3], []byte("/"))
	if !ok || len(status) != 3 || len(fields[6]) == 0 {
		return errNotSquid
	}
	r.client, r.method, r.url, r.mime = fields[2], fields[5], fields[6], fields[9]
	err := cmp.Or(r.parseTime(fields[0]), r.parseDelay(fields[1], spelling.Milliseconds), r.parseStatus(status), r.parseSize(fields[4]))
	r.cached = bytes.Contains(result, []byte("_HIT")) || bytes.Contains(result, []byte("_UNMODIFIED"))
	if bytes.HasSuffix(r.url, []byte("?")) {
		r.warning = "Squid cut the queries off its URLs, so different objects look like one and hit ratios are too high. " +
			"Log with \"strip_query_terms off\", or leave them out with --filter classic."
	}
	return err
}
