package live_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/live"
	"github.com/hitpoint-cache/hitpoint/traces"
)

const (
	budget   = 60_000
	overhead = 100
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eachPolicy(t *testing.T, test func(t *testing.T, config live.Config)) {
	for _, entry := range policy.Catalogue() {
		if !entry.Clairvoyant {
			t.Run(entry.Name, func(t *testing.T) {
				t.Parallel()
				test(t, live.Config{Scope: "https://h0.example/", Policy: entry.Name, Budget: budget, Overhead: overhead})
			})
		}
	}
}

// script plays the worker's script: it browses, and carries out the plans on a map.
type script struct {
	index  *live.Index
	stored map[string]int
	random *rand.Rand
	// rough adds invalidations, new versions, a full disk and prefetching.
	rough      bool
	time, last int
	csv        strings.Builder
	hits       []bool
}

func newScript(config live.Config, rough bool) *script {
	return &script{index: must(live.New(config)), stored: map[string]int{}, random: rand.New(rand.NewPCG(1, 2)), rough: rough, time: 1.7e12}
}

func (s *script) send(kind, key string, size int) {
	plan := must(s.index.Apply(fmt.Sprintf("%s\t%d\t%d\t%d\t1\t\t%s", kind, s.time, size, size%90, key)))
	for _, victim := range plan.Drop {
		delete(s.stored, victim)
	}
	for _, kept := range plan.Keep {
		s.stored[kept] = size
	}
	for _, url := range plan.Prefetch {
		s.send("prefetched", url, sizeOf(url))
	}
}

func sizeOf(url string) (size int) {
	for _, b := range []byte(url) {
		size = (size*31 + int(b)) % 4001
	}
	return size + 1
}

func (s *script) browse(requests int) {
	for range requests {
		s.time += s.random.IntN(200_000)
		// Favourites, runs that a learner can find, and objects that are never seen again.
		switch s.random.IntN(4) {
		case 0:
			s.last = s.random.IntN(30)
		case 1:
			s.last = s.random.IntN(1e6)
		default:
			s.last = (s.last + 1) % 70
		}
		url := fmt.Sprintf("https://h%d.example/s%d/%d.%s", s.last%7, s.last%3, s.last, []string{"html", "png"}[s.last%2])
		size := sizeOf(url)
		storedSize, hit := s.stored[url]
		switch {
		case s.rough && s.random.IntN(50) == 0:
			s.send("refetch", url, size+1)
			hit = storedSize == size+1
		case hit:
			s.send("hit", url, storedSize)
		default:
			s.send("miss", url, size)
		}
		s.hits = append(s.hits, hit)
		fmt.Fprintf(&s.csv, "%d,%s,%d,%d\n", s.time, url, size, size%90)
		if kind := s.random.IntN(400); s.rough && kind < 10 {
			s.send([]string{"full", "regrow", "regrow", "lost", "invalid"}[min(kind, 4)], url, 0)
		} else if s.rough {
			s.send("idle", "-", 0)
		}
	}
}

func (s *script) restart() { s.index = must(live.Restore(must(s.index.Save()))) }

func (s *script) residents() map[string]int {
	var entries []struct {
		Key  string
		Size int
	}
	must(0, json.Unmarshal(s.index.Entries(""), &entries))
	sizes := map[string]int{}
	for _, entry := range entries {
		sizes[entry.Key] = entry.Size
	}
	return sizes
}

func simulate(t *testing.T, text []byte, name string, options traces.Options, capacity int64) (hits []bool) {
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(text)), nil }
	trace, _, err := traces.Read(t.Context(), []traces.Source{{Name: "trace", Open: open}}, options)
	if err != nil {
		t.Fatal(err)
	}
	if trace.Recording != nil {
		capacity = trace.Recording.Capacity
	}
	run := must(must(sim.New(trace, sim.Options{Overhead: overhead})).Start(must(policy.Parse(name)), capacity))
	run.Outcome = func(_ int, hit bool) { hits = append(hits, hit) }
	must(run.Step(trace.Len()))
	return hits
}

