package experiment

import (
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

func TestEveryExperimentCanBeRunAsWritten(t *testing.T) {
	for _, e := range All() {
		if found, err := Find(e.Name); err != nil || found.Title != e.Title {
			t.Errorf("Find(%q) = %q, %v", e.Name, found.Title, err)
		}
		for _, text := range e.Policies {
			if _, err := policy.Parse(text); err != nil {
				t.Error(err)
			}
		}
		for _, text := range e.Sizes {
			if _, err := sim.ParseSize(text); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestAnUnknownNameListsTheExperiments(t *testing.T) {
	if _, err := Find("lru"); err == nil || !strings.Contains(err.Error(), `"lru"; the experiments are hp, rfsd`) {
		t.Errorf("got %v", err)
	}
}

func TestBusiestDaysAreNeighboursThatAreBothBusy(t *testing.T) {
	for _, c := range []struct {
		name     string
		requests []int
		want     int64
	}{
		{"one busy day is not enough", []int{1, 90, 2, 5, 6}, 3},
		{"a day without requests parts them", []int{9, 0, 9, 1}, 2},
		{"the earliest of equals", []int{4, 4, 4}, 0},
		{"a single day", []int{7}, -1},
		{"no neighbours", []int{7, 0, 7}, -1},
	} {
		var trace sim.Trace
		for day, n := range c.requests {
			for i := range n {
				trace.Object.Append(1)
				trace.Time.Append(int64(day)*cache.Day + int64(i))
			}
		}
		got, err := BusiestDays(&trace)
		want := Days{c.want * cache.Day, (c.want + 1) * cache.Day, (c.want + 2) * cache.Day}
		if (err != nil) != (c.want < 0) || err == nil && got != want {
			t.Errorf("%s: got %v, %v; want day %d", c.name, got, err, c.want)
		}
	}
}
