package learn

import (
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Lifetimes learns the hit density of a class of objects at each age: the hits still to be
// expected, divided by the time still to be spent in the cache. The zero value knows nothing.
type Lifetimes struct {
	buckets []lifetimeBucket
}

type lifetimeBucket struct{ hits, evictions, density float64 }

// ageBucket puts an age of 1 or more in one of four buckets for each doubling.
func ageBucket(age int64) int { return int(math.Float64bits(float64(age))>>50) - 1023<<2 }

// bucketStart is the lowest age of a bucket.
func bucketStart(bucket int) float64 { return math.Float64frombits(uint64(bucket+1023<<2) << 50) }

// Hit notes a lifetime that ended in a hit.
func (l *Lifetimes) Hit(age int64) { cache.At(&l.buckets, cache.ID(ageBucket(age))).hits++ }

// Eviction notes a lifetime that ended in an eviction.
func (l *Lifetimes) Eviction(age int64) { cache.At(&l.buckets, cache.ID(ageBucket(age))).evictions++ }

// Reckon works out the densities, and then scales the evidence so far by memory.
func (l *Lifetimes) Reckon(memory float64) {
	var hits, lifetimes, time float64
	for i := len(l.buckets) - 1; i >= 0; i-- {
		b := &l.buckets[i]
		hits += b.hits
		lifetimes += b.hits + b.evictions
		time += float64(lifetimes * (bucketStart(i+1) - bucketStart(i)))
		if b.density = 0; time > 0 {
			b.density = hits / time
		}
		b.hits, b.evictions = float64(b.hits*memory), float64(b.evictions*memory)
	}
}

// Density is the hit density at an age of 1 or more, as of the last Reckon.
// It is 0 at ages beyond the latest hit.
func (l *Lifetimes) Density(age int64) float64 {
	if i := ageBucket(age); i < len(l.buckets) {
		return l.buckets[i].density
	}
	return 0
}

// State saves or restores the lifetimes.
func (l *Lifetimes) State(c *cache.Codec) {
	cache.Slice(c, &l.buckets, func(b *lifetimeBucket) {
		c.Float(&b.hits)
		c.Float(&b.evictions)
		c.Float(&b.density)
	})
}
