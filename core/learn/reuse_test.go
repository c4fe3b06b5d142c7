package learn_test

import (
	"math"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/learn"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

func TestReuseFindsTheWeightsOfKnownRatesAndFollowsAChange(t *testing.T) {
	model := learn.NewReuse(&learn.ReusePrior{Variances: learn.ReuseVector{1, 1, 1}, Drift: 1e-6})
	random := portable.Random(1)
	for _, truth := range []learn.ReuseVector{{-5, 1, -0.5}, {-4, -1, 0}} {
		for range 50_000 {
			features := learn.ReuseVector{1, float64(random.Below(2)), 3 * random.Float()}
			wait := -math.Log(random.Float()) / math.Exp(truth.Dot(&features))
			model.Learn(&features, int64(min(100, math.Round(wait))), wait < 100)
		}
		for i := range truth {
			if math.Abs(model.Weights[i]-truth[i]) > 0.15 {
				t.Fatalf("weights %.2f, want %v", model.Weights, truth)
			}
		}
	}
}
