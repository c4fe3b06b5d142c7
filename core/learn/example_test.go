package learn_test

import (
	"fmt"

	"github.com/hitpoint-cache/hitpoint/core/learn"
)

func ExampleKMeans() {
	fmt.Println(learn.KMeans([][]float64{{1, 1}, {9, 8}, {1, 3}, {4, 2}}, 2))
	// Output: [{[2 2] 3} {[9 8] 1}]
}

func ExampleDiscretise() {
	sizes := []float64{1, 2, 3, 10, 20, 30}
	reused := []bool{true, true, true, false, false, false}
	fmt.Println(learn.Discretise(sizes, reused))
	// Output: [6.5]
}
