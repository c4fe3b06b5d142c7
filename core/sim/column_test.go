package sim

import (
	"slices"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/portable"
)

func TestAColumnBehavesLikeASlice(t *testing.T) {
	var column Column[int]
	var want []int
	var random portable.Random
	for step := range 200 {
		value, n := random.Below(2)*step, []int{0, 1, 100, blockSize - 1, blockSize, 2*blockSize + 1}[random.Below(6)]
		switch random.Below(5) {
		case 0:
			column.Append(value)
			want = append(want, value)
		case 1:
			column.Truncate(n)
			want = want[:min(n, len(want))]
		case 2:
			if n < len(want) {
				column.Set(n, value)
				want[n] = value
			}
		default:
			values := slices.Repeat([]int{value}, n)
			column.Extend(values)
			want = append(want, values...)
		}
		for i, value := range append(want, 0) {
			if column.At(i) != value || column.Len() != len(want) {
				t.Fatalf("step %d: value %d of %d is %d, want %d of %d", step, i, column.Len(), column.At(i), value, len(want))
			}
		}
	}
}

func TestZerosTakeNoBlock(t *testing.T) {
	var column Column[int]
	column.Append(0)
	column.Extend(append(make([]int, 2*blockSize), 7))
	if b := column.blocks; len(b) != 3 || b[0] != nil || b[1] != nil || column.At(2*blockSize+1) != 7 {
		t.Errorf("got %d blocks, the first two %p and %p", len(b), b[0], b[1])
	}
}
