package policy

import (
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

var hpEntry = Entry{
	Name: "hp",
	Help: "Hit points with host history: evicts the lowest HP in batches, and favours hosts seen on earlier days.",
	Params: []Param{
		{Name: "evict", Kind: Number, Default: "50", Max: 100, Help: "Percent of the capacity that an eviction run frees."},
		{Name: "max", Kind: Integer, Default: "5", Min: 1, Max: 100, Help: "The most HP that an object can have."},
		{Name: "day", Kind: Integer, Default: "1", Max: 100, Help: "Extra HP for a new object whose host was seen yesterday."},
		{Name: "week", Kind: Integer, Default: "0", Max: 100, Help: "Extra HP if its host was seen in the 7 days before today."},
		{Name: "month", Kind: Integer, Default: "0", Max: 100, Help: "Extra HP if its host was seen in the 30 days before today."},
		{
			Name: "group", Kind: Choice, Default: "host", Choices: []string{"host", "section"},
			Help: "What counts as a host: section adds the first path segment, for sites with one origin.",
		},
	},
	Needs: Times,
	New:   newHP,
}

// HitPoints is a policy that can show its HP values and host lists.
type HitPoints interface {
	// HP returns a resident's hit points.
	HP(id cache.ID) int
	// Hosts returns the host lists as they stand at the given time.
	Hosts(now int64) HostLists
}

// hp is the policy of Jarukasemratana and Murata. A hit earns a point, a familiar host earns a
// newcomer more, and every eviction run costs the survivors one.
type hp struct {
	view             *cache.View
	evict            float64
	day, week, month int
	bySection        bool
	history          hostHistory

	// ring has a queue for each HP value from 1 up, starting at ring[lowest]. Turning it takes a
	// point from everyone at once. An object's Mark is its slot plus 1, or 0 in spent.
	ring   []cache.Queue
	lowest int
	// spent holds the objects at 0 HP. They arrive out of order and must leave by last use.
	spent cache.Heap
}

func newHP(v *cache.View, args Args) cache.Policy {
	p := &hp{
		view:      v,
		evict:     args["evict"].Number,
		day:       args["day"].Int(),
		week:      args["week"].Int(),
		month:     args["month"].Int(),
		bySection: args["group"].Text == "section",
		ring:      make([]cache.Queue, args["max"].Int()),
		spent:     cache.NewHeap(v),
	}
	for slot := range p.ring {
		p.ring[slot] = cache.NewQueue(v)
	}
	return p
}

func (p *hp) Observe(r *cache.Request) { p.history.visit(p.host(r.ID), r.Time) }

func (p *hp) Store(r *cache.Request) {
	points := 1
	days := p.history.daysSince(p.host(r.ID), r.Time)
	if days <= 1 {
		points += p.day
	}
	if days <= weekDays {
		points += p.week
	}
	if days <= monthDays {
		points += p.month
	}
	p.place(r.ID, points)
}

func (p *hp) Touch(r *cache.Request) {
	points := p.HP(r.ID) + 1
	p.Remove(r.ID)
	p.place(r.ID, points)
}

func (p *hp) Evict(*cache.Request) cache.ID {
	if !p.spent.Empty() {
		victim, _ := p.spent.Pop()
		return victim
	}
	for points := 1; points <= len(p.ring); points++ {
		if queue := &p.ring[p.slot(points)]; !queue.Empty() {
			return queue.Pop()
		}
	}
	return cache.None
}

func (p *hp) Headroom(*cache.Request) int64 { return headroom(p.view, p.evict) }

// headroom is the fewest bytes that make up a percentage of the capacity.
func headroom(v *cache.View, percent float64) int64 {
	return int64(math.Ceil(float64(v.Capacity) * percent / 100))
}

func (p *hp) EndRun() {
	for queue := &p.ring[p.lowest]; !queue.Empty(); {
		id := queue.Pop()
		o := p.view.Object(id)
		o.Mark = 0
		p.spent.Push(id, float64(o.LastUse))
	}
	p.lowest = p.slot(2)
}

func (p *hp) Remove(id cache.ID) {
	if mark := p.view.Object(id).Mark; mark == 0 {
		p.spent.Remove(id)
	} else {
		p.ring[mark-1].Remove(id)
	}
}

func (p *hp) HP(id cache.ID) int {
	mark := int(p.view.Object(id).Mark)
	if mark == 0 {
		return 0
	}
	return (mark-1-p.lowest+len(p.ring))%len(p.ring) + 1
}

func (p *hp) Hosts(now int64) HostLists { return p.history.lists(now) }

func (p *hp) Remembered(_ func(cache.ID), group func(cache.Group)) {
	for _, host := range p.history.hosts() {
		group(host)
	}
}

func (p *hp) State(c *cache.Codec) {
	cache.Int(c, &p.lowest)
	c.Require(p.lowest >= 0 && p.lowest < len(p.ring))
	for slot := range p.ring {
		p.ring[slot].State(c)
	}
	p.spent.State(c)
	p.history.state(c)
}

func (p *hp) place(id cache.ID, points int) {
	slot := p.slot(min(points, len(p.ring)))
	p.view.Object(id).Mark = uint32(slot + 1)
	p.ring[slot].Push(id)
}

func (p *hp) slot(points int) int { return (p.lowest + points - 1) % len(p.ring) }

func (p *hp) host(id cache.ID) cache.Group {
	if p.bySection {
		return p.view.Facts(id).Section
	}
	return p.view.Facts(id).Host
}
