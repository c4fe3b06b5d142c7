package traces

import (
	"bytes"
	"cmp"
	"errors"
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
	"github.com/hitpoint-cache/hitpoint/traces/internal/jsonscan"
)

const (
	// batchSize is the number of requests whose objects are looked up together, so that the
	// processor waits for many cache lines at once.
	batchSize = 256
	maxFaults = 5
	// notDownloaded marks a delay that has to be replaced. The other bits hold up to 35 minutes.
	notDownloaded = 1 << 31
)

// builder turns records into a trace.
type builder struct {
	options Options
	report  *Report
	// err ends the reading. A format looks at it between records.
	err error
	// finished is set by a format whose files are whole traces, with objects already numbered.
	// That format counts its own records and skips, and sets report.Has.
	finished *sim.Trace

	trace   *sim.Trace
	objects *objectTable
	// otherSizes counts the records whose size differs from their object's first.
	otherSizes map[sizeVote]uint32
	clients    map[string]uint32
	types      map[string]cache.Type
	nameBytes  int64

	batch []pending
	// urls holds the batch's URLs end to end.
	urls []byte
	// ready holds the batch once its objects are known.
	ready struct {
		objects      [batchSize]cache.ID
		times, sizes [batchSize]int64
	}
	// warmth takes what is loaded only to bring it into the processor's cache.
	warmth uint64

	timed, untimed, unordered, delayed bool
	latest                             int64
	// loggedBytes is the sum of the requests' sizes, unless wobbly says that some have yet to be settled.
	loggedBytes int64
	wobbly      bool
}

// pending is a request whose object has not been looked up yet.
type pending struct {
	hash          uint64
	time, size    int64
	client, delay uint32
	// urlEnd is where the URL ends in builder.urls.
	urlEnd uint32
	typed  bool
	kind   cache.Type
}

type sizeVote struct {
	id   cache.ID
	size int64
}

func newBuilder(options Options) *builder {
	options.MaxRequests = min(cmp.Or(options.MaxRequests, math.MaxInt32), math.MaxInt32)
	options.MaxMemory = cmp.Or(options.MaxMemory, math.MaxInt64)
	return &builder{
		options:    options,
		report:     &Report{Skipped: map[Reason]int64{}},
		trace:      &sim.Trace{},
		objects:    newObjectTable(),
		otherSizes: map[sizeVote]uint32{},
		clients:    map[string]uint32{},
		types:      map[string]cache.Type{},
		batch:      make([]pending, 0, batchSize),
		latest:     math.MinInt64,
	}
}

// records is the number of records so far.
func (b *builder) records() int64 { return b.report.Records + int64(len(b.batch)) }

func (b *builder) skip(reason Reason) {
	b.report.Records++
	b.report.Skipped[reason]++
}

// reject counts the record at in.Line as malformed.
func (b *builder) reject(in *input, cause error) {
	if b.skip(Malformed); len(b.report.Faults) < maxFaults {
		b.report.Faults = append(b.report.Faults, Fault{in.name, in.Line, cause.Error()})
	}
}

var (
	errNoURL    = errors.New("the record has no URL")
	errWildTime = errors.New("the time is not in the years 1900 to 9999")
	errLongURL  = errors.New("the URL is longer than the limit of 1 MiB")
	errNoTimes  = errors.New("the file has no times, so --from and --to cannot choose from it")
	errSomeTime = errors.New("some records have times and others have none, so they cannot be put in one order")
)

// take adds a record that was parsed without an error. Otherwise it rejects the record or, if the
// error concerns the whole file, ends the reading.
func (b *builder) take(in *input, r *record, err error) {
	switch {
	case err == nil:
		b.add(in, r)
	case err == jsonscan.ErrDeep, errors.As(err, new(*ChoiceError)):
		b.err = err
	case isUndecided(err):
		b.err = askAbout(err)
	case err != errNoRecord:
		b.reject(in, err)
	}
}

// add counts the record at in.Line, and keeps it if it is a request.
func (b *builder) add(in *input, r *record) {
	// Spaces at the end stay: to a browser's cache, a link that ends in one is another URL.
	url := skipSpaces(r.url)
	if len(url) == 0 {
		b.reject(in, errNoURL)
		return
	}
	if len(url) > jsonscan.MaxText && !bytes.HasPrefix(url, []byte("data:")) {
		b.reject(in, errLongURL)
		return
	}
	if r.time < minTime || r.time >= maxTime {
		b.reject(in, errWildTime)
		return
	}
	start := len(b.urls)
	var web bool
	b.urls, web = appendURL(b.urls, url)
	r.url = b.urls[start:]
	b.noteTime(r.hasTime)
	if reason := b.options.skipReason(r, web); reason != "" {
		b.urls = b.urls[:start]
		b.skip(reason)
		return
	}

	if r.warning != "" {
		b.report.warn(r.warning)
	}
	p := pending{hash: b.objects.hashURL(r.url), urlEnd: uint32(len(b.urls)), time: r.time, client: b.client(r.client)}
	if r.status != 304 {
		p.size = r.size
	}
	if r.hasDelay {
		b.noteDelay()
		p.delay = uint32(min(r.delay, notDownloaded-1))
	}
	if b.delayed && (!r.hasDelay || p.size == 0 || r.cached) {
		p.delay |= notDownloaded
	}
	if len(r.mime) > 0 && !isBlank(r.mime) {
		p.kind, p.typed = b.typeOf(r.mime), true
	}
	if b.batch = append(b.batch, p); len(b.batch) == batchSize || len(b.urls) > urlBlock {
		b.flush()
	}
}