func sameHits(t *testing.T, worker, simulator []bool) {
	t.Helper()
	if len(worker) != len(simulator) || !slices.Contains(worker, true) {
		t.Fatalf("%d requests against the simulator's %d, or no hit", len(worker), len(simulator))
	}
	for i := range worker {
		if worker[i] != simulator[i] {
			t.Fatalf("request %d: hit is %t in the worker and %t in the simulator", i, worker[i], simulator[i])
		}
	}
}

func TestItKeepsWhatTheSimulatorKeepsThroughRestartsAndReusedNumbers(t *testing.T) {
	eachPolicy(t, func(t *testing.T, config live.Config) {
		if config.Policy == "prefetch" {
			config.Policy += ":allowance=0"
		}
		s := newScript(config, false)
		for range 12 {
			s.browse(500)
			s.restart()
		}
		options := traces.Options{Format: "csv", Columns: "time,url,size,delay", TimeUnit: "ms", DelayUnit: "ms"}
		sameHits(t, s.hits, simulate(t, []byte(s.csv.String()), config.Policy, options, budget))
	})
}

func TestARecordingFromMidwayReplaysToTheSameHits(t *testing.T) {
	eachPolicy(t, func(t *testing.T, config live.Config) {
		config.Secret = [2]uint64{3, 4}
		s := newScript(config, true)
		s.browse(2000)
		s.restart()
		must(0, s.index.Record(false))
		s.browse(3000)
		recording := s.index.Recording()
		sameHits(t, s.hits[2000:], simulate(t, recording, config.Policy, traces.Options{}, 0))
		if !maps.Equal(s.stored, s.residents()) {
			t.Error("following the plans did not leave the residents in storage")
		}
		if bytes.Contains(recording, []byte("example")) {
			t.Error("the recording names a host")
		}
	})
}

func TestTheStateStopsGrowing(t *testing.T) {
	eachPolicy(t, func(t *testing.T, config live.Config) {
		s := newScript(config, false)
		largest := func(rounds int) (size int) {
			for range rounds {
				s.browse(200) // often enough to catch the peak before each sweep
				size = max(size, len(must(s.index.Save())))
			}
			return size
		}
		if early, late := largest(200), largest(150); late > early*5/4 {
			t.Errorf("%d bytes at most at first, and %d later", early, late)
		}
	})
}

func TestANewPolicyOrBudgetKeepsWhatFits(t *testing.T) {
	eachPolicy(t, func(t *testing.T, config live.Config) {
		s := newScript(live.Config{Scope: config.Scope, Policy: "fifo", Budget: budget, Overhead: overhead}, false)
		s.browse(300)
		config.Budget *= 2
		if plan := must(s.index.Configure(config, 0)); len(plan.Drop) > 0 || !maps.Equal(s.stored, s.residents()) {
			t.Errorf("a larger budget dropped %v", plan.Drop)
		}
		config.Budget /= 4
		for _, victim := range must(s.index.Configure(config, 0)).Drop {
			delete(s.stored, victim)
		}
		used := int64(0)
		for _, size := range s.stored {
			used += int64(size) + overhead
		}
		if used > config.Budget || used < config.Budget-4001-overhead || !maps.Equal(s.stored, s.residents()) {
			t.Errorf("%d bytes are kept in a budget of %d", used, config.Budget)
		}
		s.browse(300)
	})
}

func TestDamagedStateAndEventsAreRefused(t *testing.T) {
	s := newScript(live.Config{Policy: "hp", Budget: budget}, false)
	s.browse(50)
	saved := must(s.index.Save())
	for i := range saved {
		damaged := slices.Clone(saved)
		damaged[i] ^= 0x10
		for _, state := range [][]byte{damaged, saved[:i]} {
			if _, err := live.Restore(state); err == nil {
				t.Fatalf("damage at byte %d went unnoticed", i)
			}
		}
	}
	for _, batch := range []string{"", "junk", "hit\t1\t1\t1\t1\t\t", "hit\tx\t1\t1\t1\t\tk", "dance\t1\t1\t1\t1\t\tk"} {
		if _, err := s.index.Apply(batch); err == nil {
			t.Errorf("%q was accepted", batch)
		}
	}
}
