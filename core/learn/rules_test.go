package learn

import (
	"slices"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

func walk(s *Sessions, client uint32, objects ...cache.ID) []Prediction {
	for _, object := range objects {
		s.Step(client, object, 0)
	}
	return s.Predict(client, nil)
}

func TestTheLongestMatchingRunPredicts(t *testing.T) {
	s := &Sessions{Rules: NewRules(2), N: 2, Limit: 1000}
	for client, session := range [][]cache.ID{{1, 2, 3}, {1, 2, 3}, {4, 2, 5}, {6, 2, 5}, {7, 2, 5}, {1, 2, 8}} {
		walk(s, uint32(client), session...)
	}
	s.Limit = 0
	for i, c := range []struct {
		session []cache.ID
		want    []Prediction
	}{
		{[]cache.ID{1, 2}, []Prediction{{3, 2. / 3}}},
		{[]cache.ID{4, 2}, []Prediction{{5, 3. / 6}, {3, 2. / 6}}},
		{[]cache.ID{2, 3}, nil},
		{[]cache.ID{99}, nil},
	} {
		if got := walk(s, uint32(10+i), c.session...); !slices.Equal(got, c.want) {
			t.Errorf("%v predicts %v, want %v", c.session, got, c.want)
		}
	}
}

func TestSessionsEndOnlyAfterAPauseLongerThanTheGap(t *testing.T) {
	s := &Sessions{Rules: NewRules(1), N: 1, Gap: 10, Limit: 1000}
	for now, client := range []uint32{5, 6, 7, 5} {
		s.Step(client, 1, int64(now))
	}
	var ended []uint32
	for client, ok := s.EndIdle(13); ok; client, ok = s.EndIdle(13) {
		ended = append(ended, client)
	}
	if !slices.Equal(ended, []uint32{6, 7}) || s.Predict(6, nil) != nil || s.Predict(5, nil) == nil {
		t.Errorf("ended %v; 6 predicts %v and 5 predicts %v", ended, s.Predict(6, nil), s.Predict(5, nil))
	}
}

func TestARunKeepsItsStrongestSuccessors(t *testing.T) {
	s := &Sessions{Rules: NewRules(1), N: 1, Limit: 1000}
	for next := cache.ID(2); next < 50; next++ {
		walk(s, 0, 1, next)
	}
	got := walk(s, 0, 1, 49, 1)
	if len(got) != MostSuccessors || got[0] != (Prediction{49, 2. / 49}) || got[1].Object != 2 {
		t.Errorf("got %v", got)
	}
}

func TestPruningKeepsTheStoreWithinItsLimitAndItsHabits(t *testing.T) {
	s := &Sessions{Rules: NewRules(2), N: 3, Limit: 200}
	for noise := cache.ID(10); noise < 3000; noise++ {
		got := walk(s, 0, 3, noise, 1, 2)
		if len(s.Rules.grams) > s.Limit || noise > 12 && !slices.Equal(got, []Prediction{{3, 1}}) {
			t.Fatalf("after %d: %d runs, and 1, 2 predicts %v", noise, len(s.Rules.grams), got)
		}
	}
}
