package watch

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/policy"
)

func paperScene(t *testing.T) Scene {
	spec, err := policy.Parse("hp")
	if err != nil {
		t.Fatal(err)
	}
	return Scene{Story: Paper(), Spec: spec, Capacity: PaperCapacity}
}

func points(f Frame) (hp []int) {
	for _, o := range f.Residents {
		if !o.Evicted {
			hp = append(hp, o.HP)
		}
	}
	return hp
}

func TestTheStoryOpensOnThePapersFigure(t *testing.T) {
	scene := paperScene(t)
	if diff := cmp.Diff([]int{3, 3, 2, 1, 1, 1, 2, 1, 1, 3, 2, 2}, points(scene.At(scene.Story.Opening))); diff != "" {
		t.Error(diff)
	}
}

func TestTheFirstRunRemovesThePapersVictims(t *testing.T) {
	scene := paperScene(t)
	f := scene.At(scene.NextRun(0))
	want := []Run{{Position: scene.Story.Opening + 1, Cause: "13", Victims: []string{"4", "5", "6", "8", "9", "3"}}}
	if diff := cmp.Diff(want, f.Runs); diff != "" {
		t.Error(diff)
	}
	// Objects 1, 2, 7, 10, 11 and 12 have each lost a point, and 13 is new.
	if diff := cmp.Diff([]int{2, 2, 1, 2, 1, 1, 1}, points(f)); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyYesterdaysHostsEarnAnAward(t *testing.T) {
	scene := paperScene(t)
	familiar, stranger := scene.At(scene.Story.Opening+6), scene.At(scene.Story.Opening+7)
	if !familiar.NewDay || familiar.Day != 2 || familiar.Subject.HP != 2 || stranger.NewDay || stranger.Subject.HP != 1 {
		t.Errorf("got %+v, then %+v", familiar, stranger)
	}
	if diff := cmp.Diff([]string{"news.example", "blog.example"}, stranger.Today); diff != "" {
		t.Error(diff)
	}
}

func TestAnObjectLargerThanTheCacheIsNotStored(t *testing.T) {
	scene := paperScene(t)
	scene.Capacity = 10
	if f := scene.At(3); f.Stored || f.Hit || len(f.Residents) > 0 {
		t.Errorf("got %+v", f)
	}
	if got, want := scene.NextRun(0), len(scene.Story.Requests); got != want {
		t.Errorf("with no run to come, NextRun = %d, want the end, %d", got, want)
	}
}
