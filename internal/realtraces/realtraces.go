// Package realtraces finds the published traces, which are not part of the project, for tests.
package realtraces

import (
	"cmp"
	"os"
	"path/filepath"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Path returns the path of a file among the real traces, and skips the test where there are none.
func Path(t testing.TB, name string) string {
	t.Helper()
	folder := cmp.Or(os.Getenv("HITPOINT_TRACES"), filepath.Join("..", "shared", "traces"))
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(moduleRoot(t), folder)
	}
	if _, err := os.Stat(folder); err != nil {
		t.Skip("no real traces: set HITPOINT_TRACES to their folder (see docs/traces.md)")
	}
	return filepath.Join(folder, name)
}

// Clean reads one of the clean traces, such as "epa".
func Clean(t testing.TB, name string) *sim.Trace {
	t.Helper()
	sources, err := traces.FromPaths(Path(t, "clean/"+name+".csv.gz"))
	if err != nil {
		t.Fatal(err)
	}
	trace, _, err := traces.Read(t.Context(), sources, traces.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func moduleRoot(t testing.TB) string {
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the test's folder")
	return ""
}
