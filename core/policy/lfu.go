package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var lfuEntry = Entry{
	Name: "lfu",
	Help: "Evicts the object with the fewest uses since it was stored.",
	New:  func(v *cache.View, _ Args) cache.Policy { return newKeyed(v, byFrequency) },
}

func byFrequency(_ *cache.Request, o *cache.Object) float64 { return float64(o.Frequency) }
