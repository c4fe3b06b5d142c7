package learn

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// ReuseFeatures is the number of features that a Reuse weighs.
const ReuseFeatures = 7

// ReuseVector has a number for each feature.
type ReuseVector [ReuseFeatures]float64

// Dot is the sum of the products, rounded the same way on every processor.
func (a *ReuseVector) Dot(b *ReuseVector) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

// ReusePrior is what a Reuse believes before it has seen anything.
type ReusePrior struct {
	Weights, Variances ReuseVector
	// Drift is the share of its certainty that the model gives up at each lesson, which lets it
	// follow traffic that changes.
	Drift float64
}

// Reuse predicts how often an object will be requested: the logarithm of the rate is a weighted
// sum of features. It is a Poisson regression, fitted one case at a time by a Kalman filter.
type Reuse struct {
	Weights    ReuseVector
	covariance [ReuseFeatures]ReuseVector
	prior      *ReusePrior
}

// NewReuse returns a model that holds the prior's beliefs.
func NewReuse(prior *ReusePrior) Reuse {
	m := Reuse{Weights: prior.Weights, prior: prior}
	for i, variance := range prior.Variances {
		m.covariance[i][i] = variance
	}
	return m
}

// Learn takes one case: an object with these features was watched for a number of requests, at
// the end of which it either was or had not been requested.
func (m *Reuse) Learn(features *ReuseVector, watched int64, requested bool) {
	// No object is requested more than once in a request, so the rate is at most 1.
	expected := float64(float64(watched) * portable.Exp(min(0, m.Weights.Dot(features))))
	surprise := -expected
	if requested {
		surprise++
	}
	var gain ReuseVector
	for i := range gain {
		gain[i] = m.covariance[i].Dot(features)
	}
	doubt := gain.Dot(features)
	// A request that was thought unlikely counts as expected here, which bounds the step.
	step := surprise / (1 + float64(max(expected, surprise)*doubt))
	shrink := expected / (1 + float64(expected*doubt))
	keep := 1 - m.prior.Drift
	for i := range gain {
		m.Weights[i] += float64(step * gain[i])
		row, scaled := &m.covariance[i], float64(shrink*gain[i])
		for j := range i + 1 {
			row[j] = float64(keep * (row[j] - float64(scaled*gain[j])))
			m.covariance[j][i] = row[j]
		}
		row[i] += float64(m.prior.Drift * m.prior.Variances[i])
	}
}

// State saves or restores the model.
func (m *Reuse) State(c *cache.Codec) {
	c.Floats(m.Weights[:])
	for i := range m.covariance {
		c.Floats(m.covariance[i][:])
	}
}
