package main

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "write what the command prints into the scripts and the docs")

// TestMain puts this program on the path as hitpoint.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"hitpoint": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "unescape": unescape},
	})
}

// exits runs a command, and checks its exit status: exits 2 hitpoint sim.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	failed, _ := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...))
	if failed == nil || strconv.Itoa(failed.ExitCode()) != args[0] {
		ts.Fatalf("the exit status is %v, want %s", failed, args[0])
	}
}

// unescape replaces the escapes in a file, such as \x1b, by their bytes.
func unescape(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + strings.NewReplacer(`"`, `\"`, "\n", `\n`).Replace(ts.ReadFile(args[0])) + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
}

func TestProgressShowsInATerminalAndLeavesNoTrace(t *testing.T) {
	var screen bytes.Buffer
	con := &console{errors: &screen}
	if con.progress("Reading")(0.5); screen.Len() > 0 {
		t.Errorf("a pipe got %q", &screen)
	}
	con.terminal = true
	con.progress("Reading")(0.5)
	con.note("done")
	frames := strings.Split(screen.String(), "\r")
	if last := len(frames) - 1; !strings.Contains(screen.String(), "Reading  50%") || strings.TrimSpace(frames[last-1]) != "" || frames[last] != "done\n" {
		t.Errorf("the terminal got %q", frames)
	}
}
