package traces

import (
	"slices"
	"testing"
)

func TestEveryFormatCanBeChosen(t *testing.T) {
	var names []string
	for _, f := range formats() {
		names = append(names, f.name)
	}
	if slices.Sort(names); !slices.Equal(slices.Compact(names), Choices("format")) {
		t.Errorf("the readers are %q, but formatNames is %q", names, formatNames)
	}
}
