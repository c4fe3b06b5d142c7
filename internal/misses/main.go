// Command misses prints, as a JSON array, whether the simulator misses on each request of a trace.
// The worker's tests compare it with what their servers see.
//
//	misses TRACE POLICY CAPACITY OVERHEAD
package main

import (
	"context"
	"encoding/json"
	"io"
	"log"
	"os"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

func main() {
	source := traces.Source{Name: os.Args[1], Open: func() (io.ReadCloser, error) { return os.Open(os.Args[1]) }}
	trace, _, err := traces.Read(context.Background(), []traces.Source{source}, traces.Options{})
	simulator := must(sim.New(must(trace, err), sim.Options{Overhead: must(strconv.ParseInt(os.Args[4], 10, 64))}))
	run := must(simulator.Start(must(policy.Parse(os.Args[2])), must(strconv.ParseInt(os.Args[3], 10, 64))))
	missed := make([]bool, trace.Len())
	run.Outcome = func(request int, hit bool) { missed[request] = !hit }
	must(run.Step(trace.Len()))
	must(os.Stdout.Write(must(json.Marshal(missed))))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
