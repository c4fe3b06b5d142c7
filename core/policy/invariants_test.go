package policy_test

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/portable"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// The tests in this file read the catalogue, so a policy is tested by being listed.

// extremes spells a policy with each parameter in turn at each of its choices or limits.
func extremes(entry policy.Entry) (texts []string) {
	for _, p := range entry.Params {
		values := p.Choices
		if p.Kind != policy.Choice {
			unit := map[policy.Kind]string{policy.Duration: "s"}[p.Kind]
			values = []string{strconv.FormatFloat(p.Min, 'f', -1, 64) + unit, strconv.FormatFloat(p.Max, 'f', -1, 64) + unit}
		}
		for _, value := range values {
			if value != p.Default {
				texts = append(texts, entry.Name+":"+p.Name+"="+value)
			}
		}
	}
	return texts
}

func eachPolicy(t *testing.T, test func(*testing.T, policy.Spec)) {
	for _, entry := range policy.Catalogue() {
		for _, text := range append(extremes(entry), entry.Name) {
			t.Run(text, func(t *testing.T) {
				t.Parallel()
				test(t, parse(t, text))
			})
		}
	}
}

type scenario struct {
	capacity int64
	requests []cache.Request
	// stride is the number of requests between interruptions.
	stride int
}

var shortScenarios = []scenario{
	{2, tracetest.Foresee(tracetest.Random(1, 300, 20)), 7},
	{300, tracetest.Foresee(tracetest.Random(2, 1200, 60)), 37},
	{6000, tracetest.Foresee(tracetest.Random(3, 1500, 300)), 61},
}

// longScenario has enough residents for sampling, and outlasts the learners' bounds on memory.
var longScenario = scenario{400_000, tracetest.Foresee(tracetest.Random(4, 45_000, 12_000)), 4001}

func eachScenario(t *testing.T, test func(*testing.T, policy.Spec, scenario)) {
	eachPolicy(t, func(t *testing.T, spec policy.Spec) {
		for _, s := range shortScenarios {
			test(t, spec, s)
		}
		if spec.Text == spec.Entry.Name {
			test(t, spec, longScenario)
		}
	})
}

// mustNotMatter checks that an interruption changes no hit, victim or count.
func (s scenario) mustNotMatter(t *testing.T, spec policy.Spec, interrupt func(*driver)) {
	t.Helper()
	plain, interrupted := newDriver(t, spec, s.capacity).play(s.requests), newDriver(t, spec, s.capacity)
	for part := range slices.Chunk(s.requests, s.stride) {
		interrupt(interrupted)
		interrupted.play(part)
	}
	interrupted.log.mustEqual(t, plain.log, fmt.Sprint("capacity ", s.capacity))
	if diff := cmp.Diff(plain.cache.Counts, interrupted.cache.Counts); diff != "" {
		t.Error(diff)
	}
}

// The driver checks the capacity and its own account after every step.
func TestEveryPolicyStaysWithinItsCapacityAndRepeatsItself(t *testing.T) {
	eachScenario(t, func(t *testing.T, spec policy.Spec, s scenario) {
		first, second := newDriver(t, spec, s.capacity).play(s.requests), newDriver(t, spec, s.capacity).play(s.requests)
		second.log.mustEqual(t, first.log, "the second run")
		if !bytes.Equal(first.snapshot(), second.snapshot()) {
			t.Error("the same requests gave two different snapshots")
		}
	})
}

func TestEveryPolicyCarriesOnFromASnapshot(t *testing.T) {
	eachScenario(t, func(t *testing.T, spec policy.Spec, s scenario) {
		s.mustNotMatter(t, spec, func(d *driver) { d.restart(d.snapshot()) })
	})
}

func TestEveryPolicyLetsForgottenNumbersBeReused(t *testing.T) {
	eachScenario(t, func(t *testing.T, spec policy.Spec, s scenario) { s.mustNotMatter(t, spec, (*driver).recycle) })
}

