package learn

import (
	"cmp"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// MostSuccessors is the most rules that one run keeps for predicting: its strongest.
// It bounds the work of a request.
const MostSuccessors = 32

// Rules counts runs of requests in a trie. A run that has been seen support times is a rule,
// which predicts its last object from those before it.
type Rules struct {
	support uint32
	// grams[0] is the empty run. A run always comes after its prefix.
	grams []gram
	// index is an open-addressing table from (prefix, object) to a run. 0 is an empty slot.
	index []uint32
	// successors holds, for each run that predicts, its strongest rules, strongest first.
	successors [][]uint32
}

type gram struct {
	prefix uint32
	object cache.ID
	count  uint32
	// list is the run's index in successors plus 1.
	list uint32
}

// Prediction is an object that may come next.
type Prediction struct {
	Object     cache.ID
	Confidence float64
}

// Rule is a run of requests and a successor, which followed it Support times.
type Rule struct {
	Run     []cache.ID
	Support int
	Prediction
}

// NewRules returns an empty store.
func NewRules(support int) *Rules {
	return &Rules{support: uint32(support), grams: []gram{{}}, index: make([]uint32, 16)}
}

// slot returns the place in the index where a run is, or would go.
func (r *Rules) slot(prefix uint32, object cache.ID) *uint32 {
	mask := uint64(len(r.index) - 1)
	for at := portable.Mix(uint64(prefix)<<32 | uint64(object)); ; at++ {
		slot := &r.index[at&mask]
		if g := &r.grams[*slot]; *slot == 0 || g.prefix == prefix && g.object == object {
			return slot
		}
	}
}

// count notes that an object followed a run, and returns the longer run.
func (r *Rules) count(prefix uint32, object cache.ID) uint32 {
	slot := r.slot(prefix, object)
	run := *slot
	if run == 0 {
		run = uint32(len(r.grams))
		*slot, r.grams = run, append(r.grams, gram{prefix: prefix, object: object})
		if 4*len(r.grams) > len(r.index) {
			r.reindex(2 * len(r.index))
		}
	}
	g := &r.grams[run]
	g.count = max(g.count, g.count+1) // saturates
	r.rank(run)
	return run
}

// rank puts a run whose count has grown in its place among its prefix's successors.
func (r *Rules) rank(run uint32) {
	g := r.grams[run]
	if g.prefix == 0 || g.count < r.support {
		return
	}
	prefix := &r.grams[g.prefix]
	if prefix.list == 0 {
		// The lists that pruning emptied are used again.
		r.successors = slices.Grow(r.successors, 1)[:len(r.successors)+1]
		prefix.list = uint32(len(r.successors))
		r.successors[prefix.list-1] = r.successors[prefix.list-1][:0]
	}
	list := r.successors[prefix.list-1]
	at := slices.Index(list, run)
	if at < 0 {
		if len(list) < MostSuccessors {
			list = append(list, run)
			r.successors[prefix.list-1] = list
		} else if !r.stronger(run, list[len(list)-1]) {
			return
		}
		at = len(list) - 1
	}
	for ; at > 0 && r.stronger(run, list[at-1]); at-- {
		list[at] = list[at-1]
	}
	list[at] = run
}

// stronger orders runs by count, and then by which was seen first.
func (r *Rules) stronger(a, b uint32) bool {
	return r.grams[a].count > r.grams[b].count || r.grams[a].count == r.grams[b].count && a < b
}

// predict appends what a run predicts. unfinished is the number of its sightings that are still
// waiting for a successor.
func (r *Rules) predict(run, unfinished uint32, into []Prediction) []Prediction {
	if g := r.grams[run]; g.list != 0 {
		for _, rule := range r.successors[g.list-1] {
			next := &r.grams[rule]
			into = append(into, Prediction{next.object, float64(next.count) / float64(max(g.count-unfinished, next.count))})
		}
	}
	return into
}

// prune keeps at most keep runs. It drops those seen once, and halves all counts as often as it
// takes, so old habits fade. It returns each run's new number, 0 if it was dropped.
func (r *Rules) prune(keep int) []uint32 {
	shift := 0
	for ; ; shift++ {
		kept := 0
		for _, g := range r.grams {
			if g.count>>shift >= 2 {
				kept++
			}
		}
		if kept <= keep {
			break
		}
	}
	renumbered := make([]uint32, len(r.grams))
	kept := r.grams[:1]
	for run, g := range r.grams {
		if g.count>>shift >= 2 && (g.prefix == 0 || renumbered[g.prefix] != 0) {
			renumbered[run] = uint32(len(kept))
			kept = append(kept, gram{prefix: renumbered[g.prefix], object: g.object, count: g.count >> shift})
		}
	}
	r.grams = kept
	r.rebuild()
	return renumbered
}

// rebuild works out the index and the successors from the runs.
func (r *Rules) rebuild() {
	size := len(r.index)
	for size < 4*len(r.grams) {
		size *= 2
	}
	r.reindex(size)
	r.successors = r.successors[:0]
	for run := range r.grams {
		r.rank(uint32(run))
	}
}

func (r *Rules) reindex(size int) {
	if clear(r.index); size != len(r.index) {
		r.index = make([]uint32, size)
	}
	for run := 1; run < len(r.grams); run++ {
		*r.slot(r.grams[run].prefix, r.grams[run].object) = uint32(run)
	}
}

// Strongest returns the number of rules, and the n with the most support times confidence.
func (r *Rules) Strongest(n int) (total int, strongest []Rule) {
	var runs []int
	for run, g := range r.grams {
		if g.prefix != 0 && g.count >= r.support {
			runs = append(runs, run)
		}
	}
	confidence := func(g gram) float64 { return float64(g.count) / float64(r.grams[g.prefix].count) }
	strength := func(run int) float64 { return float64(r.grams[run].count) * confidence(r.grams[run]) }
	portable.Sort(runs, func(a, b int) int { return cmp.Or(cmp.Compare(strength(b), strength(a)), a-b) })
	for _, run := range runs[:min(n, len(runs))] {
		g := r.grams[run]
		rule := Rule{Support: int(g.count), Prediction: Prediction{g.object, confidence(g)}}
		for prefix := g.prefix; prefix != 0; prefix = r.grams[prefix].prefix {
			rule.Run = append(rule.Run, r.grams[prefix].object)
		}
		slices.Reverse(rule.Run)
		strongest = append(strongest, rule)
	}
	return len(runs), strongest
}

func (r *Rules) state(c *cache.Codec, object func(*cache.ID)) {
	run := uint32(0)
	cache.Slice(c, &r.grams, func(g *gram) {
		cache.Int(c, &g.prefix)
		object(&g.object)
		cache.Int(c, &g.count)
		c.Require(g.prefix == 0 || g.prefix < run)
		run++
	})
	if c.Reading() && c.Require(len(r.grams) > 0) {
		r.rebuild()
	}
}
