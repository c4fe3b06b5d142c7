package learn

import (
	"cmp"
	"math"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// Tally counts examples by label: negatives, then positives.
type Tally [2]int

func (t *Tally) add(label bool) {
	if label {
		t[1]++
	} else {
		t[0]++
	}
}

func (t Tally) total() int          { return t[0] + t[1] }
func (t Tally) plus(u Tally) Tally  { return Tally{t[0] + u[0], t[1] + u[1]} }
func (t Tally) minus(u Tally) Tally { return Tally{t[0] - u[0], t[1] - u[1]} }
func (t Tally) classes() float64    { return float64(min(t[0], 1) + min(t[1], 1)) }
func (t Tally) entropy() float64    { return t.information() / float64(t.total()) }

// information is the entropy of the labels times their number, in bits.
func (t Tally) information() float64 { return nLogN(t.total()) - nLogN(t[0]) - nLogN(t[1]) }

func nLogN(n int) float64 {
	if n < 2 {
		return 0
	}
	return float64(float64(n) * log2(float64(n)))
}

func log2(x float64) float64 { return portable.Log(x) / math.Ln2 }

// Cuts divides a feature's values into bins. It is in ascending order.
type Cuts []float64

// Bin returns the number of cuts below a value.
func (c Cuts) Bin(value float64) int {
	bin, _ := slices.BinarySearch(c, value)
	return bin
}

// valueTally is the labels of all examples with one value.
type valueTally struct {
	value float64
	Tally
}

// Discretise cuts a feature by the rule of Fayyad and Irani (1993): split where the labels'
// entropy falls most, for as long as a split saves more bits than it takes to describe.
// A feature that says nothing about the labels gets no cuts.
func Discretise(values []float64, labels []bool) Cuts {
	examples := make([]valueTally, len(values))
	for i, value := range values {
		examples[i].value = value
		examples[i].add(labels[i])
	}
	slices.SortFunc(examples, func(a, b valueTally) int { return cmp.Compare(a.value, b.value) })
	distinct := examples[:0]
	var all Tally
	for _, example := range examples {
		all = all.plus(example.Tally)
		if last := len(distinct) - 1; last >= 0 && distinct[last].value == example.value {
			distinct[last].Tally = distinct[last].plus(example.Tally)
		} else {
			distinct = append(distinct, example)
		}
	}
	return split(distinct, all, nil)
}

func split(values []valueTally, all Tally, cuts Cuts) Cuts {
	var below, left Tally
	at, least := 0, math.Inf(1)
	for i := 1; i < len(values); i++ {
		below = below.plus(values[i-1].Tally)
		// The best cut is never between two values whose examples all have the same label.
		if values[i-1].plus(values[i].Tally).classes() == 1 {
			continue
		}
		if information := below.information() + all.minus(below).information(); information < least {
			at, least, left = i, information, below
		}
	}
	if at == 0 {
		return cuts
	}
	right := all.minus(left)
	weighted := func(t Tally) float64 { return float64(t.classes() * t.entropy()) }
	// Both classes are present, or there would be no cut: 7 is the paper's 3^k − 2.
	description := log2(float64(all.total()-1)) + log2(7) - (weighted(all) - weighted(left) - weighted(right))
	if all.information()-least <= description {
		return cuts
	}
	cuts = split(values[:at], left, cuts)
	cuts = append(cuts, (values[at-1].value+values[at].value)/2)
	return split(values[at:], right, cuts)
}
