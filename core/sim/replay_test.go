package sim_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

func TestAResultHoldsTheCountsAndRatiosWorkedOutByHand(t *testing.T) {
	trace := tracetest.Of([]cache.Request{
		{ID: 1, Size: 10, Delay: 100},
		{ID: 2, Size: 20, Delay: 100},
		{ID: 1, Size: 10, Delay: 400}, // the hit
		{ID: 3, Size: 110, Delay: 100},
		{ID: 4, Size: 50, Delay: 300}, // evicts both
	})
	want := sim.Result{
		Policy: "lru", Capacity: 55, Requests: 5, Hits: 1, Bytes: 200, HitBytes: 10,
		HitRatio: new(0.2), ByteHitRatio: new(0.05), LatencySavingRatio: new(0.4),
		Evictions: 2, EvictionRuns: 1, WrittenBytes: 80, TrafficBytes: 190,
	}
	if diff := cmp.Diff(want, replay(t, trace, sim.Options{}, "lru", 55)); diff != "" {
		t.Error(diff)
	}
}

func TestARatioThatTheTraceCannotGiveIsNil(t *testing.T) {
	got := replay(t, tracetest.Of([]cache.Request{{ID: 1}, {ID: 1}}), sim.Options{}, "lru", 1)
	if *got.HitRatio != 0.5 || got.ByteHitRatio != nil || got.LatencySavingRatio != nil {
		t.Errorf("got %+v", got)
	}
}

func TestEveryPolicyIsMeasuredAfterTrainingFromAnEmptyCache(t *testing.T) {
	trace := tracetest.Of(tracetest.Letters(strings.Repeat("a", 100)))
	for _, options := range []sim.Options{{Train: 0.29}, {Train: 0.299}, {TrainUntil: new(29 * cache.Second)}} {
		for _, entry := range policy.Catalogue() {
			if got := replay(t, trace, options, entry.Name, 1000); got.Requests != 71 || got.Hits != 70 {
				t.Errorf("%s with %+v: %d of %d hit, want 70 of 71", entry.Name, options, got.Hits, got.Requests)
			}
		}
	}
}

func TestBadOptionsAreRefusedWithTheirCause(t *testing.T) {
	trace := tracetest.Of(tracetest.Letters("abc"))
	for want, options := range map[string]sim.Options{
		"overhead must be from 0": {Overhead: -1},
		"such as 0.5, not 1":      {Train: 1},
		"such as 0.5, not NaN":    {Train: math.NaN()},
		"give one of them":        {Train: 0.5, TrainUntil: new(cache.Second)},
		"nothing to train on":     {TrainUntil: new(int64(0))},
		"nothing to measure":      {TrainUntil: new(cache.Day)},
	} {
		if _, err := sim.New(trace, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %s", options, err, want)
		}
	}
	if _, err := sim.New(&sim.Trace{}, sim.Options{}); err == nil {
		t.Error("an empty trace was accepted")
	}
	if _, err := prepare(t, trace, sim.Options{}).Sweep(t.Context(), []policy.Spec{parse(t, "lru")}, []int64{1, 0}, nil); err == nil {
		t.Error("a capacity of 0 was accepted")
	}
}

func TestASweepEqualsItsCellsHoweverTheyAreStepped(t *testing.T) {
	// Training ends just before the end of a column's block, so that a batch spans two.
	trace := tracetest.Of(tracetest.Random(1, 18_000, 200))
	specs, capacities := []policy.Spec{parse(t, "prefetch"), parse(t, "belady"), parse(t, "hp")}, []int64{300, 3000}
	for _, options := range []sim.Options{{Train: 0.9}, {Train: 0.9, PerClient: true}} {
		simulator := prepare(t, trace, options)
		var shares []float64
		got, err := simulator.Sweep(t.Context(), specs, capacities, func(share float64) { shares = append(shares, share) })
		if err != nil || !slices.IsSorted(shares) || shares[len(shares)-1] < 0.999 {
			t.Fatalf("progress %v, error %v", shares, err)
		}
		var want []sim.Result
		for _, spec := range specs {
			for _, capacity := range capacities {
				run := start(t, simulator, spec.Text, capacity)
				for run.Progress() < 1 {
					step(t, run, 1)
				}
				want = append(want, run.Result())
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestACancelledSweepStopsAtItsNextStep(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var done float64
	simulator := prepare(t, tracetest.Of(tracetest.Letters(strings.Repeat("ab", 100_000))), sim.Options{})
	_, err := simulator.Sweep(ctx, []policy.Spec{parse(t, "lru")}, []int64{1}, func(share float64) {
		done = share
		cancel()
	})
	if !errors.Is(err, context.Canceled) || done > 0.5 {
		t.Errorf("got %v after %v of the work", err, done)
	}
}
