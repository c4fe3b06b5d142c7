package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// console is where a command speaks: results to out, and all else to standard error.
type console struct {
	out io.Writer

	lock sync.Mutex
	// errors gets notes and, if it is a terminal, progress.
	errors   io.Writer
	terminal bool
	// patience is how long a stage runs before its progress is shown.
	patience time.Duration
	bar      *progressbar.ProgressBar
}

func newConsole() *console {
	return &console{out: os.Stdout, errors: os.Stderr, terminal: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb", patience: 300 * time.Millisecond}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// note writes a line to standard error.
func (c *console) note(line string) {
	c.endProgress()
	fmt.Fprintln(c.errors, printable(line))
}

// progress begins a stage of work, and returns a function to tell it the share that is done,
// or -1 if that is unknown. The stage lasts until endProgress or the next note.
func (c *console) progress(stage string) func(share float64) {
	const steps = 1000
	c.endProgress()
	if !c.terminal {
		return func(float64) {}
	}
	began := time.Now()
	return func(share float64) {
		c.lock.Lock()
		defer c.lock.Unlock()
		if c.bar == nil {
			if time.Since(began) < c.patience {
				return
			}
			total := steps
			if share < 0 {
				total = -1
			}
			c.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(c.errors), progressbar.OptionSetDescription(stage),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetWidth(30), progressbar.OptionSetPredictTime(false),
				progressbar.OptionSetSpinnerChangeInterval(0))
		}
		// A full bar would finish itself, and stay on the screen.
		c.bar.Set(min(steps-1, int(max(0, share)*steps)))
	}
}

func (c *console) endProgress() {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.bar != nil {
		c.bar.Clear()
		c.bar = nil
	}
}

// printable escapes what a terminal would obey or hide, as URLs and file names may hold anything.
func printable(text string) string {
	var shown strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			shown.WriteRune(r)
		} else {
			shown.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return shown.String()
}
