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
	if b := column.blocks; len(b) != 3 || b[0] != (block[int]{}) || b[1] != (block[int]{}) || column.At(2*blockSize+1) != 7 {
		t.Errorf("got %d blocks, the first two %v and %v", len(b), b[0], b[1])
	}
}

func TestAColumnOfRunsIsPackedAndReadsTheSame(t *testing.T) {
	var column Column[int]
	var want []int
	for run := 0; len(want) < 3*blockSize+100; run++ {
		want = append(want, slices.Repeat([]int{run % 7}, 1+run*run%150)...)
	}
	column.Extend(want)
	if b := column.blocks[1]; b.values != nil || len(b.runs.values) > 400 {
		t.Fatal("the block is not packed")
	}
	column.Set(5, -1)
	want[5], want = -1, append(want[:2*blockSize+70], 0, 9)
	column.Truncate(len(want) - 2)
	column.Extend([]int{0, 9})
	for i := range want {
		n := min(130, blockSize-i%blockSize, len(want)-i)
		if got := column.span(i, make([]int, n)); column.At(i) != want[i] || !slices.Equal(got, want[i:i+n]) {
			t.Fatalf("from %d: %d and %v, want %v", i, column.At(i), got, want[i:i+n])
		}
	}
}
