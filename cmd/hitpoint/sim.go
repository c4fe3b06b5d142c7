package main

import (
	"context"
	"errors"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

type simCommand struct {
	Policy     commaList `short:"p" default:"lru,hp" placeholder:"POLICY,..." help:"Policies, each as name:key=value:key=value; the default is ${default}. The names are ${policies}."`
	Size       commaList `short:"s" default:"1%,5%,10%,25%" placeholder:"SIZE,..." help:"Cache sizes, as in 4096, 64KiB, 1MB or 10% of the trace's unique bytes; the default is ${default}."`
	PerClient  bool      `help:"Give each client a cache of its own, as browsers have. Otherwise all share one, as in a proxy."`
	Train      float64   `placeholder:"SHARE" help:"Use this share of the requests only to train, and measure every policy on the rest."`
	TrainUntil moment    `placeholder:"T" help:"Do the same with the requests before T, a UTC date or an RFC 3339 time."`
	Overhead   byteCount `placeholder:"BYTES" help:"Charge this much for each object, on top of its size."`
	outputFlag
	traceFlags
}

func (simCommand) Help() string {
	return `Examples:

	hitpoint sim access.log.gz --policy lru,hp,hp:evict=10:max=3 --size 64KiB,1MB,10%
	hitpoint sim logs/ --per-client --from 2024-01-02 --to 2024-01-09 --output json
	hitpoint sim access.log.gz --policy ngram,gdsf --train 0.5`
}

func (c *simCommand) Run(ctx context.Context, con *console) error {
	options := sim.Options{PerClient: c.PerClient, Overhead: int64(c.Overhead), Train: c.Train, TrainUntil: c.TrainUntil.micros}
	s, err := newSweep(c.Policy, c.Size, options)
	if err != nil {
		return err
	}
	trace, read, err := c.read(ctx, con)
	if err != nil {
		return err
	}
	results, err := s.run(ctx, con, trace, read)
	if err != nil {
		return err
	}
	return c.writeResults(con, read, results)
}

// sweep is policies and sizes that have been checked, before any time goes into reading a trace.
type sweep struct {
	specs   []policy.Spec
	sizes   []sim.Size
	options sim.Options
}

func newSweep(policies, sizes []string, options sim.Options) (*sweep, error) {
	s := &sweep{options: options}
	for _, text := range policies {
		spec, err := policy.Parse(text)
		if err != nil {
			return nil, usage(err)
		}
		s.specs = append(s.specs, spec)
	}
	for _, text := range sizes {
		size, err := sim.ParseSize(text)
		if err != nil {
			return nil, usage(err)
		}
		s.sizes = append(s.sizes, size)
	}
	return s, usage(options.Validate())
}

// run tells of the import, and replays. The results are in order of policy, then size.
func (s *sweep) run(ctx context.Context, con *console, trace *sim.Trace, read *traces.Report) ([]sim.Result, error) {
	con.tellImport(trace, read, s.specs)
	if s.options.TrainUntil != nil && read.Has&policy.Times == 0 {
		return nil, errors.New("the trace has no times, so --train-until cannot divide it; use --train")
	}
	simulator, err := sim.New(trace, s.options)
	if err != nil {
		return nil, err
	}
	var capacities []int64
	for _, size := range s.sizes {
		capacities = append(capacities, size.Bytes(read.UniqueBytes))
	}
	defer con.endProgress()
	return simulator.Sweep(ctx, s.specs, capacities, con.progress("Replaying"))
}
