package sim

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// sweepStep is the number of requests between looks at the context.
const sweepStep = 1 << 16

// Sweep replays every policy at every capacity, on all cores. The results are in order of policy,
// then capacity. progress, if not nil, is told the share that is done, one call at a time.
func (s *Simulator) Sweep(ctx context.Context, specs []policy.Spec, capacities []int64, progress func(float64)) ([]Result, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	results := make([]Result, len(specs)*len(capacities))
	var (
		workers sync.WaitGroup
		taken   atomic.Int64
		lock    sync.Mutex
		done    float64
	)
	advance := func(share float64) {
		if progress != nil {
			lock.Lock()
			defer lock.Unlock()
			done += share / float64(len(results))
			progress(min(done, 1))
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(results)) {
		workers.Go(func() {
			for cell := int(taken.Add(1) - 1); cell < len(results); cell = int(taken.Add(1) - 1) {
				var err error
				results[cell], err = s.finish(ctx, specs[cell/len(capacities)], capacities[cell%len(capacities)], advance)
				if err != nil {
					cancel(err)
					return
				}
			}
		})
	}
	workers.Wait()
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	return results, nil
}

func (s *Simulator) finish(ctx context.Context, spec policy.Spec, capacity int64, advance func(float64)) (Result, error) {
	run, err := s.Start(spec, capacity)
	for done, told := false, 0.0; err == nil; err = ctx.Err() {
		if done, err = run.Step(sweepStep); err != nil {
			break
		}
		advance(run.Progress() - told)
		if told = run.Progress(); done {
			return run.Result(), nil
		}
	}
	return Result{}, err
}
