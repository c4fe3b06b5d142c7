package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var beladyEntry = Entry{
	Name:        "belady",
	Help:        "Clairvoyant yardstick: evicts the object whose next use is farthest away.",
	Clairvoyant: true,
	New: func(v *cache.View, _ Args) cache.Policy {
		return newKeyed(v, func(r *cache.Request, _ *cache.Object) float64 { return -float64(r.Next) })
	},
}
