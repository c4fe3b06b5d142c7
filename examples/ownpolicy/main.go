// Command ownpolicy compares a policy of its own with lru, on the traces that it is given or else
// on a generated one. It uses only public packages, so it can be copied into another module.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/traces/generate"
)

var imagesLastEntry = policy.Entry{
	Name: "images-last",
	Help: "Evicts the least recently used object, but an image only when nothing else is left.",
	New: func(v *cache.View, _ policy.Args) cache.Policy {
		return &imagesLast{view: v, images: cache.NewQueue(v), others: cache.NewQueue(v)}
	},
}

// imagesLast only orders objects. The cache counts bytes and hits, and decides when to evict.
type imagesLast struct {
	view           *cache.View
	images, others cache.Queue
}

func (p *imagesLast) queue(id cache.ID) *cache.Queue {
	if p.view.Facts(id).Type == cache.Image {
		return &p.images
	}
	return &p.others
}

func (p *imagesLast) Store(r *cache.Request) { p.queue(r.ID).Push(r.ID) }
func (p *imagesLast) Touch(r *cache.Request) { p.queue(r.ID).Requeue(r.ID) }
func (p *imagesLast) Remove(id cache.ID)     { p.queue(id).Remove(id) }

func (p *imagesLast) Evict(*cache.Request) cache.ID {
	if !p.others.Empty() {
		return p.others.Pop()
	}
	return p.images.Pop()
}

func main() {
	if err := compare(context.Background(), os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func compare(ctx context.Context, paths []string) error {
	trace, report, err := load(ctx, paths)
	if err != nil {
		return err
	}
	var specs []policy.Spec
	for _, name := range []string{"lru", "images-last"} {
		spec, err := policy.Parse(name, imagesLastEntry)
		if err != nil {
			return err
		}
		specs = append(specs, spec)
	}
	simulator, err := sim.New(trace, sim.Options{})
	if err != nil {
		return err
	}
	results, err := simulator.Sweep(ctx, specs, []int64{1 << 20}, nil)
	for _, r := range results {
		fmt.Printf("%s: %d hits of %d %s requests in 1 MiB\n", r.Policy, r.Hits, r.Requests, report.Format)
	}
	return err
}

func load(ctx context.Context, paths []string) (*sim.Trace, *traces.Report, error) {
	if len(paths) == 0 {
		stream, err := generate.Browsing{Seed: 1, Clients: 20, Days: 30}.Stream()
		if err != nil {
			return nil, nil, err
		}
		return traces.Collect(ctx, stream, traces.Options{})
	}
	sources, err := traces.FromPaths(paths...)
	if err != nil {
		return nil, nil, err
	}
	return traces.Read(ctx, sources, traces.Options{})
}
