package learn

import (
	"cmp"
	"slices"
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
func FitBayes(examples Examples) Bayes {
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
	var best [folds]int
	for _, feature := range rankFeatures(examples, all) {
		right := feature.crossValidate(labels, odds, trial)
		if len(model.Features) == 0 || improves(right, best) {
			odds, trial, best = trial, odds, right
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
	slices.SortStableFunc(ranked, func(a, b *binned) int {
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

func improves(right, best [folds]int) bool {
	gain, better := 0, 0
	for f := range right {
		if gain += right[f] - best[f]; right[f] > best[f] {
			better++
		}
	}
	return gain > 0 && better >= foldsBetter
}
