package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var lruEntry = Entry{
	Name: "lru",
	Help: "Evicts the least recently used object.",
	New:  func(v *cache.View, _ Args) cache.Policy { return &lru{fifo{cache.NewQueue(v)}} },
}

// lru is fifo in which a hit sends the object to the back of the queue.
type lru struct{ fifo }

func (p *lru) Touch(r *cache.Request) { p.queue.Requeue(r.ID) }
