package policy

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

var nbAWRPDAEntry = Entry{
	Name: "nb-awrp-da",
	Help: "AWRP weighted by a naive Bayes estimate of the chance of reuse, with dynamic aging.",
	Params: []Param{
		{Name: "window", Kind: Duration, Default: "30m", Min: 1, Max: 30 * 86400, Help: "A request this soon after the last counts as reuse."},
		{
			Name: "aging", Kind: Choice, Default: "printed", Choices: []string{"printed", "stamped"},
			Help: "printed adds the same L to every object, as the paper does; stamped gives each the L of its last request.",
		},
		{Name: "slack", Kind: Number, Default: "2.5", Max: 100, Help: "Points of accuracy that features may cost and still be chosen. 0 is the paper's rule."},
	},
	Learns: true,
	Needs:  Times,
	New:    newNBAWRPDA,
}

const (
	// The most examples that are kept when learning as it goes, and in training.
	liveExamples    = 1 << 12
	trainedExamples = 1 << 18
	// Learning as it goes, the classifier is fitted after nbFirstPeriod requests, then at doubling
	// intervals up to nbLongestPeriod. A period's examples are spread evenly over it.
	nbFirstPeriod   = 128
	nbLongestPeriod = 1 << 16
)

// nbAWRPDA is the policy of Olanrewaju and others. The lowest (F ÷ age) × Pr + L goes, where Pr is
// the classifier's chance, at the object's last request, that it is requested again in the window.
type nbAWRPDA struct {
	ranked[nbUse]
	stamped bool
	slack   float64
	floor   float64

	history  requestHistory
	examples exampleLog
	features [featureCount]float64
	model    nbModel
	frozen   bool
	// chance is Pr for the request of clock chanceAt.
	chance      float64
	chanceAt    int64
	period, due int64
}

// nbUse is F × Pr, and the L that is added to it.
type nbUse struct{ weight, floor float64 }

type nbModel struct {
	bayes     learn.Bayes
	confusion learn.Confusion
}

func newNBAWRPDA(v *cache.View, args Args) cache.Policy {
	p := &nbAWRPDA{
		stamped:  args["aging"].Text == "stamped",
		slack:    args["slack"].Number / 100,
		history:  requestHistory{view: v, window: args["window"].Micros()},
		examples: exampleLog{limit: liveExamples},
		model:    nbModel{bayes: learn.Bayes{PriorOdds: 1}},
		period:   nbFirstPeriod,
		due:      nbFirstPeriod,
	}
	p.ranked = newRanked(v, func(r *cache.Request, o *cache.Object, _ *cache.Member[nbUse]) nbUse {
		chance := p.chance
		if p.chanceAt != v.Clock { // adopted, so there are no features
			chance = 0.5
			p.history.adopt(r.ID)
		}
		return nbUse{float64(o.Frequency) * chance, p.floor}
	})
	return p
}

func (p *nbAWRPDA) Observe(r *cache.Request) {
	if !p.frozen && p.history.requests == p.due {
		p.fit()
		p.period = min(2*p.period, nbLongestPeriod)
		p.due += p.period
	}
	p.record(r, !p.frozen && p.history.requests%max(1, p.period/liveExamples) == 0)
	p.chance, p.chanceAt = p.model.bayes.Probability(p.features[:]), p.view.Clock
}

// Evict leaves the printed L at 0, as the same L added to every score cannot change their order.
func (p *nbAWRPDA) Evict(*cache.Request) cache.ID {
	victim, score := cache.Lowest(p.pool.Candidates(), func(m *cache.Member[nbUse]) float64 {
		return m.Value.weight/p.age(m) + m.Value.floor
	})
	if p.stamped {
		p.floor = score
	}
	p.pool.Remove(victim)
	return victim
}

// record works out a request's features, and labels the example of the object's last request.
func (p *nbAWRPDA) record(r *cache.Request, keep bool) {
	past := p.history.add(r, &p.features)
	if p.features[featureRecency] <= float64(p.history.window) {
		p.examples.markReused(past.example)
	}
	if past.example = 0; keep {
		past.example = p.examples.add(&p.features, r.Time)
	}
}

// fit learns from the first 70% of the examples, and tests on the rest.
func (p *nbAWRPDA) fit() {
	table := p.examples.table(p.history.window)
	split := len(table.Labels) * 7 / 10
	p.model.bayes = learn.FitBayes(table.Slice(0, split), p.slack)
	p.model.confusion = p.model.bayes.Test(table.Slice(split, len(table.Labels)))
}

func (p *nbAWRPDA) Train(r *cache.Request) {
	p.examples.limit = trainedExamples
	p.record(r, true)
}

func (p *nbAWRPDA) Model() any {
	p.fit()
	return p.model
}

func (p *nbAWRPDA) Use(model any) { p.model, p.frozen = model.(nbModel), true }

func (p *nbAWRPDA) Explain(func(cache.ID) string) *Learned {
	if p.model.confusion == (learn.Confusion{}) {
		return nil
	}
	learned := &Learned{Classifier: newClassifier(p.model.confusion)}
	for _, evidence := range p.model.bayes.Features {
		learned.Features = append(learned.Features, featureNames[evidence.Feature])
	}
	return learned
}

func (p *nbAWRPDA) Remembered(object func(cache.ID), _ func(cache.Group)) {
	p.history.remembered(object)
}

func (p *nbAWRPDA) State(c *cache.Codec) {
	p.pool.State(c, func(use *nbUse) {
		c.Float(&use.weight)
		c.Float(&use.floor)
	})
	c.Float(&p.floor)
	cache.Each(c, &p.period, &p.due)
	p.history.state(c)
	p.examples.state(c)
	p.model.bayes.State(c, featureCount)
	for label := range p.model.confusion {
		cache.Each(c, &p.model.confusion[label][0], &p.model.confusion[label][1])
	}
}
