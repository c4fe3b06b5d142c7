package learn

import (
	"math"
	"math/bits"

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

// smallNLogN covers the counts of a fit that is made as the cache goes.
var smallNLogN = func() (table [4096]float64) {
	for n := 2; n < len(table); n++ {
		table[n] = float64(n) * log2(float64(n))
	}
	return table
}()

func nLogN(n int) float64 {
	if n < len(smallNLogN) {
		return smallNLogN[n]
	}
	return float64(float64(n) * log2(float64(n)))
}

func log2(x float64) float64 { return portable.Log(x) / math.Ln2 }

// Cuts divides a feature's values into bins. It is in ascending order.
type Cuts []float64

// Bin returns the number of cuts below a value.
func (c Cuts) Bin(value float64) int {
	low, high := 0, len(c)
	for low < high {
		if middle := (low + high) / 2; c[middle] < value {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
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
	examples := make([]labelled, len(values))
	for i, value := range values {
		examples[i] = labelled{sortKey(value), int32(i), labels[i]}
	}
	distinct := make([]valueTally, 0, len(values))
	var all Tally
	for _, example := range radixSort(examples) {
		if value := values[example.index]; len(distinct) == 0 || distinct[len(distinct)-1].value != value {
			distinct = append(distinct, valueTally{value: value})
		}
		distinct[len(distinct)-1].add(example.label)
		all.add(example.label)
	}
	return split(distinct, all, nil)
}

type labelled struct {
	key   uint64
	index int32
	label bool
}

// sortKey turns a number into an integer of the same order.
func sortKey(value float64) uint64 {
	key := math.Float64bits(value)
	return key ^ (uint64(int64(key)>>63) | 1<<63)
}

// radixSort orders examples by key, a byte at a time. Sorting is most of the work of a fit, and
// most features differ in only two or three bytes.
func radixSort(examples []labelled) []labelled {
	var differing uint64
	for _, e := range examples {
		differing |= e.key ^ examples[0].key
	}
	spare := make([]labelled, len(examples))
	for differing != 0 {
		shift := bits.TrailingZeros64(differing)
		differing &^= 0xff << shift
		var next [256 + 1]int32
		for _, e := range examples {
			next[1+int(byte(e.key>>shift))]++
		}
		for digit := range 256 {
			next[digit+1] += next[digit]
		}
		for _, e := range examples {
			at := &next[byte(e.key>>shift)]
			spare[*at] = e
			*at++
		}
		examples, spare = spare, examples
	}
	return examples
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
