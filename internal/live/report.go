package live

import (
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

// Stats returns the counts, as JSON.
func (x *Index) Stats() []byte {
	j, counts := &jsonText{}, &x.cache.Counts
	j.object(func() {
		j.name("workingBudget").number(x.cache.Capacity)
		j.name("bytes").number(x.cache.Used)
		j.name("entries").number(int64(x.cache.Residents))
		j.name("hits").number(counts.Hits)
		j.name("misses").number(counts.Requests - counts.Hits)
		j.name("revalidations").number(x.revalidations)
		j.name("requestedBytes").number(counts.Bytes)
		j.name("hitBytes").number(counts.HitBytes)
		j.name("evictions").number(counts.Evictions)
		j.name("evictionRuns").number(counts.EvictionRuns)
		j.name("prefetchedBytes").number(counts.PrefetchedBytes)
		j.name("usedPrefetchBytes").number(counts.UsedPrefetchBytes)
		j.name("repairs").number(x.repairs)
		j.name("notStored").object(func() {
			for _, t := range x.notStored {
				j.name(t.reason).number(t.count)
			}
		})
	})
	return *j
}

// Entries lists the residents of a URL, or for "" all of them, least recently used first, as JSON.
func (x *Index) Entries(url string) []byte {
	var ids []cache.ID
	if url == "" {
		ids = x.cache.ResidentIDs()
	} else {
		ids = slices.DeleteFunc(x.names.under(url), func(id cache.ID) bool { return !x.cache.Resident(id) })
	}
	points, _ := x.cache.Policy().(policy.HitPoints)
	j := &jsonText{}
	list(j, ids, func(id cache.ID) {
		facts := x.cache.Facts(id)
		j.object(func() {
			j.name("key").text(x.names.keys.names[id])
			j.name("size").number(x.names.objects[id].size)
			j.name("host").text(x.names.groups.names[facts.Host])
			j.name("type").text(resource.TypeName(facts.Type))
			j.name("uses").number(int64(x.cache.Object(id).Frequency))
			if points == nil {
				j.name("hp").raw("null")
			} else {
				j.name("hp").number(int64(points.HP(id)))
			}
		})
	})
	return *j
}

// Hosts returns the host lists at a time in milliseconds, as JSON. They are empty under a policy
// that keeps none.
func (x *Index) Hosts(now int64) []byte {
	var lists policy.HostLists
	if points, ok := x.cache.Policy().(policy.HitPoints); ok {
		lists = points.Hosts(now * millisecond)
	}
	j := &jsonText{}
	write := func(name string, groups []cache.Group) {
		list(j.name(name), groups, func(group cache.Group) { j.text(x.names.groups.names[group]) })
	}
	j.object(func() {
		write("today", lists.Today)
		write("yesterday", lists.Yesterday)
		write("week", lists.Week)
		write("month", lists.Month)
	})
	return *j
}
