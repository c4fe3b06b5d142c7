package main

import (
	"slices"
	"strings"
	"testing"
)

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/hitpoint-cache/hitpoint/"
	mayImport := map[string][]string{
		"core":     {"core"},
		"traces":   {"core", "traces", "internal/resource"},
		"internal": {"core", "traces", "internal"},
		"ui":       {"core", "traces", "internal", "ui"},
		"wasm":     {"core", "internal", "ui"},
		"cmd":      {"core", "traces", "internal"},
		"build":    {"core", "build"},
		"examples": {"core", "traces"},
	}
	impure := []string{"os", "io", "time", "syscall", "net", "fmt", "math/rand", "github.com", "golang.org"}
	under := func(path string) func(string) bool {
		return func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") }
	}
	for _, platform := range [][]string{nil, {"GOOS=js", "GOARCH=wasm"}, {"GOOS=wasip1", "GOARCH=wasm"}} {
		list, err := output(append(platform, "go", "list", "-e", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...")...)
		if err != nil || !strings.Contains(list, module+"core/cache ") {
			t.Fatal("cannot list the packages:", err)
		}
		for line := range strings.Lines(list) {
			paths := strings.Fields(line)
			importer := strings.TrimPrefix(paths[0], module)
			layer, _, _ := strings.Cut(importer, "/")
			for _, path := range paths[1:] {
				path, ours := strings.CutPrefix(path, module)
				if ours && !slices.ContainsFunc(mayImport[layer], under(path)) ||
					!ours && layer == "core" && importer != "core/internal/tracetest" && slices.ContainsFunc(impure, under(path)) {
					t.Errorf("%s imports %s", importer, path)
				}
			}
		}
	}
}
