package sim_test

import (
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

func parse(t testing.TB, text string) policy.Spec {
	t.Helper()
	spec, err := policy.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func prepare(t testing.TB, trace *sim.Trace, options sim.Options) *sim.Simulator {
	t.Helper()
	simulator, err := sim.New(trace, options)
	if err != nil {
		t.Fatal(err)
	}
	return simulator
}

func replay(t testing.TB, trace *sim.Trace, options sim.Options, text string, capacity int64) sim.Result {
	t.Helper()
	results, err := prepare(t, trace, options).Sweep(t.Context(), []policy.Spec{parse(t, text)}, []int64{capacity}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

func start(t testing.TB, simulator *sim.Simulator, text string, capacity int64) *sim.Run {
	t.Helper()
	run, err := simulator.Start(parse(t, text), capacity)
	if err != nil {
		t.Fatal(err)
	}
	return run
}
