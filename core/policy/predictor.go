package policy

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

var ruleParams = []Param{
	{Name: "n", Kind: Integer, Default: "3", Min: 1, Max: learn.LongestRun, Help: "The most requests that a rule looks back on."},
	{Name: "support", Kind: Integer, Default: "2", Min: 1, Max: 1000, Help: "Times that a rule must be seen before it counts."},
	{Name: "gap", Kind: Duration, Default: "2h", Min: 1, Max: 30 * 86400, Help: "A longer pause ends a browsing session."},
}

const (
	// The most runs that the rule store holds when it learns as it goes, and in training.
	liveRuleLimit    = 1 << 16
	trainedRuleLimit = 1 << 22
	shownRules       = 10
)

// predictor is the n-gram model that ngram and prefetch share. A trained model names objects by
// their global IDs, and one that learns as it goes by the cache's own.
type predictor struct {
	view        *cache.View
	sessions    learn.Sessions
	frozen      bool
	predictions []learn.Prediction
}

func newPredictor(v *cache.View, args Args) predictor {
	return predictor{view: v, sessions: learn.Sessions{
		Rules: learn.NewRules(args["support"].Int()),
		N:     args["n"].Int(),
		Gap:   args["gap"].Micros(),
		Limit: liveRuleLimit,
	}}
}

// follow takes in a request, and tells ended of each session that is over.
func (p *predictor) follow(r *cache.Request, ended func(client uint32)) {
	for client, ok := p.sessions.EndIdle(r.Time); ok; client, ok = p.sessions.EndIdle(r.Time) {
		ended(client)
	}
	id := r.ID
	if p.frozen {
		id = p.view.Directory.Global(id)
	}
	p.sessions.Step(r.Client, id, r.Time)
}

// predict returns what a client may ask for next, in the model's IDs, until the next call.
func (p *predictor) predict(client uint32) []learn.Prediction {
	p.predictions = p.sessions.Predict(client, p.predictions[:0])
	return p.predictions
}

// local turns one of the model's IDs into the cache's.
func (p *predictor) local(id cache.ID) cache.ID {
	if p.frozen {
		return p.view.Directory.Local(id)
	}
	return id
}

func (p *predictor) Train(r *cache.Request) {
	p.sessions.Limit = trainedRuleLimit
	p.follow(r, func(uint32) {})
}

func (p *predictor) Model() any { return p.sessions.Rules }

func (p *predictor) Use(model any) {
	p.sessions.Rules, p.sessions.Limit, p.frozen = model.(*learn.Rules), 0, true
}

func (p *predictor) Explain(url func(cache.ID) string) *Learned {
	name := func(id cache.ID) string {
		if !p.frozen {
			id = p.view.Directory.Global(id)
		}
		return url(id)
	}
	total, strongest := p.sessions.Rules.Strongest(shownRules)
	if total == 0 {
		return nil
	}
	learned := &Learned{RuleCount: total}
	for _, rule := range strongest {
		shown := Rule{Next: name(rule.Object), Support: rule.Support, Confidence: rule.Confidence}
		for _, id := range rule.Run {
			shown.After = append(shown.After, name(id))
		}
		learned.Rules = append(learned.Rules, shown)
	}
	return learned
}

func (p *predictor) Remembered(object func(cache.ID), _ func(cache.Group)) {
	p.sessions.Objects(object)
}

func (p *predictor) State(c *cache.Codec) {
	p.sessions.State(c, func(id *cache.ID) { p.view.Known(c, id) })
}
