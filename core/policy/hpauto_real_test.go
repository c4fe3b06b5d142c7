package policy_test

import (
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/realtraces"
)

var (
	browsingSizes = []int64{16 << 10, 64 << 10, 256 << 10, 1 << 20}
	browsingNames = []string{"bu-272", "bu-b19-jan"}
	realSizes     = map[string][]int64{
		"bu-272":     {16 << 10, 64 << 10, 1 << 20, 8 << 20},
		"bu-b19-jan": {16 << 10, 64 << 10, 1 << 20, 8 << 20},
		"epa":        {31_000, 310_000, 3_100_000},
		"nasa":       {24_000, 240_000, 2_400_000},
	}
)

// contest replays one trace for several policies at the same sizes.
type contest struct {
	testing.TB
	trace     *sim.Trace
	perClient bool
	sizes     []int64
}

func (c contest) results(text string, own ...policy.Entry) []sim.Result {
	spec, err := policy.Parse(text, own...)
	if err != nil {
		c.Fatal(err)
	}
	simulator, err := sim.New(c.trace, sim.Options{PerClient: c.perClient})
	if err != nil {
		c.Fatal(err)
	}
	results, err := simulator.Sweep(c.Context(), []policy.Spec{spec}, c.sizes, nil)
	if err != nil {
		c.Fatal(err)
	}
	return results
}

// worst is the least lead, in points, that one policy has over another at any size.
func (c contest) worst(ours, theirs []sim.Result, measure func(sim.Result) *float64) float64 {
	least := 100.0
	for i := range ours {
		least = min(least, 100*(*measure(ours[i])-*measure(theirs[i])))
	}
	return least
}

func (c contest) require(ours, theirs string, measure func(sim.Result) *float64, lead float64) {
	c.Helper()
	if got := c.worst(c.results(ours), c.results(theirs), measure); got < lead {
		c.Errorf("per client %v: %s leads %s by %.2f points at worst, want at least %v", c.perClient, ours, theirs, got, lead)
	}
}

// closed is the mean percentage of the way from lru to belady-size that some results go.
func (c contest) closed(results []sim.Result) (percent float64) {
	floor, ceiling := c.results("lru"), c.results("belady-size")
	for i, r := range results {
		percent += 100 * float64(r.Hits-floor[i].Hits) / float64(ceiling[i].Hits-floor[i].Hits)
	}
	return percent / float64(len(results))
}

func byHits(r sim.Result) *float64    { return r.HitRatio }
func byBytes(r sim.Result) *float64   { return r.ByteHitRatio }
func byLatency(r sim.Result) *float64 { return r.LatencySavingRatio }

func TestHPAutoClosesMostOfTheWayToBeladyOnRealBrowsing(t *testing.T) {
	for _, name := range browsingNames {
		c := contest{t, realtraces.Clean(t, name), true, browsingSizes}
		if closed := c.closed(c.results("hp-auto")); closed < 90 {
			t.Errorf("%s: closes %.1f%%, want at least 90%%", name, closed)
		}
	}
}

func TestHPAutoMeetsEachGoalOnRealTraces(t *testing.T) {
	for name, sizes := range realSizes {
		t.Run(name, func(t *testing.T) {
			trace := realtraces.Clean(t, name)
			for _, perClient := range []bool{false, true} {
				c := contest{t, trace, perClient, sizes}
				c.require("hp-auto", "lru", byHits, -0.3)
				c.require("hp-auto", "gdsf", byHits, -0.3)
				c.require("hp-auto:goal=bytes", "lru", byBytes, 0)
				if trace.Delay.At(0) > 0 {
					c.require("hp-auto:goal=latency", "gdsf:cost=delay", byLatency, 0)
				}
			}
		})
	}
}

// BenchmarkHPAutoIngredients gives the table of ingredients in docs/hp-auto.md.
func BenchmarkHPAutoIngredients(b *testing.B) {
	for _, without := range append([]string{"nothing"}, policy.HPAutoIngredients...) {
		b.Run("without-"+without, func(b *testing.B) {
			entry := policy.HPAutoWithout(without)
			for _, name := range browsingNames {
				c := contest{b, realtraces.Clean(b, name), true, browsingSizes}
				b.ReportMetric(c.closed(c.results("hp-auto", entry)), "%closed-"+name)
			}
			nasa := contest{b, realtraces.Clean(b, "nasa"), false, []int64{240_000}}
			b.ReportMetric(100**nasa.results("hp-auto", entry)[0].HitRatio, "%hits-nasa")
			least := 100.0
			for name, pick := range stresses() {
				c := contest{b, stressTrace(pick, false), false, stressSizes}
				ours := c.results("hp-auto", entry)
				least = min(least, c.worst(ours, c.results("lru"), byHits))
				if name == "shifts" {
					b.ReportMetric(100**ours[1].HitRatio, "%hits-shifts")
				}
			}
			b.ReportMetric(least, "worst-lead-over-lru")
		})
	}
}

// BenchmarkHPAutoPeers gives the first table in docs/hp-auto.md.
func BenchmarkHPAutoPeers(b *testing.B) {
	for _, text := range []string{"hp", "firefox", "chromium", "gdsf", "gds", "hp-auto"} {
		b.Run(text, func(b *testing.B) {
			for _, name := range browsingNames {
				c := contest{b, realtraces.Clean(b, name), true, browsingSizes}
				b.ReportMetric(c.closed(c.results(text)), "%closed-"+name)
			}
		})
	}
}
