package policy

import (
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// HPAutoIngredients names what HPAutoWithout can leave out.
var HPAutoIngredients = []string{"age", "host-age", "views", "expected", "on-trail", "overdue", "learning", "ghosts", "refusal", "rival"}

// HPAutoWithout is hp-auto with some of its ingredients left out.
func HPAutoWithout(ingredients ...string) Entry {
	prior, entry, without := hpAutoPrior, hpAutoEntry, map[string]bool{}
	for _, name := range ingredients {
		without[name] = true
	}
	for i, name := range HPAutoIngredients[:featureOverdue] {
		if without[name] {
			prior.Weights[featureAge+i], prior.Variances[featureAge+i] = 0, 0
		}
	}
	if without["learning"] {
		clear(prior.Variances[:])
	}
	entry.New = func(v *cache.View, args Args) cache.Policy {
		p := newHPAuto(v, args, &prior)
		if without["rival"] {
			p.rival.lead = math.Inf(1)
		}
		return &ablated{p, without["ghosts"], without["refusal"]}
	}
	return entry
}

type ablated struct {
	*hpAuto
	forget, admitAll bool
}

func (p *ablated) Observe(r *cache.Request) {
	for ; p.forget && p.ghostCount > 0; p.ghostCount-- {
		p.past[p.ghosts.Pop()] = memory{}
	}
	p.hpAuto.Observe(r)
}

func (p *ablated) Admit(r *cache.Request) bool { return p.hpAuto.Admit(r) || p.admitAll }
