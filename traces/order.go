package traces

import (
	"context"
	"sort"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// sortByTime sorts request indexes, and keeps the order of equal times. It is a merge sort that
// moves only what overlaps, as logs are nearly in order, or are a few files that each are.
// The standard stable sort would take n log² n steps to merge those.
func sortByTime(ctx context.Context, order []uint32, times *sim.Column[int64]) error {
	time := func(request uint32) int64 { return times.At(int(request)) }
	var spare []uint32
	for width := 1; width < len(order); width *= 2 {
		if err := ctx.Err(); err != nil {
			return err
		}
		for middle := width; middle < len(order); middle += 2 * width {
			right := order[middle:min(middle+width, len(order))]
			first := time(right[0])
			if time(order[middle-1]) <= first {
				continue
			}
			next := middle - width
			next += sort.Search(width, func(i int) bool { return time(order[next+i]) > first })
			spare = append(spare[:0], order[next:middle]...)
			for left := spare; len(left) > 0; next++ {
				if len(right) > 0 && time(right[0]) < time(left[0]) {
					order[next], right = right[0], right[1:]
				} else {
					order[next], left = left[0], left[1:]
				}
			}
		}
	}
	return nil
}

// rearrange keeps the requests in order, and numbers objects and clients anew by first appearance.
// It returns each object's former ID.
func rearrange(t *sim.Trace, order []uint32, objects int) (former []cache.ID) {
	permute(&t.Object, order)
	permute(&t.Time, order)
	permute(&t.Client, order)
	permute(&t.Delay, order)
	permute(&t.Size, order)

	names := t.Clients
	t.Clients = nil
	if t.Client.Len() == 0 {
		t.Clients = names[:min(1, len(names))]
	}
	for _, client := range renumber(&t.Client, len(names), nil) {
		t.Clients = append(t.Clients, names[client])
	}
	return renumber(&t.Object, objects+1, []cache.ID{cache.None})
}

func permute[T comparable](column *sim.Column[T], order []uint32) {
	if column.Len() == 0 {
		return
	}
	var arranged sim.Column[T]
	for _, i := range order {
		arranged.Append(column.At(int(i)))
	}
	*column = arranged
}

// renumber appends a column's values, all below limit, to former as they first appear,
// and replaces each by its index there.
func renumber[T ~uint32](column *sim.Column[T], limit int, former []T) []T {
	after := make([]T, limit) // the new number plus 1
	for i := range column.Len() {
		old := column.At(i)
		if after[old] == 0 {
			former = append(former, old)
			after[old] = T(len(former))
		}
		column.Set(i, after[old]-1)
	}
	return former
}
