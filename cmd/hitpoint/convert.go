package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/traces"
)

type convertCommand struct {
	writeFlags
	Anonymize bool `help:"Replace URLs and clients by numbers. Times, sizes, delays and types stay, and so does which objects share a host or a section."`
	traceFlags
}

func (convertCommand) Help() string {
	return `Examples:

	hitpoint convert access.log.gz -o access.csv.gz
	hitpoint convert logs/ --anonymize -o shareable.csv
	hitpoint convert access.log.gz --output oracle-general -o access.bin.zst`
}

func (c *convertCommand) Run(ctx context.Context, con *console) error {
	if err := errors.Join(c.check(), c.spareSources()); err != nil {
		return usage(err)
	}
	trace, read, err := c.read(ctx, con)
	if err != nil {
		return err
	}
	con.tellImport(trace, read, []policy.Spec{})
	stream := traces.StreamOf(trace, read.Has)
	if c.Anonymize {
		stream = traces.Anonymized(trace, read.Has)
	}
	if trace.Recording != nil {
		con.note("warning: Only the recording's requests are written, without the worker's saved state and removals.")
	}
	if c.Sizes == "changing" {
		con.note("warning: Read the new file with --sizes changing too.")
	}
	if c.Filter == "none" && c.Output != "oracle-general" && !c.Anonymize {
		con.note("warning: Read the new file with --filter none too, as its URLs may have any scheme.")
	}
	return c.write(ctx, con, stream, trace.Len())
}

// spareSources refuses to write over a file that is being converted, as skipped records would be lost.
func (c *convertCommand) spareSources() error {
	target, err := os.Stat(c.File)
	if err != nil {
		return nil
	}
	for _, path := range c.Traces {
		if source, err := os.Stat(path); err == nil && os.SameFile(source, target) {
			return fmt.Errorf("%s is the trace being converted; write to another file", c.File)
		}
	}
	return nil
}
