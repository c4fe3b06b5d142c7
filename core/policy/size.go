package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var sizeEntry = Entry{
	Name:  "size",
	Help:  "Evicts the largest object.",
	Needs: Sizes,
	New: func(v *cache.View, _ Args) cache.Policy {
		return newKeyed(v, func(_ *cache.Request, o *cache.Object) float64 { return -float64(o.Size) })
	},
}
