package policy_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// replayLog lists hits and misses, with each victim in its place among them.
type replayLog []int64

const (
	logHit  = -1
	logMiss = -2
)

func (l *replayLog) evicted(id cache.ID) { *l = append(*l, int64(id)) }

func (l *replayLog) outcome(hit bool) {
	if hit {
		*l = append(*l, logHit)
	} else {
		*l = append(*l, logMiss)
	}
}

func (l replayLog) mustEqual(t *testing.T, want replayLog, context string) {
	t.Helper()
	if slices.Equal(l, want) {
		return
	}
	at := 0
	for at < min(len(l), len(want)) && l[at] == want[at] {
		at++
	}
	t.Fatalf("%s: from event %d got %v, want %v (%d is a hit, %d a miss, the others victims)",
		context, at, l[at:min(at+6, len(l))], want[at:min(at+6, len(want))], logHit, logMiss)
}

func parse(t testing.TB, text string) policy.Spec {
	t.Helper()
	spec, err := policy.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func start(t testing.TB, spec policy.Spec, capacity int64, requests []cache.Request, options sim.Options) *sim.Run {
	t.Helper()
	simulator, err := sim.New(tracetest.Of(requests), options)
	if err != nil {
		t.Fatal(err)
	}
	run, err := simulator.Start(spec, capacity)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func finish(t testing.TB, run *sim.Run) sim.Result {
	t.Helper()
	if done, err := run.Step(math.MaxInt); !done || err != nil {
		t.Fatal(done, err)
	}
	return run.Result()
}

func simulate(t testing.TB, spec policy.Spec, capacity int64, requests []cache.Request, options sim.Options) (replayLog, sim.Result) {
	t.Helper()
	var log replayLog
	run := start(t, spec, capacity, requests, options)
	run.Outcome, run.Evicted = func(_ int, hit bool) { log.outcome(hit) }, log.evicted
	result := finish(t, run)
	return log, result
}
