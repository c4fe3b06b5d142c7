package learn

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/portable"
)

func TestMDLCutsOnlyWhereACutPaysForItself(t *testing.T) {
	run := strings.Repeat
	for labels, want := range map[string]Cuts{
		"":            nil,
		"++++++":      nil,
		run("+-", 20): nil,
		// A perfect cut among n examples, one of them different, saves n·H bits and costs
		// log2(n − 1) + log2(7) − 2·H: 3.90 against 3.83 for six, and 4.14 against 4.21 for seven.
		"+-----":  {0.5},
		"+------": nil,
		run("-", 20) + run("+", 20) + run("-", 30): {19.5, 39.5},
	} {
		var values []float64
		var positive []bool
		for i, label := range slices.Backward([]byte(labels)) {
			values, positive = append(values, float64(i)), append(positive, label == '+')
		}
		if got := Discretise(values, positive); !slices.Equal(got, want) {
			t.Errorf("%s: cuts %v, want %v", labels, got, want)
		}
	}
}

// plainCuts is Fayyad and Irani's rule as they print it, trying every cut. Values are from low to below high.
func plainCuts(values []float64, labels []bool, low, high float64) Cuts {
	measure := func(low, high float64) (n, entropy, classes float64) {
		var counts Tally
		for i, value := range values {
			if value >= low && value < high {
				counts.add(labels[i])
			}
		}
		for _, count := range counts {
			if p := float64(count) / float64(counts.total()); count > 0 {
				entropy, classes = entropy-p*math.Log2(p), classes+1
			}
		}
		return float64(counts.total()), entropy, classes
	}
	n, entropy, k := measure(low, high)
	var best, bestGain, delta float64
	for cut := math.Floor(low) + 0.5; cut < high; cut++ {
		n1, entropy1, k1 := measure(low, cut)
		n2, entropy2, k2 := measure(cut, high)
		if gain := entropy - n1/n*entropy1 - n2/n*entropy2; gain > bestGain+1e-12 {
			best, bestGain, delta = cut, gain, math.Log2(math.Pow(3, k)-2)-(k*entropy-k1*entropy1-k2*entropy2)
		}
	}
	if bestGain == 0 || bestGain <= (math.Log2(n-1)+delta)/n {
		return nil
	}
	return slices.Concat(plainCuts(values, labels, low, best), Cuts{best}, plainCuts(values, labels, best, high))
}

func TestMDLEqualsThePrintedRuleOnNoisyLabels(t *testing.T) {
	cuts := 0
	for seed := range portable.Random(40) {
		chances := []float64{seed.Float(), seed.Float(), 0, seed.Float(), 1}
		var values []float64
		var labels []bool
		for i := range 400 {
			values, labels = append(values, float64(i%20)), append(labels, seed.Float() < chances[i%20/4])
		}
		got, want := Discretise(values, labels), plainCuts(values, labels, 0, 20)
		if cuts += len(want); !slices.Equal(got, want) {
			t.Errorf("chances %v: cuts %v, want %v", chances, got, want)
		}
	}
	if cuts < 80 {
		t.Errorf("only %d cuts were compared", cuts)
	}
}

func TestMDLOrdersValuesOfAnySignAndMagnitude(t *testing.T) {
	var values []float64
	var labels []bool
	for i := range 200 {
		value := []float64{1e18, -0.25, 3, -1e9, 0, 1 + 0x1p-40, math.Copysign(0, -1), 1}[i%8]
		values, labels = append(values, value), append(labels, value >= 0 && value <= 1)
	}
	if got, want := Discretise(values, labels), (Cuts{-0.125, 1 + 0x1p-41}); !slices.Equal(got, want) {
		t.Errorf("cuts %v, want %v", got, want)
	}
}

func TestAValueOnACutFallsInTheLowerBin(t *testing.T) {
	for value, want := range map[float64]int{-9: 0, 1: 0, 1.5: 1, 2: 1, 9: 2} {
		if got := (Cuts{1, 2}).Bin(value); got != want {
			t.Errorf("%v is in bin %d, want %d", value, got, want)
		}
	}
}
