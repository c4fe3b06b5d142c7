// Package bench measures Hitpoint beside its peers, and prints the ratios as a Markdown table.
package bench

import (
	"fmt"
	"io"
	"runtime"
	"strconv"
)

// Bench is one run of the benchmarks, from the project's root.
type Bench struct {
	// Command is the built hitpoint. Cachesim is libCacheSim's program, or empty.
	Command, Cachesim string
	// Scratch is a folder for generated traces.
	Scratch string
	Rounds  int
	Out     io.Writer
}

// Row is one measure. The browser benchmarks print rows as lines of JSON.
type Row struct {
	Measure    string
	Ours, Peer *float64
	Unit       string
	Ratio      *float64
	Target     string
	Met        *bool
}

// Run measures the named parts, in order.
func (b *Bench) Run(parts []string) error {
	fmt.Fprintf(b.Out, "%s/%s, %d cores, %s. The traces are generated.\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	if b.Cachesim == "" {
		fmt.Fprintln(b.Out, "CACHESIM is not set, so the peer is a plain map-and-list LRU in Go, and the targets against libCacheSim are not judged.")
	}
	measure := map[string]func() error{"command": b.command, "growth": b.growth, "reading": b.reading, "page": b.page, "worker": b.worker}
	for _, part := range parts {
		fmt.Fprintf(b.Out, "\n| Measure (%s) | Hitpoint | Peer | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |\n", part)
		if err := measure[part](); err != nil {
			return err
		}
	}
	return nil
}

func (b *Bench) print(row Row) {
	met := "–"
	if row.Met != nil {
		met = map[bool]string{true: "yes", false: "**no**"}[*row.Met]
	}
	fmt.Fprintf(b.Out, "| %s | %s | %s | %s | %s | %s |\n",
		row.Measure, figure(row.Ours, " "+row.Unit), figure(row.Peer, " "+row.Unit), figure(row.Ratio, "×"), row.Target, met)
}

// figure gives three significant digits, without an exponent.
func figure(value *float64, unit string) string {
	if value == nil {
		return "–"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(*value, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + unit
}

// faster is the row for a time that should be so many times shorter than the peer's.
func faster(measure string, ours, peer, times float64) Row {
	return Row{measure, &ours, &peer, "s", new(peer / ours), fmt.Sprintf("at least %v× as fast", times), new(peer/ours >= times)}
}

// within is the row for an amount that should be at most so many times the peer's.
func within(measure string, ours, peer float64, unit string, times float64) Row {
	return Row{measure, &ours, &peer, unit, new(ours / peer), fmt.Sprintf("at most %v×", times), new(ours/peer <= times)}
}

// againstCachesim prints a row whose target holds only if the peer is libCacheSim.
func (b *Bench) againstCachesim(row Row) {
	if b.Cachesim == "" {
		row.Target, row.Met = "–", nil
	}
	b.print(row)
}
