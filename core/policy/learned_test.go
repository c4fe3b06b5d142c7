package policy

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/learn"
)

func TestTheClassifiersRatesFollowFromItsConfusionMatrix(t *testing.T) {
	for confusion, want := range map[learn.Confusion]Classifier{
		{{1, 3}, {2, 4}}: {4, 2, 3, 1, new(0.5), new(4. / 6), new(0.25)},
		{{0, 0}, {1, 3}}: {3, 1, 0, 0, new(0.75), new(0.75), nil},
	} {
		if diff := cmp.Diff(&want, newClassifier(confusion)); diff != "" {
			t.Error(diff)
		}
	}
}
