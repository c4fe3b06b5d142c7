package policy_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

var update = flag.Bool("update", false, "write the golden snapshots of the current format")

// Workers keep snapshots in their users' browsers, so every later version must open them. Once a
// format has been released its folder never changes: raise cache.SnapshotVersion instead.
func TestSnapshotsOfEveryFormatStillOpenAndCarryOn(t *testing.T) {
	const capacity, taken = 1500, 450
	requests := tracetest.Foresee(tracetest.Random(7, 1100, 70))
	for _, entry := range policy.Catalogue() {
		path := filepath.Join("testdata", fmt.Sprint("v", cache.SnapshotVersion), entry.Name+".snapshot")
		if *update {
			write(t, path, newDriver(t, parse(t, entry.Name), capacity).play(requests[:taken]).snapshot())
		}
		if _, err := os.Stat(path); err != nil {
			t.Errorf("%v; for a new policy or format, run: go test ./core/policy -run Format -update", err)
		}
	}
	paths, _ := filepath.Glob(filepath.Join("testdata", "v*", "*.snapshot"))
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			snapshot, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			spec := parse(t, strings.TrimSuffix(filepath.Base(path), ".snapshot"))
			want, got := newDriver(t, spec, capacity).play(requests), newDriver(t, spec, capacity).play(requests[:taken])
			got.restart(snapshot)
			got.play(requests[taken:]).log.mustEqual(t, want.log, "after the snapshot")
			if got.cache.Counts != want.cache.Counts {
				t.Errorf("the counts are %+v, want %+v", got.cache.Counts, want.cache.Counts)
			}
		})
	}
}

func write(t *testing.T, path string, data []byte) {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
}
