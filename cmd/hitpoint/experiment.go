package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/experiment"
)

type experimentCommand struct {
	Name string    `arg:"" help:"The experiment, from the list above."`
	Size commaList `short:"s" placeholder:"SIZE,..." help:"Use these cache sizes in place of the paper's."`
	outputFlag
	traceFlags
}

func (experimentCommand) Help() string {
	var help strings.Builder
	help.WriteString("The experiments:\n\n")
	for _, e := range experiment.All() {
		fmt.Fprintf(&help, "\t%-10s  %s: %s\n", e.Name, e.Title, strings.Join(e.Policies, ", "))
	}
	return help.String() + `
rfsd trains on the 24 hours that begin at --from, and tests on the next 24. Without --from it takes the busiest two UTC days in a row.

Examples:

	hitpoint experiment ngram access.log.gz
	hitpoint experiment rfsd access.log.gz --from 2024-01-02T00:00:00-05:00`
}

func (c *experimentCommand) Run(ctx context.Context, con *console) error {
	e, err := experiment.Find(c.Name)
	if err != nil {
		return usage(err)
	}
	if c.Filter = cmp.Or(c.Filter, e.Filter); c.Size != nil {
		e.Sizes = c.Size
	}
	s, err := newSweep(e.Policies, e.Sizes, sim.Options{PerClient: e.PerClient, Train: e.Train})
	if err != nil {
		return err
	}
	if e.NextDay {
		days, err := c.days(ctx, con)
		if err != nil {
			return err
		}
		if c.To.micros != nil {
			days.To = min(days.To, *c.To.micros)
		}
		c.From.micros, s.options.TrainUntil, c.To.micros = &days.From, &days.TrainUntil, &days.To
	}
	trace, read, err := c.read(ctx, con)
	if err != nil {
		return err
	}
	if until := s.options.TrainUntil; until != nil && (trace.Time.At(0) >= *until || trace.Time.At(trace.Len()-1) < *until) {
		return fmt.Errorf("%s trains on the 24 hours from %s and tests on the next 24, but one of them has no requests", e.Name, spellTime(*c.From.micros))
	}
	con.note("paper: " + e.Paper)
	con.note("claim: " + e.Claim)
	con.note("set-up: hitpoint sim " + strings.Join(c.simFlags(e, s.options), " "))
	results, err := s.run(ctx, con, trace, read)
	if err != nil {
		return err
	}
	return c.writeResults(con, read, results)
}

// days chooses the day to train on and the day to test on. Finding them takes a reading of its own,
// as an object's size is settled by the records of the chosen days alone.
func (c *experimentCommand) days(ctx context.Context, con *console) (experiment.Days, error) {
	if c.From.micros != nil {
		return experiment.DaysFrom(*c.From.micros), nil
	}
	if slices.ContainsFunc(c.Traces, readsOnce) {
		return experiment.Days{}, usage(errors.New("a pipe cannot be read twice to find its busiest days; give the day to train on with --from"))
	}
	trace, _, err := c.read(ctx, con)
	if err != nil {
		return experiment.Days{}, err
	}
	return experiment.BusiestDays(trace)
}

func readsOnce(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// simFlags spells the experiment as flags of the sim command, for a user who wants to vary it.
func (c *experimentCommand) simFlags(e experiment.Experiment, options sim.Options) []string {
	flags := []string{"--policy", strings.Join(e.Policies, ","), "--size", strings.Join(e.Sizes, ","), "--filter", c.Filter}
	if options.PerClient {
		flags = append(flags, "--per-client")
	}
	if options.Train > 0 {
		flags = append(flags, "--train", fmt.Sprint(options.Train))
	}
	addTime := func(flag string, micros *int64) {
		if micros != nil {
			flags = append(flags, flag, spellTime(*micros))
		}
	}
	addTime("--from", c.From.micros)
	addTime("--train-until", options.TrainUntil)
	addTime("--to", c.To.micros)
	return flags
}

func spellTime(micros int64) string { return time.UnixMicro(micros).UTC().Format(time.RFC3339Nano) }
