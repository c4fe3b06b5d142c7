package traces

import (
	"bytes"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// newEPAParser reads the format of the EPA-HTTP trace, whose times are day:hour:minute:second.
//
//	a.example [30:09:36:04] "GET /x HTTP/1.0" 200 512
func newEPAParser(*input) lineParser { return new(epaParser).parse }

// epaMonth is the month of the published trace, which its lines do not name.
var epaMonth = time.Date(1995, time.August, 1, 0, 0, 0, 0, time.UTC).UnixMicro()

type epaParser struct {
	// latest is the latest day so far, and passed the number of days in the months before it.
	latest, passed int64
}

func (p *epaParser) parse(line []byte, r *record) error {
	who, when, rest, ok := cutAtTime(line)
	if !ok {
		return errNoBrackets
	}
	var parts [4]int64
	text := when
	for i, limit := range [...]int64{31, 23, 59, 60} {
		var part []byte
		part, text, _ = bytes.Cut(text, []byte(":"))
		if parts[i], ok = spelling.Digits(part); !ok || parts[i] > limit || parts[0] == 0 || i == 3 && len(text) > 0 {
			return badField("time", when, spelling.ErrDate)
		}
	}
	size, err := r.parseExchange(rest)
	if err != nil {
		return err
	}
	r.client, _ = word(skipSpaces(who))
	r.time = epaMonth + p.day(parts[0])*cache.Day + parts[1]*cache.Hour + parts[2]*cache.Minute + parts[3]*cache.Second
	r.hasTime = true
	return r.parseSize(size)
}

// day counts days from the first of the log's first month. A fall from the 28th or later to the
// 1st is a new month, and a late line of the old month may still follow it.
func (p *epaParser) day(ofMonth int64) int64 {
	switch {
	case ofMonth == 1 && p.latest >= 28:
		p.passed, p.latest = p.passed+p.latest, 1
	case ofMonth >= 28 && p.latest == 1 && p.passed > 0:
		return p.passed - 1
	}
	p.latest = max(p.latest, ofMonth)
	return p.passed + ofMonth - 1
}
