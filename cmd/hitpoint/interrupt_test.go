//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// interrupt starts a command, sends it Ctrl-C once busy has returned, and checks how it ends.
func interrupt(t *testing.T, cmd *exec.Cmd, busy func()) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	busy()
	cmd.Process.Signal(os.Interrupt)
	cmd.Wait()
	if cmd.ProcessState.ExitCode() != 130 || stdout.Len() > 0 || stderr.String() != "hitpoint: interrupted\n" {
		t.Errorf("%v, with %q and %q", cmd.ProcessState, &stdout, &stderr)
	}
}

func TestCtrlCLeavesAnOlderFileWholeAndNoDraft(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "trace.csv")
	if err := os.WriteFile(path, []byte("older"), 0o666); err != nil {
		t.Fatal(err)
	}
	files := func() int {
		entries, _ := os.ReadDir(folder)
		return len(entries)
	}
	interrupt(t, exec.CommandContext(t.Context(), "hitpoint", "generate", "zipf", "--requests", "100000000", "-o", path), func() {
		for deadline := time.Now().Add(time.Minute); files() < 2 && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
	})
	if kept, _ := os.ReadFile(path); string(kept) != "older" || files() != 1 {
		t.Errorf("the file has %d bytes, and the folder %d files", len(kept), files())
	}
}

func TestCtrlCEndsAWaitForInput(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "hitpoint", "sim", "-")
	input, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds, so the command is reading by the time it is written.
	interrupt(t, cmd, func() { input.Write([]byte(strings.Repeat("1 2 3\n", 400_000))) })
}
