package live

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// The script counts time in milliseconds.
const millisecond = cache.Second / 1000

// event is a line of a batch: kind, time, size, delay, plain, MIME type and key, between tabs.
// Batches are stored, so this is part of the format that StateVersion numbers.
type event struct {
	kind, mime, key string
	time, size      int64
	delay           uint32
	plain           bool
}

func parseEvent(line string) (event, error) {
	f := fields{rest: line}
	e := event{kind: f.text(), time: f.number() * millisecond, size: f.number()}
	e.delay = uint32(min(max(0, f.number())*millisecond, math.MaxUint32))
	e.plain, e.mime, e.key = f.number() == 1, f.text(), f.text()
	if f.bad || e.key == "" {
		return e, errors.New("malformed event " + strconv.Quote(line))
	}
	return e, nil
}

// ParseConfig reads the time, scope, policy, budget, overhead and four 32-bit words of the
// secret, between tabs.
func ParseConfig(line string) (config Config, now int64, err error) {
	f := fields{rest: line}
	now = f.number() * millisecond
	config = Config{Scope: f.text(), Policy: f.text(), Budget: f.number(), Overhead: f.number()}
	for i := range config.Secret {
		config.Secret[i] = uint64(f.number())<<32 | uint64(f.number())
	}
	if f.bad {
		err = errors.New("malformed configuration")
	}
	return config, now, err
}

type fields struct {
	rest string
	bad  bool
}

func (f *fields) text() (text string) {
	text, f.rest, _ = strings.Cut(f.rest, "\t")
	return text
}

func (f *fields) number() int64 {
	n, err := strconv.ParseInt(f.text(), 10, 64)
	f.bad = f.bad || err != nil || n < -cache.MaxCapacity || n > cache.MaxCapacity
	return n
}

// jsonText is JSON in the making. Its methods add the commas.
type jsonText []byte

func (j *jsonText) raw(text string) {
	if n := len(*j); n > 0 && !strings.ContainsRune("[{:\n", rune((*j)[n-1])) {
		*j = append(*j, ',')
	}
	*j = append(*j, text...)
}

func (j *jsonText) text(text string) {
	j.raw(`"`)
	for _, b := range []byte(text) {
		if b < ' ' || b == '"' || b == '\\' {
			const hex = "0123456789abcdef"
			*j = append(*j, '\\', 'u', '0', '0', hex[b>>4], hex[b&15])
		} else {
			*j = append(*j, b)
		}
	}
	*j = append(*j, '"')
}

// name starts a member of an object, and returns j for its value.
func (j *jsonText) name(name string) *jsonText {
	j.text(name)
	*j = append(*j, ':')
	return j
}

func (j *jsonText) number(n int64) { j.raw(strconv.FormatInt(n, 10)) }
func (j *jsonText) flag(b bool)    { j.raw(strconv.FormatBool(b)) }

func (j *jsonText) object(members func()) {
	j.raw("{")
	members()
	*j = append(*j, '}')
}

func (j *jsonText) line(members func()) {
	j.object(members)
	*j = append(*j, '\n')
}

func list[T any](j *jsonText, elements []T, write func(T)) {
	j.raw("[")
	for _, element := range elements {
		write(element)
	}
	*j = append(*j, ']')
}
