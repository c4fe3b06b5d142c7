package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var clockEntry = Entry{
	Name: "clock",
	Help: "FIFO with a second chance: the oldest object goes unless it was hit since its last turn.",
	New:  func(v *cache.View, _ Args) cache.Policy { return newClock(v) },
}

// clock marks an object on a hit. A marked object whose turn comes is unmarked and requeued.
type clock struct {
	fifo
	view *cache.View
}

func newClock(v *cache.View) *clock { return &clock{fifo{cache.NewQueue(v)}, v} }

func (p *clock) Store(r *cache.Request) {
	p.view.Object(r.ID).Mark = 0
	p.queue.Push(r.ID)
}

func (p *clock) Touch(r *cache.Request) { p.view.Object(r.ID).Mark = 1 }

func (p *clock) Evict(*cache.Request) cache.ID {
	for p.unmark(p.queue.Oldest()) {
		p.queue.Requeue(p.queue.Oldest())
	}
	return p.queue.Pop()
}

// unmark clears an object's mark, and reports whether it had one.
func (p *clock) unmark(id cache.ID) bool {
	o := p.view.Object(id)
	marked := o.Mark != 0
	o.Mark = 0
	return marked
}
