package main

import (
	"cmp"
	"context"

	"github.com/hitpoint-cache/hitpoint/traces/generate"
)

type generateCommand struct {
	Browsing browsingCommand `cmd:"" default:"withargs" help:"People who browse for some days, with favourite hosts, pages, pictures and delays. This is the default."`
	Zipf     zipfCommand     `cmd:"" help:"Independent requests with Zipf popularity and lognormal sizes."`
}

func (generateCommand) Help() string {
	return `The same flags give the same trace on every machine. Examples:

	hitpoint generate -o generated.csv
	hitpoint generate browsing --clients 5 --days 7 --seed 2 -o week.csv.gz
	hitpoint generate zipf --requests 50000 --objects 5000 --output oracle-general -o zipf.bin`
}

type generatorFlags struct {
	Seed uint64 `default:"1" help:"Another seed gives another trace."`
	writeFlags
}

type browsingCommand struct {
	Clients int `default:"20" help:"The number of people. Each makes about 100 requests a day."`
	Days    int `default:"30" help:"The number of days, from 1 January 2024."`
	generatorFlags
}

func (c *browsingCommand) Run(ctx context.Context, con *console) error {
	stream, err := generate.Browsing{Seed: c.Seed, Clients: c.Clients, Days: c.Days}.Stream()
	if err := cmp.Or(err, c.check()); err != nil {
		return usage(err)
	}
	return c.write(ctx, con, stream, 0)
}

type zipfCommand struct {
	Requests int     `default:"100000" help:"The number of requests."`
	Objects  int     `default:"10000" help:"The number of objects to draw from."`
	Alpha    float64 `default:"0.9" help:"The skew: the object of rank k is requested in proportion to 1/k^alpha."`
	Clients  int     `default:"1" help:"The number of clients, which share the requests evenly."`
	generatorFlags
}

func (c *zipfCommand) Run(ctx context.Context, con *console) error {
	stream, err := generate.Zipf{Seed: c.Seed, Requests: c.Requests, Objects: c.Objects, Alpha: c.Alpha, Clients: c.Clients}.Stream()
	if err := cmp.Or(err, c.check()); err != nil {
		return usage(err)
	}
	return c.write(ctx, con, stream, c.Requests)
}