func (b *builder) noteTime(hasTime bool) {
	b.timed, b.untimed = b.timed || hasTime, b.untimed || !hasTime
	if b.untimed && b.timed {
		b.err = errSomeTime
	} else if b.untimed && (b.options.From != nil || b.options.To != nil) {
		b.err = errNoTimes
	}
}

// noteDelay marks the requests before the first delay as having none. Until then they take no memory.
func (b *builder) noteDelay() {
	if !b.delayed {
		b.delayed = true
		for range b.trace.Len() + len(b.batch) {
			b.trace.Delay.Append(notDownloaded)
		}
	}
}

func (b *builder) client(name []byte) uint32 {
	if isBlank(name) {
		name = nil
	}
	id, known := b.clients[string(name)]
	if !known {
		id = uint32(len(b.trace.Clients))
		b.trace.Clients = append(b.trace.Clients, string(name))
		b.clients[b.trace.Clients[id]] = id
		b.nameBytes += int64(len(name))
	}
	return id
}

func (b *builder) typeOf(mime []byte) cache.Type {
	kind, known := b.types[string(mime)]
	if !known {
		if kind = resource.TypeOf(string(mime), ""); len(b.types) < 1000 && len(mime) < 200 {
			b.types[string(mime)] = kind
		}
	}
	return kind
}

// flush moves the batch into the trace.
func (b *builder) flush() {
	b.warm()
	t, urlStart := b.trace, uint32(0)
	for i := range b.batch {
		p := &b.batch[i]
		id, o := b.objects.find(p.hash, b.urls[urlStart:p.urlEnd], 0)
		urlStart = p.urlEnd
		if b.vote(id, o, p.size); p.typed && !o.typed {
			o.kind, o.typed = p.kind, true
		}
		b.ready.objects[i], b.ready.times[i], b.ready.sizes[i] = id, p.time, p.size
		if p.client != 0 {
			setLast(&t.Client, t.Len()+i+1, p.client)
		}
		if p.delay != 0 {
			setLast(&t.Delay, t.Len()+i+1, p.delay)
		}
	}
	b.commit(len(b.batch))
	b.batch, b.urls = b.batch[:0], b.urls[:0]
}

// vote counts a record's word for its object's size.
func (b *builder) vote(id cache.ID, o *object, size int64) {
	switch {
	case size == 0:
		b.wobbly = true
	case size == o.size || o.size == 0:
		o.size = size
		o.votes++
	default:
		b.wobbly = true
		b.otherSizes[sizeVote{id, size}]++
	}
}

// commit appends the first n of the ready requests to the trace, and checks the limits.
func (b *builder) commit(n int) {
	t, latest, sum := b.trace, b.latest, b.loggedBytes
	for i, time := range b.ready.times[:n] {
		if time < latest {
			b.unordered = true
		}
		latest, sum = time, sum+b.ready.sizes[i]
	}
	b.latest, b.loggedBytes, b.wobbly = latest, sum, b.wobbly || sum > maxBytes
	t.Object.Extend(b.ready.objects[:n])
	t.Time.Extend(b.ready.times[:n])
	if b.options.Sizes == "changing" {
		t.Size.Extend(b.ready.sizes[:n])
	}
	b.report.Records += int64(n)
	if requests := int64(t.Len()); requests > b.options.MaxRequests || b.memory() > b.options.MaxMemory {
		b.err = &TooLargeError{min(requests, b.options.MaxRequests)}
	}
}

// warm loads the batch's slots, objects and URLs, each in a loop whose loads do not wait for one another.
func (b *builder) warm() {
	var ids [batchSize]cache.ID
	var keys [batchSize]uint64
	objects, sum := b.objects, uint64(0)
	for i := range b.batch {
		ids[i] = objects.guess(b.batch[i].hash)
	}
	for i := range b.batch {
		o := objects.at(ids[i])
		if sum += o.key + uint64(o.votes); !o.numbered {
			keys[i] = o.key
		}
	}
	for _, key := range keys[:len(b.batch)] {
		if key != 0 {
			sum += uint64(objects.urls.at(key)[0])
		}
	}
	b.warmth = sum
}

// setLast makes value the last of n in a column that has been left short while its values were 0.
func setLast(column *sim.Column[uint32], n int, value uint32) {
	for column.Len() < n-1 {
		column.Append(0)
	}
	column.Append(value)
}

// memory estimates the bytes that it takes to finish the trace and replay it once.
func (b *builder) memory() int64 {
	t := b.trace
	perRequest := 12*t.Len() + 4*t.Client.Len() + 4*t.Delay.Len() + 8*t.Size.Len()
	if b.unordered {
		perRequest += 16 * t.Len()
	}
	return int64(perRequest) + 128*int64(b.objects.count) + b.objects.urls.bytes +
		96*int64(len(b.clients)) + b.nameBytes + 48*int64(len(b.otherSizes))
}
