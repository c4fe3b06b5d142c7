package live

import (
	"cmp"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// Plan is the net effect of a batch on storage.
type Plan struct {
	// Keep has the keys that were offered and are resident, and Drop those that must be deleted.
	Keep, Drop []string
	// Check has URLs whose entries should then be compared with the index. They include each
	// changed URL that has variants, as writing or deleting one can displace or move another.
	Check []string
	// Prefetch has URLs to download. Their bytes already count against the allowance.
	Prefetch []string
	// Suspect says that a resident had vanished from storage, so that others may have too.
	Suspect bool
	// Reconfigured says that the state no longer follows from the saved one.
	Reconfigured bool
}

// changes collects what a batch has done so far.
type changes struct {
	touched          []cache.ID
	unsure, prefetch []string
	suspect          bool
}

func (c *changes) touch(id cache.ID) { c.touched = append(c.touched, id) }

func (x *Index) plan() Plan {
	c := x.changes
	x.changes = changes{}
	plan := Plan{Check: c.unsure, Prefetch: c.prefetch, Suspect: c.suspect}
	portable.Sort(c.touched, cmp.Compare)
	for _, id := range slices.Compact(c.touched) {
		key := x.names.keys.names[id]
		if x.cache.Resident(id) {
			plan.Keep = append(plan.Keep, key)
		} else {
			plan.Drop = append(plan.Drop, key)
		}
		if url := urlOf(key); len(x.names.variants[url]) > 0 {
			plan.Check = append(plan.Check, url)
		}
	}
	return plan
}

// JSON returns the plan as the script reads it.
func (p Plan) JSON() []byte {
	j := &jsonText{}
	j.object(func() {
		list(j.name("keep"), p.Keep, j.text)
		list(j.name("drop"), p.Drop, j.text)
		list(j.name("check"), p.Check, j.text)
		list(j.name("prefetch"), p.Prefetch, j.text)
		j.name("suspect").flag(p.Suspect)
		j.name("reconfigured").flag(p.Reconfigured)
	})
	return *j
}
