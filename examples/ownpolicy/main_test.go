package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
)

func TestTheExampleRunsInAnotherModule(t *testing.T) {
	must := func(content []byte, err error) string {
		if err != nil {
			t.Fatalf("%v\n%s", err, content)
		}
		return string(content)
	}
	const module = "github.com/hitpoint-cache/hitpoint"
	folder := t.TempDir()
	checkout, _ := filepath.Abs(filepath.Join("..", ".."))
	for name, content := range map[string]string{
		"main.go": must(os.ReadFile("main.go")),
		"go.mod":  fmt.Sprintf("module example.com/mine\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, checkout),
		"go.sum":  must(os.ReadFile(filepath.Join(checkout, "go.sum"))),
		// Two of these fit. For the third, lru evicts the picture and images-last the first page.
		"trace.csv": "url,size\n/a.png,500000\n/b.html,500000\n/c.html,500000\n/a.png,500000\n",
	} {
		must(nil, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666))
	}
	run := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), "go", append([]string{"run", "-mod=mod", "."}, args...)...)
		cmd.Dir, cmd.Stderr = folder, t.Output()
		return must(cmd.Output())
	}
	if got := run("trace.csv"); got != "lru: 0 hits of 4 csv requests in 1 MiB\nimages-last: 1 hits of 4 csv requests in 1 MiB\n" {
		t.Errorf("a file gave %q", got)
	}
	if got := run(); !regexp.MustCompile(`^lru: \d+ hits of \d+ generated .*\nimages-last: `).MatchString(got) {
		t.Errorf("no file gave %q", got)
	}
}
