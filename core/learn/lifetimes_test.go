package learn

import "testing"

func TestHitDensityIsHitsToComeOverTimeToStay(t *testing.T) {
	// From 4 to 7 each age has a bucket of its own. Of two objects one is hit at 5, and one evicted at 7.
	var l Lifetimes
	l.Hit(5)
	l.Eviction(7)
	l.Reckon(0.5)
	for age, want := range map[int64]float64{4: 1. / (2 + 4), 5: 1. / (1 + 3), 6: 0, 1 << 40: 0} {
		if got := l.Density(age); got != want {
			t.Errorf("the density at %d is %v, want %v", age, got, want)
		}
	}
	// The earlier two now count half.
	l.Hit(7)
	if l.Reckon(0.5); l.Density(7) != 1/1.5 {
		t.Errorf("the density at 7 is %v, want 2/3", l.Density(7))
	}
}
