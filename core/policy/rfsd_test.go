package policy

import "testing"

func TestRFSDGeneralScoreIsThePapers9875(t *testing.T) {
	// On this scale recency 70 scores 8, frequency 7 scores 7, size 100 scores 9 and delay 400 scores 5.
	low, high := newRFSDMetrics(0, 1, 900, 0), newRFSDMetrics(80, 9, 100, 800)
	scale := newRFSDScale(&low)
	scale.cover(&high)
	object := newRFSDMetrics(70, 7, 100, 400)
	// The centroids of the paper's table 1. It works out the first; the second ranks R, F, S, D.
	for model, want := range map[rfsdModel]int{{6.453, 5.002, 7.012, 4.234}: 9875, {7.054, 6.765, 4.343, 3.243}: 8795} {
		if weights := model.weights(); scale.general(&object, &weights) != want {
			t.Errorf("centroid %v: general score %d, want %d", model, scale.general(&object, &weights), want)
		}
	}
}

func TestRFSDScoresRoundToTheNearestAndAreOneWithoutARange(t *testing.T) {
	scale := rfsdScale{high: rfsdMetrics{160}}
	for value, want := range map[int64]int{0: 1, 9: 1, 10: 2, 149: 8, 150: 9, 160: 9} {
		m := rfsdMetrics{value}
		if got, flat := scale.score(&m, 0), scale.score(&m, 1); got != want || flat != 1 {
			t.Errorf("%v of 160 scores %d, want %d; without a range %d, want 1", value, got, want, flat)
		}
	}
}
