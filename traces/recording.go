package traces

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

// recordingFormat is what a Service Worker's exportTrace gives. docs/storage.md describes it.
var recordingFormat = format{"jsonl", fitRecording, readRecording}

const (
	recordingVersion = 1
	millisecond      = cache.Second / 1000
)

var recordedEvents = map[string]sim.EventKind{
	"removed": sim.Removed, "adopted": sim.Adopted, "resized": sim.Resized, "prefetched": sim.Prefetched,
}

// recordingLine has the members of every kind of line.
type recordingLine struct {
	Hitpoint         *int64
	Policy           string
	Budget, Overhead int64

	State []byte

	Group *int
	Name  string

	Object        int
	URL           *string
	Host, Section int
	Type, Hash    string

	Outcome, Event    string
	Time, Size, Delay int64
}

// fitRecording takes a damaged recording too. The general reader of JSON Lines would misread it.
func fitRecording(in *input) float64 {
	for _, line := range in.sample[:min(5, len(in.sample))] {
		if bytes.Contains(line, []byte(`"hitpoint":`)) && bytes.Contains(line, []byte(`"budget":`)) {
			return 1
		}
	}
	return 0
}

// recordingReader keeps the worker's numbers for objects and groups, as its saved state is in them.
type recordingReader struct {
	*builder
	trace *sim.Trace
	urls  []string
	// resized says that some object has had two sizes.
	resized bool
}

func readRecording(in *input, b *builder) error {
	if b.finished != nil {
		return errors.New("a worker's recording cannot be merged with other files")
	}
	r := &recordingReader{builder: b, urls: make([]string, 1)}
	r.trace = &sim.Trace{Sizes: make([]int64, 1), Facts: make([]cache.Facts, 1), Groups: make([]string, 1), Clients: make([]string, 1)}
	for text, ok := in.Next(); ok; text, ok = in.Next() {
		var line recordingLine
		var err error
		switch {
		case !bytes.ContainsAny(text, "{}"): // blank, or a note that someone has added
		case json.Unmarshal(text, &line) != nil:
			if r.trace.Recording == nil {
				return errors.New("the recording's first line is not as a worker writes it; export it again, and leave it unchanged")
			}
			b.reject(in, errors.New("the line is cut short, or is not one that a worker writes"))
		case line.Hitpoint != nil || r.trace.Recording == nil:
			err = r.begin(&line)
		case line.State != nil:
			r.trace.Recording.State = append(r.trace.Recording.State, line.State...)
		case line.Group != nil || line.URL != nil:
			err = r.declare(&line)
		default:
			if fault := r.happen(&line); fault != nil {
				b.reject(in, fault)
			}
		}
		if err != nil {
			return err
		}
		if n := int64(r.trace.Len()); n > b.options.MaxRequests || 40*n+128*int64(len(r.urls)) > b.options.MaxMemory {
			return &TooLargeError{min(n, b.options.MaxRequests)}
		}
	}
	r.end()
	return in.Err()
}

func (r *recordingReader) begin(line *recordingLine) error {
	switch {
	case r.trace.Recording != nil:
		return errors.New("a second recording starts here; recordings cannot be merged")
	case line.Hitpoint == nil || *line.Hitpoint < recordingVersion:
		return errors.New("the recording does not start with its version")
	case *line.Hitpoint > recordingVersion:
		return fmt.Errorf("the recording has format %d, from a later Hitpoint", *line.Hitpoint)
	case line.Budget < 1 || line.Budget > cache.MaxCapacity || (sim.Options{Overhead: line.Overhead}).Validate() != nil:
		return errors.New("the recording's budget or overhead is out of range")
	}
	r.trace.Recording = &sim.Recording{Policy: line.Policy, Capacity: line.Budget, Overhead: line.Overhead}
	return nil
}

// declare takes in a group or an object. Later lines depend on it, so a fault ends the reading.
func (r *recordingReader) declare(line *recordingLine) error {
	t := r.trace
	if line.Group != nil {
		if *line.Group != len(t.Groups) {
			return fmt.Errorf("group %d stands where group %d should; a line is missing", *line.Group, len(t.Groups))
		}
		t.Groups = append(t.Groups, line.Name)
		return nil
	}
	hash, err := strconv.ParseUint(line.Hash, 16, 64)
	switch {
	case line.Object != len(r.urls):
		return fmt.Errorf("object %d stands where object %d should; a line is missing", line.Object, len(r.urls))
	case min(line.Host, line.Section) < 0 || max(line.Host, line.Section) >= len(t.Groups):
		return fmt.Errorf("object %d is in a group that has not been declared", line.Object)
	case err != nil:
		return fmt.Errorf("the hash %s is not 64 bits in hexadecimal", quote([]byte(line.Hash)))
	}
	facts := cache.Facts{Hash: hash, Host: cache.Group(line.Host), Section: cache.Group(line.Section), Type: resource.TypeOf(line.Type, "")}
	r.urls, t.Sizes, t.Facts = append(r.urls, *line.URL), append(t.Sizes, 0), append(t.Facts, facts)
	return nil
}

// happen takes in a request or an event.
func (r *recordingReader) happen(line *recordingLine) error {
	t := r.trace
	kind, isEvent := recordedEvents[line.Event]
	least, most := int64(0), int64(maxSize)
	if kind == sim.Resized {
		least, most = 1, cache.MaxCapacity
	}
	switch {
	case !isEvent && line.Outcome == "":
		return errors.New("the line is neither a request nor a known event")
	case kind != sim.Resized && (line.Object < 1 || line.Object >= len(r.urls)):
		return fmt.Errorf("object %d has not been declared", line.Object)
	case line.Size < least || line.Size > most || line.Delay < 0 || max(line.Time, -line.Time) > cache.MaxCapacity:
		return errors.New("the size, the delay or the time is out of range")
	}
	request := cache.Request{
		ID: cache.ID(line.Object), Size: line.Size, Time: line.Time * millisecond,
		Delay: uint32(min(line.Delay, math.MaxUint32/millisecond) * millisecond),
	}
	switch {
	case isEvent:
		t.Recording.Events = append(t.Recording.Events, sim.Event{Before: t.Len(), Kind: kind, Request: request})
	case !r.options.inRange(request.Time):
		r.skip(OutOfRange)
	default:
		r.add(request)
	}
	return nil
}

func (r *recordingReader) add(request cache.Request) {
	t := r.trace
	r.report.Records++
	r.resized = r.resized || t.Sizes[request.ID] != request.Size && t.Sizes[request.ID] > 0 || request.Size == 0
	if request.Delay > 0 {
		r.report.Has |= policy.Delays
	}
	// The worker hears of a download when it ends, and its cache, too, lets no time run backwards.
	r.latest = max(r.latest, request.Time)
	t.Sizes[request.ID] = request.Size
	t.Object.Append(request.ID)
	t.Time.Append(r.latest)
	t.Size.Append(request.Size)
	t.Delay.Append(request.Delay)
}

func (r *recordingReader) end() {
	t, urls := r.trace, r.urls
	t.URL = func(id cache.ID) string { return urls[id] }
	if !r.resized {
		t.Size = sim.Column[int64]{}
	}
	if r.report.Has |= policy.Times | policy.Sizes; r.report.Has&policy.Delays == 0 {
		t.Delay = sim.Column[uint32]{}
	}
	if r.report.Skipped[Malformed]+r.report.Skipped[OutOfRange] > 0 {
		t.Recording = nil
		r.report.warn("Part of the recording is left out, so every run starts empty and may not repeat the worker's hits.")
	}
	r.finished = t
}