func TestNoOutcomeDependsOnHowObjectsAreNumbered(t *testing.T) {
	eachScenario(t, func(t *testing.T, spec policy.Spec, s scenario) {
		s.mustNotMatter(t, spec, func(d *driver) {
			if d.position > 0 {
				return
			}
			for _, r := range slices.Backward(s.requests) {
				d.objects.number(r.ID)
				d.groups.number(tracetest.Facts(r.ID).Host)
			}
		})
	})
}

func TestNoPolicyButTheClairvoyantUsesTheFuture(t *testing.T) {
	const shared = 900
	past := tracetest.Random(5, 1400, 80)
	other := slices.Clone(past)
	for i := shared; i < len(other); i++ {
		other[i].ID, other[i].Size = cache.ID(1+i%90), 30
	}
	eachPolicy(t, func(t *testing.T, spec policy.Spec) {
		changed := false
		for _, options := range []sim.Options{{}, {Train: 0.25}, {PerClient: true}, {PerClient: true, Train: 0.25}} {
			var logs [2]replayLog
			for i, requests := range [][]cache.Request{past, other} {
				run := start(t, spec, 700, requests, options)
				var victims replayLog
				run.Evicted = victims.evicted
				run.Outcome = func(request int, hit bool) {
					if request < shared {
						logs[i] = append(logs[i], victims...)
						logs[i].outcome(hit)
					}
					victims = nil
				}
				finish(t, run)
			}
			changed = changed || !slices.Equal(logs[0], logs[1])
		}
		if changed != spec.Entry.Clairvoyant {
			t.Errorf("later requests changed earlier hits or victims: %t", changed)
		}
	})
}

func TestACacheForEachClientEqualsReplayingEachClientAlone(t *testing.T) {
	const training = 400
	requests := tracetest.Random(6, 1600, 80)
	for i := training; i < len(requests); i++ {
		requests[i].Time += cache.Second
	}
	eachPolicy(t, func(t *testing.T, spec policy.Spec) {
		for first, options := range map[int]sim.Options{0: {}, training: {TrainUntil: &requests[training].Time}} {
			var want replayLog
			for client := range uint32(4) {
				own := slices.DeleteFunc(slices.Clone(requests[first:]), func(r cache.Request) bool { return r.Client != client })
				log, _ := simulate(t, spec, 700, slices.Concat(requests[:first], own), options)
				want = append(want, log...)
			}
			options.PerClient = true
			got, _ := simulate(t, spec, 700, requests, options)
			got.mustEqual(t, want, fmt.Sprint(first, " requests of training"))
		}
	})
}

func TestDamagedSnapshotsNeverPanicOnRestoring(t *testing.T) {
	eachPolicy(t, func(t *testing.T, spec policy.Spec) {
		d := newDriver(t, spec, 600).play(shortScenarios[1].requests[:200])
		whole := d.snapshot()
		restore := func(snapshot []byte) error {
			d.open(1)
			return d.cache.Restore(snapshot)
		}
		var random portable.Random
		for range 150 {
			at := random.Below(len(whole))
			if restore(whole[:at]) == nil {
				t.Fatalf("%d of %d bytes were taken for a whole snapshot", at, len(whole))
			}
			flipped := slices.Clone(whole)
			flipped[at] ^= 1 << random.Below(8)
			if restore(flipped) == nil && d.cache.Used > d.cache.Capacity {
				t.Fatalf("damage to byte %d put the cache over its capacity", at)
			}
		}
	})
}

func TestTheCatalogueSaysWhichPoliciesLearn(t *testing.T) {
	eachPolicy(t, func(t *testing.T, spec policy.Spec) {
		if _, learns := newDriver(t, spec, 1).cache.Policy().(cache.Learner); learns != spec.Entry.Learns {
			t.Errorf("Learns is %t", spec.Entry.Learns)
		}
	})
}
