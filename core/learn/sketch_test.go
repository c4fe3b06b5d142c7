package learn

import "testing"

func TestTheSketchCountsUpToFifteenAndKeepsCountsAsItGrows(t *testing.T) {
	var s Sketch
	for hash := range uint64(20) {
		for range hash {
			s.Add(hash, 100*int(hash))
		}
	}
	for hash := range uint64(20) {
		if got, want := s.Count(hash), min(int(hash), 15); got != want {
			t.Errorf("%d additions count as %d", hash, got)
		}
	}
}

func TestTheSketchHalvesAfterTenAdditionsForEachResident(t *testing.T) {
	var s Sketch
	for range 159 {
		s.Add(1, 16)
	}
	before := s.Count(1)
	if s.Add(2, 16); before != 15 || s.Count(1) != 7 {
		t.Errorf("the count went from %d to %d, want 15 and 7", before, s.Count(1))
	}
}
