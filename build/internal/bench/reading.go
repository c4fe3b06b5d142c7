package bench

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// goResult is one line of a Go benchmark: its name, and its figures by their units.
type goResult struct {
	name    string
	figures map[string]float64
}

var (
	goLine   = regexp.MustCompile(`(?m)^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+(.*)$`)
	goFigure = regexp.MustCompile(`(\S+) (\S+)`)
)

func goBenchmark(pkg, name string, rounds int) (results []goResult, err error) {
	out, _, err := execute("", "go", "test", pkg, "-run=^$", "-bench=^Benchmark"+name+"$", "-benchtime="+strconv.Itoa(rounds)+"x")
	if err != nil {
		return nil, err
	}
	for _, line := range goLine.FindAllStringSubmatch(string(out), -1) {
		result := goResult{strings.TrimPrefix(line[1], name+"/"), map[string]float64{}}
		for _, figure := range goFigure.FindAllStringSubmatch(line[2], -1) {
			if result.figures[figure[2]], err = strconv.ParseFloat(figure[1], 64); err != nil {
				return nil, err
			}
		}
		results = append(results, result)
	}
	if results == nil {
		return nil, fmt.Errorf("%s has no benchmark %s", pkg, name)
	}
	return results, nil
}

// reading runs the readers' own Go benchmarks, which interleave their peers themselves.
func (b *Bench) reading() error {
	clf, err := goBenchmark("./traces", "CLF", b.Rounds)
	if err != nil {
		return err
	}
	seconds := clf[0].figures["ns/op"] / 1e9
	b.print(faster("A million lines of `clf`, against a regular expression and a map", seconds, seconds*clf[0].figures["x-regexp"], 5))

	growth, err := goBenchmark("./cmd/hitpoint", "Growth/(clf|csv)", b.Rounds)
	for _, r := range growth {
		measure := "10 million lines of `" + strings.TrimPrefix(r.name, "Growth/") + "` against 1 million, "
		b.print(within(measure+"CPU time", r.figures["large-cpu-s"], r.figures["small-cpu-s"], "s", 10))
		b.print(within(measure+"peak memory", r.figures["large-peak-MB"], r.figures["small-peak-MB"], "MB", 10))
	}
	if err != nil {
		return err
	}
	refusals, err := goBenchmark("./cmd/hitpoint", "Refusal", 1)
	for _, r := range refusals {
		peak := r.figures["peak-MB"]
		measure := fmt.Sprintf("Refusing a file (%s), in %s", strings.ReplaceAll(r.name, "-", " "), figure(new(r.figures["cpu-s"]), " s"))
		b.print(Row{Measure: measure, Ours: &peak, Unit: "MB", Target: "under 500 MB", Met: new(peak < 500)})
	}
	return err
}
