package experiment

import (
	"cmp"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/realtraces"
	"github.com/hitpoint-cache/hitpoint/traces"
)

const (
	room272 = "bu-272-sessions.tar.gz"
	b19     = "bu-b19-jan95.log.gz"
	epa     = "epa-http.txt.gz"
	nasa    = "nasa-jul95-200k.log.gz"
)

// Each row says, size by size, whether the paper's policy has more hits than its rival, as many or
// fewer. These are not targets. If one changes, so must the verdicts and figures of docs/papers.md.
func TestTheDocumentedVerdictsStillStand(t *testing.T) {
	for _, c := range []struct{ name, file, from, rival, want string }{
		{"hp", room272, "", "lru", "-----------+"},
		{"hp", b19, "", "lru", "----------+-"},
		{"rfsd", room272, "1994-12-13T00:00:00-05:00", "size", "+========"},
		{"rfsd", b19, "1995-01-17T00:00:00-05:00", "size", "++++++-+="},
		{"ngram", epa, "", "gdsf", "++++++++"},
		{"ngram", nasa, "", "gdsf", "++++++--"},
		{"prefetch", room272, "", "lru", "---------"},
		{"prefetch", epa, "", "lfu", "+++++++++"},
		{"nb-awrp-da", b19, "", "awrp", "+-----+++"},
		{"nb-awrp-da", epa, "", "awrp", "+++++++++"},
	} {
		t.Run(c.name+"/"+c.file, func(t *testing.T) {
			e := must(Find(c.name))
			reading, options := traces.Options{Filter: e.Filter}, sim.Options{PerClient: e.PerClient, Train: e.Train}
			if e.NextDay {
				days := DaysFrom(must(traces.ParseTime(c.from)))
				reading.From, options.TrainUntil, reading.To = &days.From, &days.TrainUntil, &days.To
			}
			trace, _, err := traces.Read(t.Context(), must(traces.FromPaths(realtraces.Path(t, "raw/"+c.file))), reading)
			if err != nil {
				t.Fatal(err)
			}
			var capacities []int64
			for _, size := range e.Sizes {
				capacities = append(capacities, must(sim.ParseSize(size)).Bytes(0))
			}
			specs := []policy.Spec{must(policy.Parse(e.Policies[0])), must(policy.Parse(c.rival))}
			results := must(must(sim.New(trace, options)).Sweep(t.Context(), specs, capacities, nil))
			var got strings.Builder
			for i, rival := range results[len(capacities):] {
				got.WriteByte("-=+"[1+cmp.Compare(results[i].Hits, rival.Hits)])
			}
			if got.String() != c.want {
				t.Errorf("against %s: %s, want %s", c.rival, &got, c.want)
			}
		})
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
