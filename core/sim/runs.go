package sim

import "math/bits"

// runs is a block's values with each run of equal ones kept once.
type runs[T comparable] struct {
	values []T
	// starts has a bit for each index at which a run starts, and before counts those of earlier words.
	starts [blockSize / 64]uint64
	before [blockSize / 64]uint16
}

// findRuns returns nil if there are too many.
func findRuns[T comparable](values *[blockSize]T) *runs[T] {
	starts, count := [blockSize / 64]uint64{1}, 1
	for i := 1; i < blockSize; i++ {
		if values[i] != values[i-1] {
			starts[i/64] |= 1 << (i % 64)
			if count++; count > mostRuns {
				return nil
			}
		}
	}
	r := &runs[T]{values: make([]T, 0, count), starts: starts}
	for word, rest := range starts {
		for r.before[word] = uint16(len(r.values)); rest != 0; rest &= rest - 1 {
			r.values = append(r.values, values[64*word+bits.TrailingZeros64(rest)])
		}
	}
	return r
}

// run is the number of the run that an index is in.
func (r *runs[T]) run(i int) int {
	return int(r.before[i/64]) + bits.OnesCount64(r.starts[i/64]<<(63-i%64)) - 1
}

// at returns zero if r is nil.
func (r *runs[T]) at(i int) (value T) {
	if r == nil {
		return value
	}
	return r.values[r.run(i)]
}

// expand writes out the values from an index on.
func (r *runs[T]) expand(first int, out []T) {
	for len(out) > 0 {
		// A stretch ends at the next start, or with the word.
		later := r.starts[first/64] >> (first % 64) &^ 1
		n, value := min(len(out), 64-first%64, bits.TrailingZeros64(later)), r.at(first)
		for i := range out[:n] {
			out[i] = value
		}
		first, out = first+n, out[n:]
	}
}
