package portable

import (
	"math"
	"testing"
)

func TestExpAndLogAgreeWithPackageMath(t *testing.T) {
	var random Random
	for range 20_000 {
		x := (random.Float() - 0.5) * math.Pow(10, float64(random.Below(7)-3))
		if got, want := Exp(x), math.Exp(x); math.Abs(got-want) > 1e-15*want {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
		if got, want := Log(math.Exp(x)), math.Log(math.Exp(x)); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("Log(%v) = %v, want %v", math.Exp(x), got, want)
		}
	}
}

func TestEdges(t *testing.T) {
	if Exp(0) != 1 || Exp(-1e9) != 0 || !math.IsInf(Exp(1e9), 1) || Log(1) != 0 || !math.IsInf(Log(0), -1) {
		t.Error(Exp(0), Exp(-1e9), Exp(1e9), Log(1), Log(0))
	}
}

func TestRandomIsSplitMix64(t *testing.T) {
	var random Random
	if got := random.Uint64(); got != 0xe220a8397b1dcdaf {
		t.Errorf("first value from seed 0 is %#x", got)
	}
}
