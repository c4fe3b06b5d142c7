package sim_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/traces/generate"
)

func zipf(t testing.TB, requests, objects, clients int) (trace *sim.Trace, uniqueBytes int64) {
	stream, err := generate.Zipf{Seed: 1, Requests: requests, Objects: objects, Clients: clients, Alpha: 0.9}.Stream()
	if err != nil {
		t.Fatal(err)
	}
	trace, read, err := traces.Collect(t.Context(), stream, traces.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return trace, read.UniqueBytes
}

func step(t testing.TB, run *sim.Run, requests int) {
	if _, err := run.Step(requests); err != nil {
		t.Fatal(err)
	}
}

// timeReplay reports the time for each request, and the residents of the last cache.
func timeReplay(b *testing.B, name string, trace *sim.Trace, options sim.Options, capacity int64) {
	simulator := prepare(b, trace, options)
	var run *sim.Run
	for b.Loop() {
		run = start(b, simulator, name, capacity)
		step(b, run, math.MaxInt)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*trace.Len()), "ns/request")
	b.ReportMetric(float64(run.Cache().Residents), "residents")
}

// BenchmarkScaling grows the requests and the residents together, up to a million and 100,000.
// Time is linear where ns/request stays level. A policy that scanned its residents would take
// four times as long for each request at every step.
func BenchmarkScaling(b *testing.B) {
	var scaled []*sim.Trace
	for requests := 62_500; requests <= 1_000_000; requests *= 4 {
		trace, _ := zipf(b, requests, requests/2, 1)
		scaled = append(scaled, trace)
	}
	// Sizes nearly vanish beside the overhead, so every policy holds about as many objects.
	options := sim.Options{Overhead: 1 << 20}
	for _, entry := range policy.Catalogue() {
		for _, trace := range scaled {
			b.Run(fmt.Sprint(entry.Name, "/", trace.Len()), func(b *testing.B) {
				timeReplay(b, entry.Name, trace, options, int64(trace.Len()/10)*(options.Overhead+16<<10))
			})
		}
	}
}

// BenchmarkZipf is 5 million requests for 500,000 objects, at 10% of the unique bytes.
func BenchmarkZipf(b *testing.B) {
	for _, c := range []struct {
		name    string
		clients int
		options sim.Options
	}{{"one-client", 1, sim.Options{}}, {"shared-by-1000", 1000, sim.Options{}}, {"cache-for-each-of-1000", 1000, sim.Options{PerClient: true}}} {
		b.Run(c.name, func(b *testing.B) {
			trace, uniqueBytes := zipf(b, 5_000_000, 500_000, c.clients)
			for _, entry := range policy.Catalogue() {
				b.Run(entry.Name, func(b *testing.B) { timeReplay(b, entry.Name, trace, c.options, uniqueBytes/10) })
			}
		})
	}
}

// Tables grow and models are fitted now and then, so the bound is not zero.
func TestAWarmReplayAllocatesNothingForARequest(t *testing.T) {
	const half = 30_000
	trace, uniqueBytes := zipf(t, 2*half+1, 4000, 5)
	simulator := prepare(t, trace, sim.Options{})
	for _, entry := range policy.Catalogue() {
		run := start(t, simulator, entry.Name, uniqueBytes/50)
		step(t, run, half)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		step(t, run, half)
		runtime.ReadMemStats(&after)
		if n := after.Mallocs - before.Mallocs; n > half/20 {
			t.Errorf("%s made %d allocations in %d requests", entry.Name, n, half)
		}
	}
}
