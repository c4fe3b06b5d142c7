package policy_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// trainThen trains on the first requests and measures the rest.
func trainThen(t *testing.T, text string, capacity int64, requests []cache.Request, first int) sim.Result {
	t.Helper()
	return finish(t, start(t, parse(t, text), capacity, requests, sim.Options{TrainUntil: &requests[first].Time}))
}

func TestRFSDRanksMetricsByItsLargestCluster(t *testing.T) {
	// Three small, quick objects, and then a large and slow one. Recency scores 1, 4, 6 and 9.
	requests := tracetest.Letters("abcda")
	requests[3].Size, requests[3].Delay = 100, 100
	for text, want := range map[string][]policy.Coordinate{
		"rfsd":     {{Metric: "size", Score: 7}, {Metric: "recency", Score: 5}, {Metric: "delay", Score: 3}, {Metric: "frequency", Score: 1}},
		"rfsd:k=2": {{Metric: "size", Score: 9}, {Metric: "recency", Score: 11. / 3}, {Metric: "frequency", Score: 1}, {Metric: "delay", Score: 1}},
	} {
		if diff := cmp.Diff(want, trainThen(t, text, 10, requests, 4).Learned.Centroid); diff != "" {
			t.Error(text, diff)
		}
	}
}

func TestNgramKeepsWhatARulePredicts(t *testing.T) {
	// When a arrives, b is the older of two equals, but a → b is a rule.
	requests := tracetest.Letters("ababad" + "bcab")
	if got := trainThen(t, "gdsf", 2, requests, 6); got.Hits != 0 {
		t.Errorf("gdsf has %d hits, want 0", got.Hits)
	}
	got := trainThen(t, "ngram:n=1", 2, requests, 6)
	want := &policy.Learned{RuleCount: 2, Rules: []policy.Rule{
		{After: []string{"/2"}, Next: "/1", Support: 2, Confidence: 1},
		{After: []string{"/1"}, Next: "/2", Support: 2, Confidence: 2. / 3},
	}}
	if diff := cmp.Diff(want, got.Learned); got.Hits != 1 || diff != "" {
		t.Errorf("ngram has %d hits, want 1\n%s", got.Hits, diff)
	}
}

func TestAPrefetchHitsOnlyOnAnIdleLineWithinTheAllowanceAndInTime(t *testing.T) {
	// Training shows a → b. Each is 10 bytes and takes a second, so b can be there 2 s after a is asked for.
	for _, c := range []struct {
		text                      string
		pause                     int64
		hits, prefetched, traffic int64
	}{
		{"prefetch:allowance=100", 2 * cache.Second, 1, 10, 20},
		{"prefetch:allowance=100", 2*cache.Second - 1, 0, 10, 30},
		{"prefetch:allowance=100", cache.Second - 1, 0, 0, 20},
		{"prefetch:allowance=99", 2 * cache.Second, 0, 0, 20},
		{"prefetch:allowance=100:confidence=0.7", 2 * cache.Second, 0, 0, 20},
		{"prefetch:allowance=100:share=9", 2 * cache.Second, 0, 0, 20},
	} {
		requests := tracetest.Letters("ababac" + "ab")
		for i := range requests {
			requests[i].Size, requests[i].Delay = 10, uint32(cache.Second)
		}
		requests[7].Time = requests[6].Time + c.pause
		got := trainThen(t, c.text, 100, requests, 6)
		if got.Hits != c.hits || got.PrefetchedBytes != c.prefetched || got.TrafficBytes != c.traffic || got.Notes != nil {
			t.Errorf("%+v: got %+v", c, got)
		}
		if used := got.PrefetchUsedRatio; (used != nil) != (c.prefetched > 0) || used != nil && *used != float64(c.hits) {
			t.Errorf("%+v: the share used is %v", c, used)
		}
	}
}

func TestPrefetchSaysWhenDownloadsWereTakenAsInstant(t *testing.T) {
	got := trainThen(t, "prefetch:allowance=100", 100, tracetest.Letters("ababac"+"ab"), 6)
	if got.Hits != 1 || !strings.Contains(strings.Join(got.Notes, ""), "taken as instant") {
		t.Errorf("got %+v", got)
	}
}

func TestNaiveBayesFindsThatOnlySmallObjectsComeBack(t *testing.T) {
	// A minute apart: one of five small objects, then a large one that is never seen again.
	var requests []cache.Request
	for i := range 1031 {
		r := cache.Request{ID: cache.ID(1 + i/2%5), Size: 10, Time: int64(i) * cache.Minute}
		if i%2 == 1 {
			r.ID, r.Size = cache.ID(10+i), 20
		}
		requests = append(requests, r)
	}
	// The last 30 minutes of training have no final label, which leaves 700 examples to fit and 300 to test.
	got := trainThen(t, "nb-awrp-da:slack=0", 100, requests, 1030).Learned
	want := &policy.Learned{Features: []string{"size"}, Classifier: &policy.Classifier{
		TruePositives: 150, TrueNegatives: 150, CorrectRate: new(1.), TruePositiveRate: new(1.), TrueNegativeRate: new(1.),
	}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// With numbers reused, as in the worker, endless new objects must not make the state grow.
func TestEveryLearnerKeepsBoundedState(t *testing.T) {
	const length = 200_000
	requests := make([]cache.Request, length)
	for i := range requests {
		requests[i] = cache.Request{ID: cache.ID(1 + i/2), Size: 10, Time: int64(i) * cache.Second / 2, Next: cache.Never}
	}
	for _, entry := range policy.Catalogue() {
		if !entry.Learns {
			continue
		}
		t.Run(entry.Name, func(t *testing.T) {
			t.Parallel()
			d := newDriver(t, parse(t, entry.Name), 600)
			for part := range slices.Chunk(requests, 5000) {
				d.play(part).recycle()
			}
			if numbers, size := len(d.objects.name), len(d.snapshot()); numbers > 1<<16 || size > 2<<20 {
				t.Errorf("%d objects took %d numbers and a snapshot of %d bytes", length/2, numbers, size)
			}
		})
	}
}
