package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// traceFlags is embedded in each command that reads a trace. A flag that is not given stays zero,
// so that a command can fill in a default of its own before it calls read.
type traceFlags struct {
	Traces []string `arg:"" name:"trace" help:"Files or folders that make one trace, plain or in gzip, zstd, tar or zip. - is standard input."`

	Format    string    `group:"Reading" placeholder:"NAME" help:"Override the format found from the content: ${formats}."`
	Filter    string    `group:"Reading" placeholder:"NAME" help:"Which records are requests: http (the default), classic (as in the papers) or none."`
	From      moment    `group:"Reading" placeholder:"T" help:"Skip what is before T, a UTC date or an RFC 3339 time."`
	To        moment    `group:"Reading" placeholder:"T" help:"Skip what is at or after T."`
	Sizes     string    `group:"Reading" placeholder:"NAME" help:"fixed (the default) gives an object its commonest size; changing takes a new size as a new version."`
	MaxMemory byteCount `group:"Reading" placeholder:"BYTES" help:"Refuse a trace that needs more. The default is half of the machine's memory."`

	Columns   string `group:"Unclear files" placeholder:"LIST" help:"Name a csv file's columns in order (time,-,url,size) or one by one (url=3,size=Length)."`
	DateOrder string `group:"Unclear files" placeholder:"ORDER" help:"Whether 03/04/05 is dmy, mdy or ymd."`
	Decimal   string `group:"Unclear files" placeholder:"MARK" help:"The decimal mark: point or comma."`
	TimeUnit  string `group:"Unclear files" placeholder:"UNIT" help:"What a csv file's times count: s, ms, us, ns, days (a spreadsheet's) or date (yyyymmdd)."`
	DelayUnit string `group:"Unclear files" placeholder:"UNIT" help:"What a csv file's delays count: s, ms, us or ns."`
}

func traceHelp() kong.Vars { return kong.Vars{"formats": strings.Join(traces.Choices("format"), ", ")} }

// read reads the trace, and shows its progress.
func (f *traceFlags) read(ctx context.Context, con *console) (*sim.Trace, *traces.Report, error) {
	show := con.progress("Reading")
	defer con.endProgress()
	options := traces.Options{
		Format: f.Format, Filter: f.Filter, Sizes: f.Sizes, From: f.From.micros, To: f.To.micros, Columns: f.Columns,
		DateOrder: f.DateOrder, Decimal: f.Decimal, TimeUnit: f.TimeUnit, DelayUnit: f.DelayUnit, MaxMemory: int64(f.MaxMemory),
		Progress: func(read, total int64) {
			if total == 0 {
				read, total = -1, 1
			}
			show(float64(read) / float64(total))
		},
	}
	if err := options.Validate(); err != nil {
		return nil, nil, usage(err)
	}
	if options.MaxMemory == 0 {
		options.MaxMemory = machineMemory() / 2
	}
	sources, err := f.sources()
	if err != nil {
		return nil, nil, err
	}
	defer tuneHeap(sources, options.MaxMemory)()
	trace, read, err := traces.Read(ctx, sources, options)
	if _, tooLarge := errors.AsType[*traces.TooLargeError](err); tooLarge {
		err = fmt.Errorf("%w, or allow more than %s with --max-memory", err, report.Bytes(options.MaxMemory))
	}
	return trace, read, err
}

func (f *traceFlags) sources() (sources []traces.Source, err error) {
	for i, path := range f.Traces {
		if slices.Contains(f.Traces[:i], path) {
			return nil, usage(fmt.Errorf("%s is given twice, which would count its requests twice", path))
		}
		found := []traces.Source{traces.FromReader("standard input", os.Stdin)}
		if path != "-" {
			if found, err = traces.FromPaths(path); err != nil {
				return nil, err
			}
		}
		sources = append(sources, found...)
	}
	return sources, nil
}

// tellImport says on standard error what became of the records, and what the trace cannot show.
// specs are the policies that the user chose, if any.
func (c *console) tellImport(trace *sim.Trace, read *traces.Report, specs []policy.Spec) {
	counted := func(n int64, noun string) string {
		if n != 1 {
			noun += "s"
		}
		return report.Count(n) + " " + noun
	}
	c.note(fmt.Sprintf("%s: %s from %s, %s, %s unique", read.Format,
		counted(read.Requests, "request"), counted(read.Records, "record"), counted(read.Objects, "object"), report.Bytes(read.UniqueBytes)))
	var skips []string
	for _, reason := range traces.Reasons() {
		if n := read.Skipped[reason]; n > 0 {
			skips = append(skips, report.Count(n)+" "+reason.Explain())
		}
	}
	if skips != nil {
		c.note("skipped: " + strings.Join(skips, "; "))
	}
	c.tellFaults(trace, read, specs)
}

func (c *console) tellFaults(trace *sim.Trace, read *traces.Report, specs []policy.Spec) {
	for _, fault := range read.Faults {
		c.note(fault.String())
	}
	for _, warning := range report.Warnings(trace, read, specs) {
		c.note("warning: " + warning)
	}
}
