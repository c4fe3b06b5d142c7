package policy_test

import (
	"slices"
	"sort"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/portable"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

var stressSizes = []int64{200_000, 1_200_000, 5_000_000}

// stresses are generated patterns, most of them chosen to favour lru. Each picks request i's object.
func stresses() map[string]func(r *portable.Random, i int) int {
	const objects = 5000
	sums, sum := make([]float64, objects), 0.0
	for rank := range sums {
		sum += portable.Exp(-0.9 * portable.Log(float64(rank+1)))
		sums[rank] = sum
	}
	zipf := func(r *portable.Random, _ int) int { return sort.SearchFloat64s(sums, r.Float()*sum) }
	var stack []int
	return map[string]func(*portable.Random, int) int{
		"zipf":         zipf,
		"shifts":       func(r *portable.Random, i int) int { return zipf(r, i) + i/10_000*objects },
		"quick shifts": func(r *portable.Random, i int) int { return zipf(r, i) + i/2000*objects },
		"working sets": func(r *portable.Random, i int) int { return r.Below(90) + i/3000*90 },
		"late shift":   func(r *portable.Random, i int) int { return r.Below(115) + i/50_000*115 },
		"window":       func(r *portable.Random, i int) int { return i/20 + r.Below(100) },
		"twice":        func(_ *portable.Random, i int) int { return max(0, i/2-i%2*20) },
		"scans": func(r *portable.Random, i int) int {
			if i%6000 >= 4000 {
				return objects + i
			}
			return zipf(r, i)
		},
		// The chance of a request depends on recency alone, which makes lru the best policy there is.
		"recency": func(r *portable.Random, i int) int {
			object := len(stack)
			if at := len(stack) - 1 - zipf(r, i); at >= 0 {
				object = stack[at]
				stack = slices.Delete(stack, at, at+1)
			}
			stack = append(stack, object)
			return object
		},
	}
}

func stressTrace(pick func(*portable.Random, int) int, equalSizes bool) *sim.Trace {
	trace, random := &sim.Trace{}, portable.Random(1)
	for i := range 60_000 {
		id := cache.ID(pick(&random, i) + 1)
		trace.Object.Append(id)
		trace.Time.Append(int64(i) * cache.Second / 10)
		cache.At(&trace.Facts, id)
		if size := cache.At(&trace.Sizes, id); equalSizes {
			*size = 10_000
		} else if *size == 0 {
			*size = int64(portable.Exp(7 + 3.4*random.Float()))
		}
	}
	return trace
}

func TestHPAutoIsNeverFarBehindLRU(t *testing.T) {
	for _, equalSizes := range []bool{false, true} {
		for name, pick := range stresses() {
			t.Run(name, func(t *testing.T) {
				contest{t, stressTrace(pick, equalSizes), false, stressSizes}.require("hp-auto", "lru", byHits, -0.3)
			})
		}
	}
}

func newAuto(t *testing.T, text string, capacity int64, facts []cache.Facts) *cache.Cache {
	spec, err := policy.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return cache.New(cache.Config{Capacity: capacity, Directory: &cache.Directory{Facts: facts}}, spec.New)
}

func requireResidents(t *testing.T, c *cache.Cache, want ...cache.ID) {
	t.Helper()
	if got := slices.Sorted(slices.Values(c.ResidentIDs())); !slices.Equal(got, want) {
		t.Errorf("residents %v, want %v", got, want)
	}
}

func TestHPAutoRefusesALargeNewcomerUnlessBytesAreTheGoal(t *testing.T) {
	for text, want := range map[string][]cache.ID{"hp-auto": {1, 2}, "hp-auto:goal=bytes": {3}} {
		c := newAuto(t, text, 1000, make([]cache.Facts, 4))
		for i, size := range []int64{10, 10, 1000} {
			c.Access(&cache.Request{ID: cache.ID(i + 1), Size: size})
		}
		requireResidents(t, c, want...)
	}
}

func TestHPAutoSparesAVictimThatStillFits(t *testing.T) {
	c := newAuto(t, "hp-auto:goal=bytes", 1000, make([]cache.Facts, 4))
	for i, size := range []int64{10, 990, 500} {
		c.Access(&cache.Request{ID: cache.ID(i + 1), Size: size})
	}
	requireResidents(t, c, 1, 3)
}

func TestHPAutoKeepsWhatIsSlowToFetchForLatency(t *testing.T) {
	c := newAuto(t, "hp-auto:goal=latency", 200, make([]cache.Facts, 4))
	for i, delay := range []uint32{5_000_000, 10_000, 10_000} {
		c.Access(&cache.Request{ID: cache.ID(i + 1), Size: 100, Delay: delay})
	}
	requireResidents(t, c, 1, 3)
}

func TestHPAutoLetsGoOfAPageThatTheUserCameBackFrom(t *testing.T) {
	page := cache.Facts{Type: cache.HTML}
	c := newAuto(t, "hp-auto", 400, []cache.Facts{{}, page, page, page, page, page})
	for _, id := range []cache.ID{1, 2, 3, 2, 4, 5} {
		c.Access(&cache.Request{ID: id, Size: 100})
	}
	requireResidents(t, c, 1, 2, 4, 5) // lru would let go of 1, which Back still leads to
}

func TestHPAutoEvictsInBatchesWhenAsked(t *testing.T) {
	c := newAuto(t, "hp-auto:evict=50", 1000, make([]cache.Facts, 12))
	for id := range cache.ID(11) {
		c.Access(&cache.Request{ID: id + 1, Size: 100})
	}
	requireResidents(t, c, 6, 7, 8, 9, 10, 11)
}

func TestHPAutoRemembersABoundedPast(t *testing.T) {
	facts := make([]cache.Facts, 20_001)
	c := newAuto(t, "hp-auto", 1000, facts)
	for id := 1; id < len(facts); id++ {
		facts[id].Host = cache.Group(id)
		c.Access(&cache.Request{ID: cache.ID(id), Size: 100})
	}
	objects, hosts := map[cache.ID]bool{}, 0
	c.Policy().(cache.Rememberer).Remembered(func(id cache.ID) { objects[id] = true }, func(cache.Group) { hosts++ })
	if len(objects) < 4000 || len(objects) > 4096+10 || hosts != 64 {
		t.Errorf("remembers %d objects and %d hosts, want about 4096 and 64", len(objects), hosts)
	}
}
