package policy

import (
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

var prefetchEntry = Entry{
	Name: "prefetch",
	Help: "An LFU queue for what was asked for, and an LRU queue for what n-gram rules fetch ahead of time.",
	Params: slices.Concat([]Param{
		{Name: "share", Kind: Number, Default: "20", Max: 99, Help: "Percent of the capacity set aside for prefetched objects."},
		{Name: "confidence", Kind: Number, Default: "0.3", Max: 1, Help: "The least confidence at which a prediction is fetched."},
		{Name: "allowance", Kind: Number, Default: "25", Max: 1000, Help: "The most bytes to prefetch, as a percent of the bytes requested."},
	}, ruleParams),
	Learns: true,
	Needs:  Times,
	New: func(v *cache.View, args Args) cache.Policy {
		return &prefetch{
			predictor:  newPredictor(v, args),
			share:      args["share"].Number,
			confidence: args["confidence"].Number,
			allowance:  args["allowance"].Number / 100,
			normal:     cache.NewHeap(v),
			ahead:      cache.NewQueue(v),
		}
	},
}

// prefetch is the hybrid cache of the prefetching paper. Guesses wait in a queue of their own, with
// a Mark of 1, so that wrong ones cannot push out what was really asked for.
type prefetch struct {
	predictor
	share, confidence, allowance float64

	normal cache.Heap
	ahead  cache.Queue
	// downloads holds each object's latest size and delay, by the model's IDs.
	downloads []download
	client    uint32
	hints     []cache.Request
}

type download struct {
	size  int64
	delay uint32
}

type prefetchModel struct {
	rules     any
	downloads []download
}

func (p *prefetch) Observe(r *cache.Request) {
	p.follow(r, func(uint32) {})
	p.client = r.Client
	if !p.frozen {
		*cache.At(&p.downloads, r.ID) = download{r.Size, r.Delay}
	}
}

func (p *prefetch) Hints() []cache.Request {
	p.hints = p.hints[:0]
	for _, prediction := range p.predict(p.client) {
		if prediction.Confidence < p.confidence {
			break
		}
		last := p.downloads[prediction.Object]
		hint := cache.Request{ID: p.local(prediction.Object), Size: last.size, Delay: last.delay, Prefetch: true}
		if !p.view.Resident(hint.ID) && p.Admit(&hint) {
			p.hints = append(p.hints, hint)
		}
	}
	return p.hints
}

func (p *prefetch) Allowance() float64      { return p.allowance }
func (p *prefetch) Unused(id cache.ID) bool { return p.view.Object(id).Mark == 1 }

// Admit refuses what is too large for a queue that it would pass through.
func (p *prefetch) Admit(r *cache.Request) bool {
	size := p.view.Charge(r)
	return size <= p.normalRoom() && (!r.Prefetch || size <= p.view.Share(p.share))
}

func (p *prefetch) Crowded(r *cache.Request) bool {
	if r.Prefetch {
		return !p.ahead.Empty() && p.ahead.Bytes()+p.view.Charge(r) > p.view.Share(p.share)
	}
	if p.view.Resident(r.ID) && !p.Unused(r.ID) {
		return false
	}
	return !p.normal.Empty() && p.view.Used-p.ahead.Bytes()+p.view.Charge(r) > p.normalRoom()
}

func (p *prefetch) Store(r *cache.Request) {
	if o := p.view.Object(r.ID); r.Prefetch {
		o.Mark = 1
		p.ahead.Push(r.ID)
	} else {
		o.Mark = 0
		p.normal.Push(r.ID, float64(o.Frequency))
	}
}

func (p *prefetch) Touch(r *cache.Request) {
	if p.Unused(r.ID) {
		p.ahead.Remove(r.ID)
		p.Store(r)
	} else {
		p.normal.Update(r.ID, float64(p.view.Object(r.ID).Frequency))
	}
}

func (p *prefetch) Evict(r *cache.Request) cache.ID {
	// If r's own queue has room, the capacity has shrunk and left some queue over its share.
	fromAhead := p.normal.Empty() || p.ahead.Bytes() > p.view.Share(p.share)
	if r.ID != cache.None && p.Crowded(r) {
		fromAhead = r.Prefetch
	}
	if fromAhead {
		return p.ahead.Pop()
	}
	victim, _ := p.normal.Pop()
	return victim
}

func (p *prefetch) Remove(id cache.ID) {
	if p.Unused(id) {
		p.ahead.Remove(id)
	} else {
		p.normal.Remove(id)
	}
}

func (p *prefetch) normalRoom() int64 { return p.view.Capacity - p.view.Share(p.share) }

func (p *prefetch) Train(r *cache.Request) {
	p.predictor.Train(r)
	*cache.At(&p.downloads, r.ID) = download{r.Size, r.Delay}
}

func (p *prefetch) Model() any { return prefetchModel{p.predictor.Model(), p.downloads} }

func (p *prefetch) Use(model any) {
	p.predictor.Use(model.(prefetchModel).rules)
	p.downloads = model.(prefetchModel).downloads
}

func (p *prefetch) State(c *cache.Codec) {
	p.predictor.State(c)
	p.normal.State(c)
	p.ahead.State(c)
	cache.Int(c, &p.client)
	cache.Slice(c, &p.downloads, func(last *download) {
		cache.Int(c, &last.size)
		cache.Int(c, &last.delay)
	})
}
