package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var fifoEntry = Entry{
	Name: "fifo",
	Help: "Evicts the object that was stored earliest.",
	New:  func(v *cache.View, _ Args) cache.Policy { return &fifo{cache.NewQueue(v)} },
}

// fifo evicts in order of storing, whatever has been hit since.
type fifo struct{ queue cache.Queue }

func (p *fifo) Store(r *cache.Request)        { p.queue.Push(r.ID) }
func (p *fifo) Touch(*cache.Request)          {}
func (p *fifo) Evict(*cache.Request) cache.ID { return p.queue.Pop() }
func (p *fifo) Remove(id cache.ID)            { p.queue.Remove(id) }
func (p *fifo) State(c *cache.Codec)          { p.queue.State(c) }
