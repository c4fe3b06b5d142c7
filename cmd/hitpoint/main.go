// Command hitpoint replays request traces against cache policies. See docs/command.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
)

// The exit statuses other than 0.
const (
	badInput    = 1
	badUsage    = 2
	interrupted = 130
)

// commands is the command line. Each command is a file with a Run(context.Context, *console) method.
type commands struct {
	Sim        simCommand        `cmd:"" help:"Replay a trace against policies and cache sizes."`
	Experiment experimentCommand `cmd:"" help:"Rerun a paper's experiment on a trace."`
	Policies   policiesCommand   `cmd:"" help:"List the policies and their parameters."`
	Stats      statsCommand      `cmd:"" help:"Describe a trace, and what became of its records."`
	Convert    convertCommand    `cmd:"" help:"Write a trace as csv or oracle-general."`
	Generate   generateCommand   `cmd:"" help:"Make up a trace."`

	Version kong.VersionFlag `help:"Print the version."`
}

const description = `Hitpoint replays request traces against cache policies.

Examples:

	hitpoint generate -o generated.csv
	hitpoint sim generated.csv --policy lru,hp --size 1%,10%
	hitpoint stats access.log.gz`

// usageError is a mistake in the command line, as against one in a file.
type usageError struct{ error }

// usage marks an error, which may be nil, as a mistake in the command line.
func usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	con := newConsole()
	parser := kong.Must(&commands{}, kong.Name("hitpoint"), kong.Description(description),
		kong.Vars{"version": "hitpoint " + version()}, traceHelp(), policyHelp(),
		kong.WithHyphenPrefixedParameters(true), kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, WrapUpperBound: 110}))
	if len(args) == 0 {
		args = []string{"--help"}
	} else if args[0] == "help" {
		args = append(args[1:], "--help")
	}
	chosen, err := parser.Parse(args)
	if err != nil {
		help := "hitpoint"
		if failed, ok := errors.AsType[*kong.ParseError](err); ok && failed.Context.Selected() != nil {
			help = failed.Context.Selected().FullPath()
		}
		con.note(fmt.Sprintf("hitpoint: %s (see %s)", err, help+" --help"))
		return badUsage
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	chosen.BindTo(ctx, (*context.Context)(nil))
	switch err = await(ctx, func() error { return chosen.Run(con) }); {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		con.note("hitpoint: interrupted")
		return interrupted
	}
	if con.note("hitpoint: " + err.Error()); errors.As(err, &usageError{}) {
		return badUsage
	}
	return badInput
}

// await runs work. Once ctx is done, work has a moment to clean up, but is not waited for:
// it may be blocked on a pipe.
func await(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(500 * time.Millisecond):
		return ctx.Err()
	}
}

// version is the module's, which Go takes from the tag or the commit that was built.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
