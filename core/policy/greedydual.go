package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var costParam = Param{
	Name: "cost", Kind: Choice, Default: "1", Choices: []string{"1", "size", "delay"},
	Help: "What a miss costs: 1 favours hits, size favours bytes, delay favours time saved.",
}

var gdsEntry = Entry{
	Name:   "gds",
	Help:   "GreedyDual-Size: evicts the least cost per byte, with aging.",
	Params: []Param{costParam},
	Needs:  Sizes,
	New: func(v *cache.View, args Args) cache.Policy {
		cost := costOf(args)
		return newGreedyDual(v, func(r *cache.Request, o *cache.Object) float64 {
			return cost(r, o) / float64(o.Size)
		})
	},
}

var gdsfEntry = Entry{
	Name:   "gdsf",
	Help:   "GreedyDual-Size-Frequency: evicts the least frequency times cost per byte, with aging.",
	Params: []Param{costParam},
	Needs:  Sizes,
	New: func(v *cache.View, args Args) cache.Policy {
		cost := costOf(args)
		return newGreedyDual(v, func(r *cache.Request, o *cache.Object) float64 {
			return float64(o.Frequency) * cost(r, o) / float64(o.Size)
		})
	},
}

var lfudaEntry = Entry{
	Name: "lfuda",
	Help: "LFU with dynamic aging: evicts the least used, but old popularity fades.",
	New:  func(v *cache.View, _ Args) cache.Policy { return newGreedyDual(v, byFrequency) },
}

// greedyDual evicts the object of least worth. Each victim's key becomes the floor for later
// keys, so objects that were worth much long ago age out.
type greedyDual struct {
	*keyed
	floor float64
}

func newGreedyDual(v *cache.View, worth func(*cache.Request, *cache.Object) float64) *greedyDual {
	p := &greedyDual{}
	p.keyed = newKeyed(v, func(r *cache.Request, o *cache.Object) float64 { return p.floor + worth(r, o) })
	return p
}

func (p *greedyDual) Evict(*cache.Request) (victim cache.ID) {
	victim, p.floor = p.heap.Pop()
	return victim
}

func (p *greedyDual) State(c *cache.Codec) {
	c.Float(&p.floor)
	p.keyed.State(c)
}

func costOf(args Args) func(*cache.Request, *cache.Object) float64 {
	switch args[costParam.Name].Text {
	case "size":
		return func(_ *cache.Request, o *cache.Object) float64 { return float64(o.Size) }
	case "delay":
		return func(r *cache.Request, _ *cache.Object) float64 { return float64(r.Delay) / float64(cache.Second) }
	default:
		return func(*cache.Request, *cache.Object) float64 { return 1 }
	}
}
