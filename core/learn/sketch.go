package learn

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

const (
	sketchRows = 4
	sketchMost = 15
	// A sketch is built for at least sketchLeast objects. It has sketchCounters counters for each,
	// and halves them all after sketchSample additions for each.
	sketchLeast    = 16
	sketchCounters = 16
	sketchSample   = 10
)

// Sketch is TinyLFU's count-min sketch: recent popularity, up to 15, in memory that depends on
// the size of the cache and not on the number of objects seen. The zero Sketch is empty.
type Sketch struct {
	counters []byte
	added    int
}

// Add counts one request. residents is the number of objects that the cache holds now.
func (s *Sketch) Add(hash uint64, residents int) {
	if s.counters == nil {
		s.counters = make([]byte, sketchLeast*sketchCounters)
	}
	for len(s.counters) < residents*sketchCounters {
		// A counter is chosen by low bits, so two copies side by side keep every count.
		s.counters = append(s.counters, s.counters...)
	}
	if least := s.Count(hash); least < sketchMost {
		for _, at := range s.places(hash) {
			s.counters[at] = max(s.counters[at], byte(least+1))
		}
	}
	if s.added++; s.added >= len(s.counters)/sketchCounters*sketchSample {
		s.added /= 2
		for i := range s.counters {
			s.counters[i] /= 2
		}
	}
}

// Count estimates an object's popularity. It can only err upwards.
func (s *Sketch) Count(hash uint64) int {
	if len(s.counters) == 0 {
		return 0
	}
	least := byte(sketchMost)
	for _, at := range s.places(hash) {
		least = min(least, s.counters[at])
	}
	return int(least)
}

// places picks one counter from each quarter of one 64-byte block.
func (s *Sketch) places(hash uint64) (places [sketchRows]int) {
	hash = portable.Mix(hash)
	block := int(hash>>16) & (len(s.counters) - 1) &^ 63
	for row := range places {
		places[row] = block + row*16 + int(hash>>(4*row)&15)
	}
	return places
}

// State saves or restores the sketch.
func (s *Sketch) State(c *cache.Codec) {
	c.Bytes(&s.counters)
	cache.Int(c, &s.added)
	n := len(s.counters)
	c.Require(n&(n-1) == 0 && n%64 == 0)
}
