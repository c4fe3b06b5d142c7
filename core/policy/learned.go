package policy

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

// Explainer is a policy that can say what it has learned.
type Explainer interface {
	// Explain returns nil if nothing has been learned yet. url names an object by its global ID.
	Explain(url func(cache.ID) string) *Learned
}

// Learned is what a policy's model holds. Each policy fills in its own fields.
type Learned struct {
	// Centroid is rfsd's: the four metrics in their ranked order, highest first.
	Centroid []Coordinate `json:"centroid,omitempty"`
	// RuleCount is the number of n-gram rules, and Rules the strongest of them.
	RuleCount int    `json:"rule_count,omitempty"`
	Rules     []Rule `json:"rules,omitempty"`
	// Features are those that nb-awrp-da chose, in the order of choosing.
	Features   []string    `json:"features,omitempty"`
	Classifier *Classifier `json:"classifier,omitempty"`
}

// Coordinate is the mean score of one metric, from 1 to 9.
type Coordinate struct {
	Metric string  `json:"metric"`
	Score  float64 `json:"score"`
}

// Rule says how often a run of requests was followed by another.
type Rule struct {
	After      []string `json:"after"`
	Next       string   `json:"next"`
	Support    int      `json:"support"`
	Confidence float64  `json:"confidence"`
}

// Classifier is the confusion matrix on the last 30% of the training log, with its rates.
// A rate with nothing to divide by is nil.
type Classifier struct {
	TruePositives    int      `json:"true_positives"`
	FalseNegatives   int      `json:"false_negatives"`
	FalsePositives   int      `json:"false_positives"`
	TrueNegatives    int      `json:"true_negatives"`
	CorrectRate      *float64 `json:"correct_rate"`
	TruePositiveRate *float64 `json:"true_positive_rate"`
	TrueNegativeRate *float64 `json:"true_negative_rate"`
}

func newClassifier(confusion learn.Confusion) *Classifier {
	rate := func(right, wrong int) *float64 {
		if right+wrong == 0 {
			return nil
		}
		return new(float64(right) / float64(right+wrong))
	}
	c := &Classifier{
		TrueNegatives: confusion[0][0], FalsePositives: confusion[0][1],
		FalseNegatives: confusion[1][0], TruePositives: confusion[1][1],
	}
	c.CorrectRate = rate(c.TruePositives+c.TrueNegatives, c.FalsePositives+c.FalseNegatives)
	c.TruePositiveRate = rate(c.TruePositives, c.FalseNegatives)
	c.TrueNegativeRate = rate(c.TrueNegatives, c.FalsePositives)
	return c
}
