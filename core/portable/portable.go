// Package portable has mathematics that gives the same bits on every processor.
//
// Package math uses assembly for Exp on some processors, and the compiler may fuse a product
// and a sum. Here every product is rounded by a conversion, which forbids fusing.
package portable

import "math"

// Ln2 in two parts. The first has 32 significant bits, so its multiples by an exponent are exact.
const (
	ln2High = 2977044471.0 / (1 << 32)
	ln2Low  = math.Ln2 - ln2High
)

// Exp returns e to the power x, to within a few units in the last place.
func Exp(x float64) float64 {
	switch {
	case x < -745:
		return 0
	case x > 710:
		return math.Inf(1)
	}
	twos := math.Round(x / math.Ln2)
	rest := x - float64(twos*ln2High) - float64(twos*ln2Low)
	sum := 1.0
	for _, inverse := range [...]float64{1. / 13, 1. / 12, 1. / 11, 1. / 10, 1. / 9, 1. / 8, 1. / 7, 1. / 6, 1. / 5, 1. / 4, 1. / 3, 1. / 2, 1} {
		sum = 1 + float64(sum*float64(rest*inverse))
	}
	return math.Ldexp(sum, int(twos))
}

// Log returns the natural logarithm of x, to within a few units in the last place.
func Log(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 1) {
		return math.Log(x)
	}
	fraction, twos := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, twos = fraction+fraction, twos-1
	}
	// ln f = 2 (s + s³/3 + s⁵/5 + …), where s = (f − 1) ÷ (f + 1).
	s := (fraction - 1) / (fraction + 1)
	square, sum := float64(s*s), 0.0
	for _, inverse := range [...]float64{1. / 21, 1. / 19, 1. / 17, 1. / 15, 1. / 13, 1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1} {
		sum = inverse + float64(sum*square)
	}
	return float64(float64(twos)*ln2High) + (float64(2*s*sum) + float64(float64(twos)*ln2Low))
}

// Random is a seeded generator, SplitMix64. Its value is its whole state.
type Random uint64

// Uint64 returns the next 64 random bits.
func (r *Random) Uint64() uint64 {
	*r += 0x9e3779b97f4a7c15
	return Mix(uint64(*r))
}

// Below returns a number from 0 to n − 1. n must be below 2³².
func (r *Random) Below(n int) int { return int(r.Uint64() >> 32 * uint64(n) >> 32) }

// Float returns a number from 0 to below 1.
func (r *Random) Float() float64 { return float64(float64(r.Uint64()>>11) / (1 << 53)) }

// Mix scrambles a number, so that each bit of the result depends on every bit of x.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
