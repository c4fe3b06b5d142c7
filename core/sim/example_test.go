package sim_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// loop is a csv trace that goes round four objects of 100 bytes, five times.
var loop = "url,size\n" + strings.Repeat("/a,100\n/b,100\n/c,100\n/d,100\n", 5)

func readLoop() *sim.Simulator {
	source := traces.FromReader("loop.csv", strings.NewReader(loop))
	trace, _, err := traces.Read(context.Background(), []traces.Source{source}, traces.Options{})
	if err != nil {
		log.Fatal(err)
	}
	simulator, err := sim.New(trace, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return simulator
}

// mru evicts the most recently used object, which suits a loop that is longer than the cache.
// A policy only orders objects: the cache counts bytes and hits, and lends it a container.
type mru struct {
	view *cache.View
	heap cache.Heap
}

func (p *mru) Store(r *cache.Request) { p.heap.Push(r.ID, -float64(p.view.Clock)) }
func (p *mru) Touch(r *cache.Request) { p.heap.Update(r.ID, -float64(p.view.Clock)) }
func (p *mru) Remove(id cache.ID)     { p.heap.Remove(id) }

func (p *mru) Evict(*cache.Request) cache.ID {
	victim, _ := p.heap.Pop()
	return victim
}

// A policy of one's own is named and swept like those of the catalogue.
func Example_ownPolicy() {
	own := policy.Entry{
		Name: "mru",
		Help: "Evicts the most recently used object.",
		New:  func(v *cache.View, _ policy.Args) cache.Policy { return &mru{v, cache.NewHeap(v)} },
	}
	var specs []policy.Spec
	for _, text := range []string{"mru", "lru"} {
		spec, err := policy.Parse(text, own)
		if err != nil {
			log.Fatal(err)
		}
		specs = append(specs, spec)
	}
	results, err := readLoop().Sweep(context.Background(), specs, []int64{300, 400}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Printf("%s in %d bytes: %d of %d hit\n", r.Policy, r.Capacity, r.Hits, r.Requests)
	}
	// Output:
	// mru in 300 bytes: 11 of 20 hit
	// mru in 400 bytes: 16 of 20 hit
	// lru in 300 bytes: 0 of 20 hit
	// lru in 400 bytes: 16 of 20 hit
}

// A run goes in steps, and can tell of each outcome.
func ExampleSimulator_Start() {
	spec, err := policy.Parse("belady")
	if err != nil {
		log.Fatal(err)
	}
	run, err := readLoop().Start(spec, 300)
	if err != nil {
		log.Fatal(err)
	}
	run.Outcome = func(_ int, hit bool) { fmt.Print(map[bool]string{true: "hit  ", false: "miss "}[hit]) }
	for done := false; !done; {
		if done, err = run.Step(10); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.0f%%\n", 100*run.Progress())
	}
	// Output:
	// miss miss miss miss hit  hit  miss hit  hit  miss 50%
	// hit  hit  miss hit  hit  miss hit  hit  miss hit  100%
}
