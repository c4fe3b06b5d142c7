package learn

import (
	"cmp"

	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// A feature is kept if it makes the classifier right more often in all, and in at least
// foldsBetter of the folds. Folds are stretches of time.
const (
	folds       = 5
	foldsBetter = 2
)

// binned is one feature after discretisation.
type binned struct {
	feature int
	cuts    Cuts
	bins    []int
	// all tallies each bin, and byFold does so within each fold.
	all    []Tally
	byFold [folds][]Tally
}

// FitBayes discretises the features, and chooses among them by incremental wrapper subset
// selection (Bermejo, Gámez and Puerta): rank them by symmetrical uncertainty, start with the
// best, and try each of the others in turn under cross-validation.
//
// That rule stops after a feature or two, as more evidence seldom turns a yes into a no although
// it sharpens the probability. So a feature is also kept if it leaves the share of right answers
// less than slack below the best so far.
func FitBayes(examples Examples, slack float64) Bayes {
	labels := examples.Labels
	var all Tally
	var byFold [folds]Tally
	for i, label := range labels {
		all.add(label)
		byFold[fold(i, labels)].add(label)
	}
	// odds holds each example's odds under the chosen features, as learned from the other folds.
	odds, trial := make([]float64, len(labels)), make([]float64, len(labels))
	for i := range odds {
		odds[i] = priorOdds(all.minus(byFold[fold(i, labels)]))
	}
	model := Bayes{PriorOdds: priorOdds(all)}
	var current [folds]int
	best := 0
	for _, feature := range rankFeatures(examples, all) {
		right := feature.crossValidate(labels, odds, trial)
		harmless := slack > 0 && float64(best-sum(right)) < slack*float64(len(labels))
		if len(model.Features) == 0 || improves(right, current) || harmless {
			odds, trial, current, best = trial, odds, right, max(best, sum(right))
			model.Features = append(model.Features, Evidence{feature.feature, feature.cuts, likelihoodRatios(feature.all)})
		}
	}
	return model
}

func fold(i int, labels []bool) int { return i * folds / len(labels) }

// rankFeatures returns the features that have a cut, the most telling first.
func rankFeatures(examples Examples, labels Tally) (ranked []*binned) {
	for f, values := range examples.Features {
		if cuts := Discretise(values, examples.Labels); len(cuts) > 0 {
			ranked = append(ranked, bin(f, cuts, values, examples.Labels))
		}
	}
	portable.Sort(ranked, func(a, b *binned) int {
		return cmp.Compare(b.symmetricalUncertainty(labels), a.symmetricalUncertainty(labels))
	})
	return ranked
}

func bin(feature int, cuts Cuts, values []float64, labels []bool) *binned {
	b := &binned{feature: feature, cuts: cuts, bins: make([]int, len(values)), all: make([]Tally, len(cuts)+1)}
	for f := range b.byFold {
		b.byFold[f] = make([]Tally, len(b.all))
	}
	for i, value := range values {
		b.bins[i] = cuts.Bin(value)
		b.all[b.bins[i]].add(labels[i])
		b.byFold[fold(i, labels)][b.bins[i]].add(labels[i])
	}
	return b
}

// symmetricalUncertainty is twice the information gain over the sum of the two entropies.
func (b *binned) symmetricalUncertainty(labels Tally) float64 {
	gain, own := labels.information(), nLogN(labels.total())
	for _, bin := range b.all {
		gain -= bin.information()
		own -= nLogN(bin.total())
	}
	return 2 * gain / (own + labels.information())
}

// crossValidate writes into trial the odds with this feature added, and counts the right answers.
func (b *binned) crossValidate(labels []bool, odds, trial []float64) (right [folds]int) {
	var ratios [folds][]float64
	for f, held := range b.byFold {
		rest := make([]Tally, len(held))
		for bin := range rest {
			rest[bin] = b.all[bin].minus(held[bin])
		}
		ratios[f] = likelihoodRatios(rest)
	}
	for i, label := range labels {
		f := fold(i, labels)
		if trial[i] = odds[i] * ratios[f][b.bins[i]]; trial[i] > 1 == label {
			right[f]++
		}
	}
	return right
}

func improves(right, current [folds]int) bool {
	better := 0
	for f := range right {
		if right[f] > current[f] {
			better++
		}
	}
	return sum(right) > sum(current) && better >= foldsBetter
}

func sum(right [folds]int) (total int) {
	for _, n := range right {
		total += n
	}
	return total
}
