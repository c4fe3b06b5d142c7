package learn

import (
	"math"
	"slices"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/portable"
)

func TestBayesGivesTheTextbookAnswerOnTheWeatherData(t *testing.T) {
	// Quinlan's fourteen days, nine of them fit for play: outlook, temperature, humidity and wind.
	// Each bin is days without play, then days with.
	model := Bayes{PriorOdds: priorOdds(Tally{5, 9})}
	for feature, bins := range [][]Tally{{{3, 2}, {0, 4}, {2, 3}}, {{2, 2}, {2, 4}, {1, 3}}, {{4, 3}, {1, 6}}, {{2, 6}, {3, 3}}} {
		model.Features = append(model.Features, Evidence{feature, Cuts{0.5, 1.5}[:len(bins)-1], likelihoodRatios(bins)})
	}
	// Sunny, cool, humid and windy, with 1 added to every count.
	yes := 10. / 16 * 3 / 12 * 4 / 12 * 4 / 11 * 4 / 11
	no := 6. / 16 * 4 / 8 * 2 / 8 * 5 / 7 * 4 / 7
	if got := model.Probability([]float64{0, 2, 0, 1}); math.Abs(got-yes/(yes+no)) > 1e-12 {
		t.Errorf("the chance of play is %v, want %v", got, yes/(yes+no))
	}
}

func TestConfusionIsIndexedByLabelAndThenAnswer(t *testing.T) {
	model := Bayes{PriorOdds: 1, Features: []Evidence{{0, Cuts{0.5}, []float64{0.5, 2}}}}
	got := model.Test(Examples{
		Features: [][]float64{{0, 1, 1, 0, 0, 0, 1, 1, 1, 1}},
		Labels:   []bool{false, false, false, true, true, true, true, true, true, true},
	})
	if want := (Confusion{{1, 2}, {3, 4}}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// chosen fits labels that are 1 where a and b both are, and lists the features that were selected.
// a is 1 half of the time and b more often, so a alone tells more.
func chosen(slack float64, features func(a, b, noise float64) []float64) (selected []int) {
	var random portable.Random
	var examples Examples
	for range 2000 {
		a, b := float64(random.Below(2)), float64(min(1, random.Below(4)))
		for f, value := range features(a, b, random.Float()) {
			if f == len(examples.Features) {
				examples.Features = append(examples.Features, nil)
			}
			examples.Features[f] = append(examples.Features[f], value)
		}
		examples.Labels = append(examples.Labels, a*b == 1)
	}
	for _, evidence := range FitBayes(examples, slack).Features {
		selected = append(selected, evidence.Feature)
	}
	return selected
}

func TestSelectionKeepsTheFeaturesThatHelp(t *testing.T) {
	withACopy := func(a, b, noise float64) []float64 { return []float64{noise, b, a, 7 * a} }
	for _, c := range []struct {
		name     string
		slack    float64
		features func(a, b, noise float64) []float64
		want     []int
	}{
		{"the most telling first, without noise or a copy", 0, withACopy, []int{2, 1}},
		{"slack admits a harmless copy, but not noise", 0.02, withACopy, []int{2, 3, 1}},
		{"nothing but noise", 0.02, func(_, _, noise float64) []float64 { return []float64{noise} }, nil},
	} {
		if got := chosen(c.slack, c.features); !slices.Equal(got, c.want) {
			t.Errorf("%s: chose %v, want %v", c.name, got, c.want)
		}
	}
}

func TestSlackRefusesAFeatureThatCostsMore(t *testing.T) {
	// Where the feature is 1, 3 labels in 10 are positive; elsewhere none. The best answer is always
	// no, and right 94% of the time. Counted twice, the feature turns it to yes, and 86%.
	var examples Examples
	var column []float64
	for i := range 1000 {
		column, examples.Labels = append(column, float64(1-min(1, i%50/10))), append(examples.Labels, i%50 < 3)
	}
	examples.Features = [][]float64{column, column}
	for slack, want := range map[float64]int{0.07: 1, 0.09: 2} {
		if got := len(FitBayes(examples, slack).Features); got != want {
			t.Errorf("a slack of %v chose %d features, want %d", slack, got, want)
		}
	}
}
