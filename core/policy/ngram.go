package policy

import (
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

var ngramEntry = Entry{
	Name:   "ngram",
	Help:   "GDSF that also counts the uses that n-gram rules predict for the open browsing sessions.",
	Params: append(slices.Clone(ruleParams), costParam),
	Learns: true,
	Needs:  Sizes,
	New: func(v *cache.View, args Args) cache.Policy {
		return &ngram{predictor: newPredictor(v, args), heap: cache.NewHeap(v), cost: costOf(args)}
	},
}

// certain is a confidence of 1. Confidences are summed as integers, so that a withdrawn
// prediction leaves nothing behind.
const certain = 1 << 24

// ngram is the policy of Yang and Zhang. Its key is L + (W + F)·C ÷ S, where W is the sum of the
// confidence that each open browsing session gives the object.
type ngram struct {
	predictor
	heap    cache.Heap
	floor   float64
	cost    func(*cache.Request, *cache.Object) float64
	objects []ngramObject
	// stakes holds each client's standing prediction.
	stakes [][]stake
}

type ngramObject struct {
	// expected is W, floor the L at its last use or prediction, and cost its C.
	expected    int64
	floor, cost float64
}

type stake struct {
	id         cache.ID
	confidence int64
}

func (p *ngram) Observe(r *cache.Request) {
	p.follow(r, p.withdraw)
	p.withdraw(r.Client)
	stakes := cache.At(&p.stakes, cache.ID(r.Client))
	for _, prediction := range p.predict(r.Client) {
		s := stake{p.local(prediction.Object), int64(prediction.Confidence * certain)}
		*stakes = append(*stakes, s)
		cache.At(&p.objects, s.id).floor = p.floor
		p.expect(s.id, s.confidence)
	}
}

func (p *ngram) withdraw(client uint32) {
	stakes := cache.At(&p.stakes, cache.ID(client))
	for _, s := range *stakes {
		p.expect(s.id, -s.confidence)
	}
	*stakes = (*stakes)[:0]
}

func (p *ngram) expect(id cache.ID, change int64) {
	p.objects[id].expected += change
	if p.view.Resident(id) {
		p.heap.Update(id, p.key(id))
	}
}

func (p *ngram) key(id cache.ID) float64 {
	o, own := p.view.Object(id), &p.objects[id]
	uses := float64(own.expected+int64(o.Frequency)*certain) / certain
	return own.floor + uses*own.cost/float64(o.Size)
}

// use stamps an object with the present L and its cost, and returns its key.
func (p *ngram) use(r *cache.Request) float64 {
	own := cache.At(&p.objects, r.ID)
	own.floor, own.cost = p.floor, p.cost(r, p.view.Object(r.ID))
	return p.key(r.ID)
}

func (p *ngram) Store(r *cache.Request) { p.heap.Push(r.ID, p.use(r)) }
func (p *ngram) Touch(r *cache.Request) { p.heap.Update(r.ID, p.use(r)) }
func (p *ngram) Remove(id cache.ID)     { p.heap.Remove(id) }

func (p *ngram) Evict(*cache.Request) (victim cache.ID) {
	victim, p.floor = p.heap.Pop()
	return victim
}

func (p *ngram) Remembered(object func(cache.ID), group func(cache.Group)) {
	p.predictor.Remembered(object, group)
	for _, s := range slices.Concat(p.stakes...) {
		object(s.id)
	}
}

func (p *ngram) State(c *cache.Codec) {
	p.predictor.State(c)
	p.heap.State(c)
	c.Float(&p.floor)
	cache.Slice(c, &p.objects, func(own *ngramObject) {
		cache.Int(c, &own.expected)
		c.Float(&own.floor)
		c.Float(&own.cost)
	})
	cache.Slice(c, &p.stakes, func(stakes *[]stake) {
		cache.Slice(c, stakes, func(s *stake) {
			p.view.Known(c, &s.id)
			cache.Int(c, &s.confidence)
		})
	})
}
