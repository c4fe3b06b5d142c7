package portable

// Sort is a stable merge sort. Each element type that slices.SortFunc is used with adds about
// 3 kB gzipped to the worker's core; this adds a tenth of that.
func Sort[T any](s []T, compare func(a, b T) int) {
	mergeSort(s, make([]T, len(s)/2), compare)
}

func mergeSort[T any](s, spare []T, compare func(a, b T) int) {
	if len(s) < 2 {
		return
	}
	half := len(s) / 2
	mergeSort(s[:half], spare, compare)
	mergeSort(s[half:], spare, compare)
	left, right := spare[:copy(spare, s[:half])], s[half:]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && compare(right[0], left[0]) < 0 {
			s[i], right = right[0], right[1:]
		} else {
			s[i], left = left[0], left[1:]
		}
	}
}
