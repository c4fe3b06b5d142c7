package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

const (
	// hp-auto may trail its rival by rivalSlack of the dearest requests, plus rivalShare of all
	// that was requested. The share lets it try its model again after a bad spell.
	rivalSlack = 8
	rivalShare = 0.001
)

// rival replays a cache's requests on an LRU cache that stores nothing, and keeps the score.
type rival struct {
	lru *cache.Cache
	// lead is the cost of the requests that only the real cache hit, less that of those that
	// only the rival hit.
	lead           float64
	total, dearest float64
}

// batchedLRU frees a share of the capacity in each run, so that the race is fair at any evict.
type batchedLRU struct {
	lru
	view  *cache.View
	evict float64
}

func (p *batchedLRU) Headroom(*cache.Request) int64 { return headroom(p.view, p.evict) }

func (p *batchedLRU) EndRun() {}

func newRival(v *cache.View, evict float64) rival {
	return rival{lru: cache.New(cache.Config{Capacity: v.Capacity, Overhead: v.Overhead}, func(v *cache.View) cache.Policy {
		return &batchedLRU{lru{fifo{cache.NewQueue(v)}}, v, evict}
	})}
}

// race scores a request that the real cache is about to serve.
func (v *rival) race(view *cache.View, r *cache.Request, cost float64) {
	if v.lru.Capacity != view.Capacity {
		v.lru.Resize(view.Capacity)
	}
	size := view.Charge(r)
	if view.Resident(r.ID) && view.Object(r.ID).Size == size {
		v.lead += cost
	}
	if v.lru.Access(r) {
		v.lead -= cost
	}
	v.total += cost
	if size <= view.Capacity && cost > v.dearest {
		v.dearest = cost
	}
}

// winning reports whether LRU has done better by more than chance would explain.
func (v *rival) winning() bool {
	return v.lead+float64(v.total*rivalShare)+float64(v.dearest*rivalSlack) < 0
}

// remove drops the version of an object that the real cache was told to drop.
func (v *rival) remove(id cache.ID, size int64) {
	if v.lru.Resident(id) && v.lru.Object(id).Size == size {
		v.lru.Remove(id)
	}
}

func (v *rival) state(c *cache.Codec) {
	c.Float(&v.lead)
	c.Float(&v.total)
	c.Float(&v.dearest)
	var snapshot []byte
	var err error
	if !c.Reading() {
		snapshot, err = v.lru.Snapshot()
	}
	if c.Bytes(&snapshot); c.Reading() {
		err = v.lru.Restore(snapshot)
	}
	c.Require(err == nil)
}
