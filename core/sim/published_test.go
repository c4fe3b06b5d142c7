package sim_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/realtraces"
)

// row is a line of a table of results, by the names of its columns.
type row map[string]string

func (r row) number(t *testing.T, column string) int64 {
	t.Helper()
	n, err := strconv.ParseInt(r[column], 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// pointsOver is how far a result's hit ratio is above the row's, in percentage points.
func (r row) pointsOver(t *testing.T, got sim.Result) float64 {
	return 100 * float64(got.Hits-r.number(t, "hits")) / float64(got.Requests)
}

func (r row) mustMatch(t *testing.T, counts map[string]int64) {
	t.Helper()
	for column, got := range counts {
		if r[column] != "" && got != r.number(t, column) {
			t.Errorf("%s = %d, want %s", column, got, r[column])
		}
	}
}

// replayRows replays each row of a table, in a parallel test of its own.
func replayRows(t *testing.T, table string, train float64, check func(*testing.T, row, sim.Result)) {
	file, err := os.Open(realtraces.Path(t, table))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	lines, err := csv.NewReader(file).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%s has %d lines: %v", table, len(lines), err)
	}
	read := map[string]*sim.Trace{}
	for _, line := range lines[1:] {
		r := row{}
		for i, column := range lines[0] {
			r[column] = line[i]
		}
		if read[r["trace"]] == nil {
			read[r["trace"]] = realtraces.Clean(t, r["trace"])
		}
		trace, options := read[r["trace"]], sim.Options{PerClient: r["per_client"] == "true", Train: train}
		t.Run(fmt.Sprintf("%s/%s/%s/per-client=%t", r["policy"], r["trace"], r["capacity"], options.PerClient), func(t *testing.T) {
			t.Parallel()
			got := replay(t, trace, options, r["policy"], r.number(t, "capacity"))
			r.mustMatch(t, map[string]int64{"requests": got.Requests, "bytes": got.Bytes})
			check(t, r, got)
		})
	}
}

func (r row) mustMatchHits(t *testing.T, got sim.Result) {
	t.Helper()
	r.mustMatch(t, map[string]int64{"hits": got.Hits, "hit_bytes": got.HitBytes, "eviction_runs": got.EvictionRuns})
}

func TestRealTracesGiveTheExpectedCounts(t *testing.T) {
	replayRows(t, "expected.csv", 0, func(t *testing.T, want row, got sim.Result) {
		// This row is from libCacheSim, which refuses a newcomer of exactly the small queue's size.
		// The trace has one of 2,400 bytes.
		borderline := want["policy"] == "s3fifo" && want["trace"] == "nasa" && got.Capacity == 24000
		if !got.Sampled && !borderline {
			want.mustMatchHits(t, got)
		} else if points := want.pointsOver(t, got); math.Abs(points) > 0.3 {
			t.Errorf("the hit ratio is %+.2f points off", points)
		}
	})
}

func TestTrainedLearnersReachTheirYardsticks(t *testing.T) {
	replayRows(t, "yardsticks.csv", 0.5, func(t *testing.T, want row, got sim.Result) {
		points := want.pointsOver(t, got)
		t.Logf("%+.2f points", points)
		if !parse(t, want["policy"]).Entry.Learns && !got.Sampled {
			want.mustMatchHits(t, got)
		} else if points < -1 {
			t.Errorf("the hit ratio is %.2f points below the yardstick", -points)
		}
	})
}

// The misses are libCacheSim's, at commit aa0fc40 with --ignore-obj-size, on a trace's first 10,000
// requests. With sizes the two differ by design: its target moves by objects, and ours by bytes.
func TestARCEqualsLibCacheSimAtUnitSizes(t *testing.T) {
	for name, misses := range map[string][4]int64{
		"generated":  {9898, 9528, 7724, 3457},
		"epa":        {8556, 5980, 4469, 2575},
		"nasa":       {8622, 5866, 2788, 1082},
		"bu-272":     {2231, 1180, 992, 857},
		"bu-b19-jan": {2707, 1862, 1345, 1165},
	} {
		t.Run(name, func(t *testing.T) {
			trace := tracetest.Of(tracetest.Random(1, 10_000, 1000))
			if name != "generated" {
				trace = realtraces.Clean(t, name)
			}
			requests := make([]cache.Request, 10_000)
			for i := range requests {
				requests[i] = cache.Request{ID: trace.Object.At(i), Size: 1}
			}
			for i, capacity := range []int64{5, 20, 100, 400} {
				if got := replay(t, tracetest.Of(requests), sim.Options{}, "arc", capacity); got.Requests-got.Hits != misses[i] {
					t.Errorf("%d objects: %d misses, want %d", capacity, got.Requests-got.Hits, misses[i])
				}
			}
		})
	}
}
