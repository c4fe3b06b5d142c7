package learn

import "github.com/hitpoint-cache/hitpoint/core/cache"

// Examples is a labelled table in time order: Features[f][i] is feature f of example i.
type Examples struct {
	Features [][]float64
	Labels   []bool
}

// Slice returns the examples from one index up to another.
func (e Examples) Slice(from, to int) Examples {
	part := Examples{Labels: e.Labels[from:to]}
	for _, column := range e.Features {
		part.Features = append(part.Features, column[from:to])
	}
	return part
}

// Bayes is a naive Bayes classifier over discretised features, with Laplace smoothing.
type Bayes struct {
	// PriorOdds is the odds of a positive label before any feature is seen.
	PriorOdds float64
	Features  []Evidence
}

// Evidence is what one feature says.
type Evidence struct {
	Feature int
	Cuts    Cuts
	// Ratios is, for each bin, its likelihood among positives over that among negatives.
	Ratios []float64
}

// Probability is the chance that an example with these features is positive.
func (b *Bayes) Probability(features []float64) float64 {
	odds := b.PriorOdds
	for i := range b.Features {
		e := &b.Features[i]
		odds = float64(odds * e.Ratios[e.Cuts.Bin(features[e.Feature])])
	}
	return odds / (1 + odds)
}

// Confusion counts a classifier's answers: the first index is the label, the second the answer.
type Confusion [2]Tally

// Test classifies examples, answering yes where the probability is over a half.
func (b *Bayes) Test(examples Examples) (confusion Confusion) {
	row := make([]float64, len(examples.Features))
	for i, label := range examples.Labels {
		for f, column := range examples.Features {
			row[f] = column[i]
		}
		answers := &confusion[0]
		if label {
			answers = &confusion[1]
		}
		answers.add(b.Probability(row) > 0.5)
	}
	return confusion
}

// State saves or restores a classifier over a known number of features.
func (b *Bayes) State(c *cache.Codec, features int) {
	c.Float(&b.PriorOdds)
	cache.Slice(c, &b.Features, func(e *Evidence) {
		cache.Int(c, &e.Feature)
		cache.Slice(c, (*[]float64)(&e.Cuts), c.Float)
		cache.Slice(c, &e.Ratios, c.Float)
		c.Require(e.Feature >= 0 && e.Feature < features && len(e.Ratios) == len(e.Cuts)+1)
	})
}

func priorOdds(labels Tally) float64 { return float64(labels[1]+1) / float64(labels[0]+1) }

// likelihoodRatios smooths as if each bin had one more example of each label.
func likelihoodRatios(bins []Tally) []float64 {
	var all Tally
	for _, bin := range bins {
		all = all.plus(bin)
	}
	ratios := make([]float64, len(bins))
	for i, bin := range bins {
		ratios[i] = priorOdds(bin) * float64(all[0]+len(bins)) / float64(all[1]+len(bins))
	}
	return ratios
}
