package policy_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// newHP has 14 objects. Object 14 is on the host of object 1.
func newHP(t *testing.T, text string, capacity int64, evicted func(cache.ID)) (*cache.Cache, policy.HitPoints) {
	directory := &cache.Directory{}
	for id := range cache.ID(15) {
		directory.Facts = append(directory.Facts, tracetest.Facts(id))
	}
	c := cache.New(cache.Config{Capacity: capacity, Directory: directory, Evicted: evicted}, parse(t, text).New)
	return c, c.Policy().(policy.HitPoints)
}

func TestHPEvictsAsInThePapersTwelveObjectExample(t *testing.T) {
	var victims []cache.ID
	c, hp := newHP(t, "hp", 12, func(id cache.ID) { victims = append(victims, id) })
	for i, points := range []int{3, 3, 2, 1, 1, 1, 2, 1, 1, 3, 2, 2, 1} {
		for range points {
			c.Access(&cache.Request{ID: cache.ID(i + 1), Size: 1})
		}
	}
	if want := []cache.ID{4, 5, 6, 8, 9, 3}; !slices.Equal(victims, want) || c.Counts.EvictionRuns != 1 {
		t.Errorf("%d runs evicted %v, want one that evicts %v", c.Counts.EvictionRuns, victims, want)
	}
	left := map[cache.ID]int{}
	for _, id := range c.ResidentIDs() {
		left[id] = hp.HP(id)
	}
	if diff := cmp.Diff(map[cache.ID]int{1: 2, 2: 2, 7: 1, 10: 2, 11: 1, 12: 1, 13: 1}, left); diff != "" {
		t.Error("the survivors' HP:", diff)
	}
}

func TestHPAwardsFollowUTCCalendarDays(t *testing.T) {
	for _, lastSecond := range []int64{9000*cache.Day - cache.Second, -cache.Second} {
		for later, want := range map[int64]int{
			0: 1, cache.Second: 8, cache.Day: 8, cache.Day + cache.Second: 7, 7 * cache.Day: 7,
			8 * cache.Day: 5, 30 * cache.Day: 5, 31 * cache.Day: 1,
		} {
			c, hp := newHP(t, "hp:max=9:day=1:week=2:month=4", 100, nil)
			c.Access(&cache.Request{ID: 1, Time: lastSecond})
			c.Access(&cache.Request{ID: 14, Time: lastSecond + later})
			if got := hp.HP(14); got != want {
				t.Errorf("%d s after %d: %d HP, want %d", later/cache.Second, lastSecond, got, want)
			}
		}
	}
}

func TestHPListsHostsByWhenTheyWereSeen(t *testing.T) {
	c, hp := newHP(t, "hp", 100, nil)
	for _, visit := range []struct {
		host cache.ID
		day  int64
	}{{1, 9}, {2, 10}, {3, 33}, {4, 39}, {4, 40}, {5, 40}} {
		c.Access(&cache.Request{ID: visit.host, Time: visit.day * cache.Day})
	}
	want := policy.HostLists{
		Today: []cache.Group{4, 5}, Yesterday: []cache.Group{4}, Week: []cache.Group{3, 4}, Month: []cache.Group{2, 3, 4},
	}
	if diff := cmp.Diff(want, hp.Hosts(40*cache.Day)); diff != "" {
		t.Error(diff)
	}
}
