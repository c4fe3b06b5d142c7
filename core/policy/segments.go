package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

// segment names one of a policy's queues.
type segment uint32

const (
	nowhere segment = iota
	// segmentBits is the part of an object's Mark that holds its segment.
	segmentBits = 3
	segmentMask = 1<<segmentBits - 1
)

// segments is a set of queues that knows which of them each object is in. A queue may hold
// ghosts: objects that were evicted, and whose records keep their size.
type segments struct {
	view   *cache.View
	queues [5]cache.Queue
}

func newSegments(v *cache.View) segments {
	s := segments{view: v}
	for i := range s.queues {
		s.queues[i] = cache.NewQueue(v)
	}
	return s
}

func (s *segments) of(id cache.ID) segment     { return segment(s.view.Object(id).Mark & segmentMask) }
func (s *segments) bytes(in segment) int64     { return s.queues[in].Bytes() }
func (s *segments) empty(in segment) bool      { return s.queues[in].Empty() }
func (s *segments) oldest(in segment) cache.ID { return s.queues[in].Oldest() }

// move makes an object the newest of a segment, clears the rest of its Mark, and returns it.
func (s *segments) move(id cache.ID, to segment) cache.ID {
	o := s.view.Object(id)
	if from := segment(o.Mark & segmentMask); from != nowhere {
		s.queues[from].Remove(id)
	}
	if o.Mark = uint32(to); to != nowhere {
		s.queues[to].Push(id)
	}
	return id
}

// trim drops a segment's oldest until it holds at most limit bytes.
func (s *segments) trim(in segment, limit int64) {
	for s.bytes(in) > limit && !s.empty(in) {
		s.move(s.oldest(in), nowhere)
	}
}

func (s *segments) Remove(id cache.ID) { s.move(id, nowhere) }

func (s *segments) Remembered(object func(cache.ID), _ func(cache.Group)) {
	for i := range s.queues {
		s.queues[i].Each(object)
	}
}

func (s *segments) State(c *cache.Codec) {
	for i := nowhere + 1; int(i) < len(s.queues); i++ {
		s.queues[i].State(c)
	}
}
