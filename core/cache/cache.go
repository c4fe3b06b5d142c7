// Package cache is a cache with a budget in bytes. It is the one place that counts bytes, hits
// and evictions; a Policy only says who goes. It stores no bodies and does no I/O.
package cache

import (
	"cmp"
	"math"

	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// MaxCapacity is the largest capacity, 1 PiB. It keeps every size exact as a float64.
const MaxCapacity = 1 << 50

// Config describes a new cache.
type Config struct {
	Capacity int64
	// Overhead is charged for each object on top of its body.
	Overhead int64
	// Directory is needed by the policies that look at hosts, types or hashes.
	Directory *Directory
	// Objects is the highest ID expected, if known. It only saves regrowing.
	Objects int
	// Evicted, if set, is told of each victim.
	Evicted func(ID)
}

// Cache keeps objects within a capacity. It is not safe for concurrent use.
type Cache struct {
	View
	Counts Counts

	now     int64
	evicted func(ID)
	frozen  bool
	// warmth keeps the compiler from dropping the reads of Warm.
	warmth uint32

	policy      Policy
	observer    Observer
	admitter    Admitter
	batcher     Batcher
	partitioner Partitioner
	prefetcher  Prefetcher
}

// New returns an empty cache under the policy that newPolicy makes.
func New(config Config, newPolicy func(*View) Policy) *Cache {
	c := &Cache{
		View: View{
			Capacity:  config.Capacity,
			Overhead:  config.Overhead,
			Directory: cmp.Or(config.Directory, &Directory{}),
			objects:   make([]Object, config.Objects+1),
		},
		now:     math.MinInt64,
		evicted: config.Evicted,
	}
	c.policy = newPolicy(&c.View)
	c.observer, _ = c.policy.(Observer)
	c.admitter, _ = c.policy.(Admitter)
	c.batcher, _ = c.policy.(Batcher)
	c.partitioner, _ = c.policy.(Partitioner)
	c.prefetcher, _ = c.policy.(Prefetcher)
	return c
}

// Policy returns the cache's policy, for the optional interfaces that describe it.
func (c *Cache) Policy() Policy { return c.policy }

// Use freezes a new cache's policy, which must be a Learner, on a model. The model is no part of
// the cache's state, so the cache then has no snapshots.
func (c *Cache) Use(model any) {
	c.policy.(Learner).Use(model)
	c.frozen = true
}

// Sampled reports whether any victim was chosen from a sample of the residents.
func (c *Cache) Sampled() bool { return c.sampled }

// Access serves one request and reports whether it was a hit. A resident that is asked for
// with another size is an old version: it is removed, and the request is a miss.
func (c *Cache) Access(r *Request) bool {
	o := c.begin(r)
	c.Counts.Requests++
	c.Counts.Bytes += r.Size
	c.Counts.Delay += int64(r.Delay)
	if c.observer != nil {
		c.observer.Observe(r)
	}
	if o.Frequency == 0 || o.Size != c.Charge(r) {
		if o.Frequency > 0 {
			c.Remove(r.ID)
		}
		c.admit(r)
		return false
	}

	c.Counts.Hits++
	c.Counts.HitBytes += r.Size
	c.Counts.HitDelay += int64(r.Delay)
	if c.prefetcher != nil && c.prefetcher.Unused(r.ID) {
		c.Counts.UsedPrefetchBytes += r.Size // its first use, which storing it has already counted
	} else {
		o.Frequency = max(o.Frequency, o.Frequency+1) // saturates
	}
	if c.crowded(r) {
		c.evictUntil(0, r)
	}
	o.LastUse = c.Clock
	c.policy.Touch(r)
	return true
}

// Warm reads the records of objects that are about to be requested, and changes nothing.
// Reads that do not depend on each other wait for memory together, and not one after another.
func (c *Cache) Warm(ids []ID) {
	objects, sum := c.objects, uint32(0)
	for _, id := range ids {
		if int(id) < len(objects) {
			sum += objects[id].Frequency
		}
	}
	if c.observer != nil && len(c.Directory.Facts) > 0 { // most observers read them
		for _, id := range ids {
			sum += uint32(c.Facts(id).Host)
		}
	}
	c.warmth = sum
}

// Adopt takes in an object that is already stored, if it fits beside the residents, and reports
// whether it is now resident. It counts no request and evicts nothing.
func (c *Cache) Adopt(r *Request) bool {
	c.Remove(r.ID)
	c.begin(r)
	if c.Charge(r) > c.Capacity-c.Used || c.crowded(r) {
		return false
	}
	if c.admitter != nil {
		c.admitter.Admit(r) // only to let the policy prepare: what is stored already stays
	}
	c.store(r)
	return true
}

// Remove drops an object, if it is resident, without counting an eviction.
func (c *Cache) Remove(id ID) {
	if c.Resident(id) {
		c.policy.Remove(id)
		c.release(id)
	}
}

// Resize changes the capacity, and evicts just enough to fit it.
func (c *Cache) Resize(capacity int64) {
	c.Capacity = capacity
	if c.Used > capacity {
		c.Clock++
		c.evictUntil(0, &Request{Time: c.now})
	}
}

// ResidentIDs lists the residents, the least recently used first.
func (c *Cache) ResidentIDs() []ID {
	ids := make([]ID, 0, c.Residents)
	for id := range c.objects {
		if c.objects[id].Frequency > 0 {
			ids = append(ids, ID(id))
		}
	}
	portable.Sort(ids, func(a, b ID) int { return cmp.Compare(c.objects[a].LastUse, c.objects[b].LastUse) })
	return ids
}

// begin moves the clock and the time on to r, and returns the record of its object.
func (c *Cache) begin(r *Request) *Object {
	c.Clock++
	c.now = max(c.now, r.Time)
	r.Time = c.now
	return At(&c.objects, r.ID)
}

// admit makes room for a newcomer and stores it, unless it is too large or the policy refuses.
func (c *Cache) admit(r *Request) {
	size := c.Charge(r)
	if size > c.Capacity || c.admitter != nil && !c.admitter.Admit(r) {
		return
	}
	if size > c.Capacity-c.Used || c.crowded(r) {
		if c.batcher == nil {
			c.evictUntil(size, r)
		} else {
			c.evictUntil(max(size, min(c.batcher.Headroom(r), c.Capacity)), r)
			c.batcher.EndRun()
		}
	}
	c.Counts.WrittenBytes += r.Size
	c.store(r)
}

func (c *Cache) crowded(r *Request) bool {
	return c.partitioner != nil && r.ID != None && c.partitioner.Crowded(r)
}

// evictUntil is one eviction run, which ends with at least free bytes unused.
func (c *Cache) evictUntil(free int64, r *Request) {
	c.Counts.EvictionRuns++
	for free > c.Capacity-c.Used || c.crowded(r) {
		victim := c.policy.Evict(r)
		if !c.Resident(victim) {
			panic("cache: the policy evicted an object that is not resident")
		}
		c.release(victim)
		c.Counts.Evictions++
		if c.evicted != nil {
			c.evicted(victim)
		}
	}
}

func (c *Cache) store(r *Request) {
	o := &c.objects[r.ID]
	o.Size, o.LastUse, o.Frequency = c.Charge(r), c.Clock, 1
	c.Used += o.Size
	c.Residents++
	c.policy.Store(r)
}

func (c *Cache) release(id ID) {
	o := &c.objects[id]
	o.Frequency = 0
	c.Used -= o.Size
	c.Residents--
}
