package policy

import (
	"cmp"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

var rfsdEntry = Entry{
	Name: "rfsd",
	Help: "Scores recency, frequency, size and delay from 1 to 9, in an order learned by k-means, and evicts the lowest.",
	Params: []Param{
		{Name: "k", Kind: Integer, Default: "1", Min: 1, Max: 16, Help: "Number of clusters. The largest decides."},
	},
	Learns: true,
	Needs:  Times | Sizes,
	New:    newRFSD,
}

// rfsdDayLimit is the most objects of one day that rfsd keeps to retrain on.
const rfsdDayLimit = 1 << 14

// rfsd is the policy of Rajaby and Çavdar. An object's four scores are the digits of its general
// score, and the metric whose mean score was highest in training is the first digit.
type rfsd struct {
	ranked[rfsdMetrics]
	k     int
	model rfsdModel
	// weights is kept in step with model by rank.
	weights   [4]int
	finalists []cache.Member[rfsdMetrics]
	// frozen says that the model was trained beforehand. Otherwise log holds the current day.
	frozen bool
	day    int64
	log    rfsdLog
}

// rfsdModel is the centroid. All zeros, as before any training, leaves the order R, F, S, D.
type rfsdModel [4]float64

// order lists the metrics, highest coordinate first.
func (m rfsdModel) order() [4]int {
	order := [4]int{0, 1, 2, 3}
	portable.Sort(order[:], func(a, b int) int { return cmp.Compare(m[b], m[a]) })
	return order
}

// weights gives each metric its power of ten.
func (m rfsdModel) weights() (weights [4]int) {
	for rank, metric := range m.order() {
		weights[metric] = [...]int{1000, 100, 10, 1}[rank]
	}
	return weights
}

func newRFSD(v *cache.View, args Args) cache.Policy {
	note := func(r *cache.Request, o *cache.Object, _ *cache.Member[rfsdMetrics]) rfsdMetrics {
		return newRFSDMetrics(o.LastUse, int64(o.Frequency), o.Size, r.Delay)
	}
	p := &rfsd{ranked: newRanked(v, note), k: args["k"].Int()}
	p.rank(rfsdModel{})
	return p
}

func (p *rfsd) rank(model rfsdModel) { p.model, p.weights = model, model.weights() }

func (p *rfsd) Observe(r *cache.Request) {
	if p.frozen {
		return
	}
	if today := cache.Whole(r.Time, cache.Day); today != p.day {
		p.day = today
		p.retrain()
	}
	p.log.add(r, p.view.Charge(r), rfsdDayLimit)
}

func (p *rfsd) Evict(*cache.Request) cache.ID {
	candidates := p.pool.Candidates()
	scale := newRFSDScale(&candidates[0].Value)
	for i := range candidates {
		scale.cover(&candidates[i].Value)
	}
	// Someone's first digit is 1, so only those in the lowest sixteenth of its range can lose.
	first := slices.Index(p.weights[:], 1000)
	bar := scale.low[first] + (scale.high[first]-scale.low[first])/16
	p.finalists = p.finalists[:0]
	for i := range candidates {
		if candidates[i].Value[first] <= bar {
			p.finalists = append(p.finalists, candidates[i])
		}
	}
	victim, _ := cache.Lowest(p.finalists, func(m *cache.Member[rfsdMetrics]) float64 {
		return float64(scale.general(&m.Value, &p.weights))
	})
	p.pool.Remove(victim)
	return victim
}

func (p *rfsd) retrain() {
	if clusters := learn.KMeans(p.log.scores(), p.k); len(clusters) > 0 {
		p.rank(rfsdModel(clusters[0].Centroid))
	}
	p.log.clear()
}

func (p *rfsd) Train(r *cache.Request) { p.log.add(r, p.view.Charge(r), 1<<31-1) }

func (p *rfsd) Use(model any) {
	p.rank(model.(rfsdModel))
	p.frozen = true
}

func (p *rfsd) Model() any {
	p.retrain()
	return p.model
}

func (p *rfsd) Explain(func(cache.ID) string) *Learned {
	if p.model == (rfsdModel{}) {
		return nil
	}
	learned := &Learned{}
	for _, metric := range p.model.order() {
		learned.Centroid = append(learned.Centroid, Coordinate{rfsdNames[metric], p.model[metric]})
	}
	return learned
}

func (p *rfsd) Remembered(object func(cache.ID), _ func(cache.Group)) {
	for _, entry := range p.log.entries {
		object(entry.id)
	}
}

func (p *rfsd) State(c *cache.Codec) {
	p.pool.State(c, func(m *rfsdMetrics) { m.state(c) })
	c.Floats(p.model[:])
	p.rank(p.model)
	cache.Int(c, &p.day)
	p.log.state(c, p.view)
}
