// Command native is the peer of the page's replay in ui/bench/run.js. It reads the trace that its
// argument names. For each line of input, a policy and a capacity, it prints a replay's hits and milliseconds.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

func main() {
	ctx := context.Background()
	trace, _, err := traces.Read(ctx, must(traces.FromPaths(os.Args[1:]...)), traces.Options{})
	simulator := must(sim.New(must(trace, err), sim.Options{}))
	for {
		var name string
		var capacity int64
		if _, err := fmt.Scan(&name, &capacity); err != nil {
			return
		}
		start := time.Now()
		results := must(simulator.Sweep(ctx, []policy.Spec{must(policy.Parse(name))}, []int64{capacity}, nil))
		fmt.Println(results[0].Hits, time.Since(start).Seconds()*1000)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
