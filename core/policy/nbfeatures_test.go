package policy

import (
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// A replay shows only the features that happen to be selected, so each is pinned here.
func TestTheElevenFeaturesAreThoseWorkedOutByHand(t *testing.T) {
	const page, image = 1, 2
	facts := []cache.Facts{page: {Hash: 7 << 32, Type: cache.HTML}, image: {Hash: 8 << 32, Type: cache.Image}}
	history := requestHistory{view: &cache.View{Directory: &cache.Directory{Facts: facts}}, window: 100}
	for i, step := range []struct {
		id     cache.ID
		client uint32
		time   int64
		// URL id, time, elapsed, size, frequency, within the window, recency, type, spent, mean, internal
		want [featureCount]float64
	}{
		{page, 0, 10, [...]float64{7, 10, 5, 50, 1, 1, unseen, 1, 0, unseen, 0}},
		{image, 1, 12, [...]float64{8, 12, 5, 50, 1, 1, unseen, 2, 0, unseen, 0}},
		{image, 0, 14, [...]float64{8, 14, 5, 50, 2, 2, 2, 2, 0, 2, 0}},
		{image, 0, 20, [...]float64{8, 20, 5, 50, 3, 3, 6, 2, 6, 4, 0}},
		{page, 1, 110, [...]float64{7, 110, 5, 50, 2, 2, 100, 1, 4, 100, 2}},
		{page, 0, 211, [...]float64{7, 211, 5, 50, 3, 1, 101, 1, 4, 100.5, 0}},
	} {
		var got [featureCount]float64
		history.add(&cache.Request{ID: step.id, Client: step.client, Time: 3*cache.Day + step.time, Size: 50, Delay: 5}, &got)
		if got != step.want {
			t.Errorf("request %d has the features %v, want %v", i, got, step.want)
		}
	}
}
