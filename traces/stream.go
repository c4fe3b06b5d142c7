package traces

import (
	"context"
	"iter"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
)

// Request is a request with its names spelt out.
type Request struct {
	cache.Request
	URL, ClientName string
	Type            cache.Type
}

// Stream is a trace that need not be in memory: one to be written, or one being generated.
type Stream struct {
	// Requests yields the same requests, in order of time, each time it is run.
	// A request is valid until the next.
	Requests iter.Seq[*Request]
	// Has says which of times, sizes and delays mean something.
	Has policy.Need
}

// StreamOf returns the requests of a trace. has comes from the trace's Report.
func StreamOf(t *sim.Trace, has policy.Need) Stream {
	return Stream{Has: has, Requests: func(yield func(*Request) bool) {
		var r Request
		for i := range t.Len() {
			r.Request = t.Request(i)
			r.URL, r.Type = t.URL(r.ID), t.Facts[r.ID].Type
			if int(r.Client) < len(t.Clients) {
				r.ClientName = t.Clients[r.Client]
			}
			if !yield(&r) {
				return
			}
		}
	}}
}

// Anonymized is StreamOf with numbers for names: clients, hosts, sections and objects are each
// numbered as they first appear, so the names cannot be worked out from the numbers.
// Objects share a host, section or type exactly where they did before.
func Anonymized(t *sim.Trace, has policy.Need) Stream {
	return Stream{Has: has, Requests: func(yield func(*Request) bool) {
		var objects, clients, hosts, sections numbering
		var r Request
		for i := range t.Len() {
			r.Request = t.Request(i)
			facts := t.Facts[r.ID]
			r.URL = "http://h" + hosts.of(uint32(facts.Host)) + ".example/s" + sections.of(uint32(facts.Section)) + "/o" + objects.of(uint32(r.ID))
			r.ClientName, r.Type = "c"+clients.of(r.Client), facts.Type
			if !yield(&r) {
				return
			}
		}
	}}
}

// numbering numbers things from 1, in the order in which it is asked for them.
type numbering struct {
	numbers []uint32
	count   uint32
}

func (n *numbering) of(thing uint32) string {
	number := cache.At(&n.numbers, cache.ID(thing))
	if *number == 0 {
		n.count++
		*number = n.count
	}
	return strconv.Itoa(int(*number))
}

// Collect makes a trace of a generated stream: the same that writing it as csv and reading that
// gives. The report's format is "generated".
func Collect(ctx context.Context, s Stream, options Options) (*sim.Trace, *Report, error) {
	if err := options.Validate(); err != nil {
		return nil, nil, err
	}
	b, in := newBuilder(options), &input{Reader: new(text.Reader), name: "generated"}
	b.report.Format = in.name
	for r := range s.Requests {
		if in.Line++; b.err != nil || in.Line%batchSize == 0 && ctx.Err() != nil {
			break
		}
		next := record{url: []byte(r.URL), client: []byte(r.ClientName), mime: []byte(resource.TypeName(r.Type))}
		if s.Has&policy.Times != 0 {
			next.time, next.hasTime = r.Time, true
		}
		if s.Has&policy.Sizes != 0 {
			next.size = r.Size
		}
		next.delay, next.hasDelay = int64(r.Delay), s.Has&policy.Delays != 0
		b.add(in, &next)
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	trace, err := b.finish(ctx, in.name)
	if err != nil {
		return nil, nil, err
	}
	return trace, b.report, nil
}
