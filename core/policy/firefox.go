package policy

import (
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

var firefoxEntry = Entry{
	Name:  "firefox",
	Help:  "Modelled on Firefox's frecency: evicts the fewest uses, each fading by half in six hours.",
	Needs: Times,
	New:   newFirefox,
}

const firefoxHalfLife = 6 * cache.Hour

// newFirefox keys an object by the logarithm of the sum, over its uses, of 2^(time ÷ half-life).
// All objects fade alike, so a key changes only on a hit.
func newFirefox(v *cache.View, _ Args) cache.Policy {
	p := newKeyed(v, nil)
	p.key = func(r *cache.Request, o *cache.Object) float64 {
		now := float64(r.Time) * math.Ln2 / float64(firefoxHalfLife)
		if o.Frequency == 1 {
			return now
		}
		return now + portable.Log(1+portable.Exp(p.heap.Key(r.ID)-now))
	}
	return p
}
