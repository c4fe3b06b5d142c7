// Package sim replays a trace against policies and capacities, and reports what each achieved.
// Results are the same on every platform, WebAssembly included.
package sim

import (
	"errors"
	"sort"
	"strconv"
	"sync"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Options holds the settings that all cells of a sweep share.
type Options struct {
	// PerClient gives each client a cache of the stated size, and sums the counts.
	PerClient bool
	// Overhead is charged for each object on top of its size.
	Overhead int64
	// Train is the share of the requests, from the start, that is used only to train.
	// Every policy is then measured on the rest, from an empty cache, with its model frozen.
	Train float64
	// TrainUntil does the same for the requests before a time, in microseconds since the epoch.
	TrainUntil *int64
}

// Validate reports options that are wrong whatever the trace.
func (o Options) Validate() error {
	switch {
	case o.Overhead < 0 || o.Overhead > 1<<30:
		return errors.New("overhead must be from 0 bytes to 1GiB, not " + strconv.FormatInt(o.Overhead, 10))
	case !(o.Train >= 0 && o.Train < 1):
		return errors.New("train must be a share from 0 to below 1, such as 0.5, not " + strconv.FormatFloat(o.Train, 'g', -1, 64))
	case o.Train > 0 && o.TrainUntil != nil:
		return errors.New("train and train-until both say where training ends; give one of them")
	}
	return nil
}

// Simulator is a trace made ready for replay. It is safe for concurrent use.
type Simulator struct {
	trace   *Trace
	options Options
	// first is the index of the first measured request.
	first int
	// A run walks positions from 0 to the last of ends, a cache for each stretch up to an end.
	// order gives the request at each position; nil means the trace's own order.
	order []uint32
	ends  []int
	// nextUse gives the clock of the next request for the same object, by position. 0 is never.
	nextUse func() []uint32
}

// New prepares a trace.
func New(trace *Trace, options Options) (*Simulator, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if trace.Len() == 0 {
		return nil, errors.New("the trace has no requests")
	}
	// The nudge keeps 0.29 of 100, which is 28.999… in binary, at 29.
	first := min(int(options.Train*float64(trace.Len())*(1+0x1p-51)), trace.Len()-1)
	if until := options.TrainUntil; until != nil {
		first = sort.Search(trace.Len(), func(i int) bool { return trace.Time.At(i) >= *until })
		if first == 0 {
			return nil, errors.New("no request is before train-until, so there is nothing to train on")
		}
		if first == trace.Len() {
			return nil, errors.New("every request is before train-until, so there is nothing to measure")
		}
	}
	s := &Simulator{trace: trace, options: options, first: first, ends: []int{trace.Len() - first}}
	if options.PerClient {
		s.groupByClient()
	}
	s.nextUse = sync.OnceValue(s.findNextUses)
	return s, nil
}

// First is the index of the first measured request. Those before it only train.
func (s *Simulator) First() int { return s.first }

// groupByClient orders the requests client by client, so that one cache is alive at a time.
func (s *Simulator) groupByClient() {
	clients := &s.trace.Client
	var next []int
	for i := s.first; i < s.trace.Len(); i++ {
		*cache.At(&next, cache.ID(clients.At(i)))++
	}
	var ends []int
	position := 0
	for client, requests := range next {
		next[client] = position
		if requests > 0 {
			position += requests
			ends = append(ends, position)
		}
	}
	if len(ends) == 1 {
		return
	}
	s.order, s.ends = make([]uint32, position), ends
	for i := s.first; i < s.trace.Len(); i++ {
		at := &next[clients.At(i)]
		s.order[*at] = uint32(i)
		*at++
	}
}

func (s *Simulator) index(position int) int {
	if s.order == nil {
		return s.first + position
	}
	return int(s.order[position])
}

func (s *Simulator) findNextUses() []uint32 {
	next := make([]uint32, s.trace.Len()-s.first)
	latest := make([]int, len(s.trace.Sizes)) // an object's last position so far, plus 1
	start := 0
	for _, end := range s.ends {
		for position := start; position < end; position++ {
			id := s.trace.Object.At(s.index(position))
			if latest[id] > start {
				next[latest[id]-1] = uint32(position - start + 1)
			}
			latest[id] = position + 1
		}
		start = end
	}
	return next
}
