package settings

import (
	"math/bits"
	"slices"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// Capacities returns the sizes in bytes, in the order in which they were typed.
// If none were, it returns up to eight powers of two that suit the trace.
func (s Settings) Capacities(uniqueBytes int64) (capacities []int64) {
	for _, text := range s.List(Size) {
		size, _ := sim.ParseSize(text)
		capacities = append(capacities, size.Bytes(uniqueBytes))
	}
	if capacities != nil {
		return capacities
	}
	// One client asks for a small part of what all do.
	share := int64(2)
	if s.On(PerClient) {
		share = 8
	}
	largest := int64(1) << (bits.Len64(uint64(min(max(uniqueBytes/share, 1), cache.MaxCapacity))) - 1)
	for capacity := max(largest>>7, 1); capacity <= largest; capacity *= 2 {
		capacities = append(capacities, capacity)
	}
	return capacities
}

// Ladder returns the capacities in rising order, each once.
func (s Settings) Ladder(uniqueBytes int64) []int64 {
	return slices.Compact(slices.Sorted(slices.Values(s.Capacities(uniqueBytes))))
}

// Chosen returns the capacity that Budget names or, if that is not on the ladder, the middle one.
func (s Settings) Chosen(uniqueBytes int64) int64 {
	ladder := s.Ladder(uniqueBytes)
	if size, err := sim.ParseSize(s.Get(Budget)); err == nil && slices.Contains(ladder, size.Bytes(uniqueBytes)) {
		return size.Bytes(uniqueBytes)
	}
	return ladder[(len(ladder)-1)/2]
}

// Spell writes a number of bytes exactly, and as briefly as sim.ParseSize reads it.
func Spell(bytes int64) string {
	spelling := strconv.FormatInt(bytes, 10)
	for _, unit := range []struct {
		name  string
		bytes int64
	}{{"KB", 1e3}, {"KiB", 1 << 10}, {"MB", 1e6}, {"MiB", 1 << 20}, {"GB", 1e9}, {"GiB", 1 << 30}, {"TB", 1e12}, {"TiB", 1 << 40}} {
		if bytes > 0 && bytes%unit.bytes == 0 {
			spelling = strconv.FormatInt(bytes/unit.bytes, 10) + unit.name
		}
	}
	return spelling
}
