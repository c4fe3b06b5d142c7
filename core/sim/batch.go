package sim

import "github.com/hitpoint-cache/hitpoint/core/cache"

// batchSize is the number of requests loaded at once. Loading them in a loop of its own lets
// the processor wait for many cache lines at the same time.
const batchSize = 256

// scratch is where a batch's columns are unpacked.
type scratch struct {
	objects         [batchSize]cache.ID
	clients, delays [batchSize]uint32
	longs           [batchSize]int64
}

// load returns the next requests, at most n, and has the cache read their records.
func (run *Run) load(n int) (batch []cache.Request) {
	s := run.sim
	if s.order == nil {
		first := s.first + run.position
		batch = run.batch[:min(n, blockSize-first&(blockSize-1))]
		run.loadInOrder(first, batch)
	} else {
		batch = run.batch[:n]
		run.loadOfClient(s.order[run.position:][:n], batch)
	}
	if run.spec.Entry.Clairvoyant {
		for i, next := range s.nextUse()[run.position:][:len(batch)] {
			if batch[i].Next = int64(next); next == 0 {
				batch[i].Next = cache.Never
			}
		}
	}
	return batch
}

// loadInOrder loads consecutive requests of one block.
func (run *Run) loadInOrder(first int, batch []cache.Request) {
	t, c, s, n := run.sim.trace, run.cache, &run.scratch, len(batch)
	ids, times := t.Object.span(first, s.objects[:n]), t.Time.span(first, s.longs[:n])
	clients, delays := t.Client.span(first, s.clients[:n]), t.Delay.span(first, s.delays[:n])
	c.Warm(ids)
	for i := range batch {
		r := &batch[i]
		r.ID, r.Time, r.Client, r.Delay = ids[i], times[i], clients[i], delays[i]
	}
	if t.Size.Len() > 0 {
		for i, size := range t.Size.span(first, s.longs[:n]) {
			batch[i].Size = size
		}
		return
	}
	// The record of an object that was ever stored has its size, which saves reading a second
	// cache line. A charge of 1 may have been rounded up, and a recording may bring other sizes.
	recorded := t.Recording != nil
	for i, id := range ids {
		if !recorded && c.Object(id).Size > 1 {
			batch[i].Size = c.Object(id).Size - c.Overhead
		} else {
			batch[i].Size = t.Sizes[id]
		}
	}
}

// loadOfClient loads scattered requests, with the IDs of the client's own cache.
func (run *Run) loadOfClient(indexes []uint32, batch []cache.Request) {
	for i, index := range indexes {
		run.sim.trace.load(int(index), &batch[i])
	}
	ids := run.scratch.objects[:len(batch)]
	for i := range batch {
		ids[i] = run.directory.Local(batch[i].ID)
		batch[i].ID, batch[i].Client = ids[i], 0
	}
	run.cache.Warm(ids)
}
