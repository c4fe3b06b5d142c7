package portable

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSortEqualsTheStandardStableSort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		got := rapid.SliceOf(rapid.IntRange(0, 99)).Draw(t, "values")
		want, byTens := slices.Clone(got), func(a, b int) int { return a/10 - b/10 }
		Sort(got, byTens)
		if slices.SortStableFunc(want, byTens); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
