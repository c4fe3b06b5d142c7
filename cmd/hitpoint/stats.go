package main

import (
	"context"
	"io"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
)

type statsCommand struct {
	Output string `enum:"table,json" default:"table" placeholder:"FORM" help:"table (the default) or json."`
	traceFlags
}

func (statsCommand) Help() string {
	return `Examples:

	hitpoint stats access.log.gz
	hitpoint stats logs/ --filter classic --output json`
}

func (c *statsCommand) Run(ctx context.Context, con *console) error {
	trace, read, err := c.read(ctx, con)
	if err != nil {
		return err
	}
	con.tellFaults(trace, read, nil)
	profile := report.Describe(trace, read)
	if c.Output == "json" {
		return report.Encode(con.out, struct {
			Trace   *traces.Report `json:"trace"`
			Profile report.Profile `json:"profile"`
		}{read, profile})
	}
	_, err = io.WriteString(con.out, table(statsRows(read, profile)))
	return err
}

func statsRows(read *traces.Report, p report.Profile) [][]string {
	rows := [][]string{{"format", read.Format}, {"records", report.Count(read.Records)}}
	for _, reason := range traces.Reasons() {
		if n := read.Skipped[reason]; n > 0 {
			rows = append(rows, []string{"  skipped: " + reason.Explain(), report.Count(n)})
		}
	}
	days := "-"
	if p.Days != nil {
		days = strconv.FormatFloat(*p.Days, 'f', 1, 64)
	}
	return append(rows, [][]string{
		{"requests", report.Count(read.Requests)},
		{"objects", report.Count(read.Objects)},
		{"bytes", report.Bytes(read.Bytes)},
		{"unique bytes", report.Bytes(read.UniqueBytes)},
		{"clients", report.Count(p.Clients)},
		{"hosts", report.Count(p.Hosts)},
		{"days", days},
		{"objects requested once", report.Percent(&p.OnceRatio)},
		{"hit ratio of an infinite cache", report.Percent(&p.InfiniteHitRatio)},
		{"  byte hit ratio", report.Percent(&p.InfiniteByteHitRatio)},
		{"requests to a host seen the day before", report.Percent(p.HostYesterdayRatio)},
		{"  seen by the same client", report.Percent(p.OwnHostYesterdayRatio)},
	}...)
}
