package policy_test

import (
	"slices"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// driver uses a cache as a long-lived program does. Between requests it prefetches and now and
// then removes, adopts or resizes, by the request's position alone. It numbers objects and groups
// itself, and keeps its own account of what is stored.
type driver struct {
	t         *testing.T
	spec      policy.Spec
	capacity  int64
	cache     *cache.Cache
	directory cache.Directory
	objects   numbering[cache.ID]
	groups    numbering[cache.Group]

	position int
	log      replayLog
	sizes    map[cache.ID]int64
	used     int64
}

// numbering maps the trace's numbers to the cache's. It hands out free ones first, then new ones.
type numbering[N cache.ID | cache.Group] struct {
	of   map[N]N
	name []N
	free []N
}

func (n *numbering[N]) number(name N) N {
	if n.of[name] == 0 {
		if last := len(n.free) - 1; last >= 0 {
			n.of[name], n.free = n.free[last], n.free[:last]
		} else {
			n.of[name] = N(max(1, len(n.name)))
		}
		*cache.At(&n.name, cache.ID(n.of[name])) = name
	}
	return n.of[name]
}

func (n *numbering[N]) keepOnly(kept map[N]bool) {
	for number, name := range n.name {
		if number > 0 && n.of[name] == N(number) && !kept[N(number)] {
			delete(n.of, name)
			n.free = append(n.free, N(number))
		}
	}
}

const driverOverhead = 2

func newDriver(t *testing.T, spec policy.Spec, capacity int64) *driver {
	d := &driver{t: t, spec: spec, capacity: capacity, sizes: map[cache.ID]int64{}}
	d.objects.of, d.groups.of = map[cache.ID]cache.ID{}, map[cache.Group]cache.Group{}
	d.open(capacity)
	return d
}

func (d *driver) open(capacity int64) {
	d.cache = cache.New(cache.Config{
		Capacity: capacity, Overhead: driverOverhead, Directory: &d.directory,
		Evicted: func(id cache.ID) {
			d.log.evicted(d.objects.name[id])
			d.account(&cache.Request{ID: id})
		},
	}, d.spec.New)
}

func (d *driver) snapshot() []byte {
	snapshot, err := d.cache.Snapshot()
	if err != nil {
		d.t.Fatal(err)
	}
	return snapshot
}

// restart carries on in a new cache.
func (d *driver) restart(snapshot []byte) {
	d.open(1)
	if err := d.cache.Restore(snapshot); err != nil {
		d.t.Fatalf("at request %d: %v", d.position, err)
	}
}

// recycle frees the numbers that the cache no longer needs.
func (d *driver) recycle() {
	objects, groups := map[cache.ID]bool{}, map[cache.Group]bool{}
	for _, id := range d.cache.ResidentIDs() {
		objects[id] = true
	}
	if p, ok := d.cache.Policy().(cache.Rememberer); ok {
		p.Remembered(func(id cache.ID) { objects[id] = true }, func(g cache.Group) { groups[g] = true })
	}
	for id := range objects {
		groups[d.cache.Facts(id).Host], groups[d.cache.Facts(id).Section] = true, true
	}
	d.objects.keepOnly(objects)
	d.groups.keepOnly(groups)
}

func (d *driver) play(requests []cache.Request) *driver {
	for _, r := range requests {
		facts := tracetest.Facts(r.ID)
		facts.Host, facts.Section = d.groups.number(facts.Host), d.groups.number(facts.Section)
		r.ID = d.objects.number(r.ID)
		*cache.At(&d.directory.Facts, r.ID) = facts

		d.position++
		switch luck := portable.Mix(uint64(d.position)); {
		case luck%50 == 0:
			d.cache.Remove(r.ID)
			d.account(&r)
		case luck%50 == 1:
			d.cache.Adopt(&r)
			d.account(&r)
		case luck%300 == 2:
			d.cache.Resize(max(1, d.capacity*int64(2+luck>>32%4)/4))
		default:
			d.access(&r)
		}
		if c := d.cache; c.Used > c.Capacity || c.Used != d.used || c.Residents != len(d.sizes) {
			d.t.Fatalf("after request %d: %d objects in %d of %d bytes, but %d in %d bytes are stored",
				d.position, c.Residents, c.Used, c.Capacity, len(d.sizes), d.used)
		}
	}
	return d
}

func (d *driver) access(r *cache.Request) {
	stored := d.sizes[r.ID] == r.Size+driverOverhead
	if hit := d.cache.Access(r); hit != stored || hit && !d.cache.Resident(r.ID) {
		d.t.Fatalf("request %d: hit is %t, but stored is %t", d.position, hit, stored)
	}
	d.log.outcome(stored)
	d.account(r)
	for _, hint := range slices.Clone(d.cache.Hints()) {
		if d.cache.StartPrefetch(&hint) {
			d.cache.FinishPrefetch(&hint)
			d.account(&hint)
		}
	}
}

// account notes whether an object is stored now, and if so at the request's size.
func (d *driver) account(r *cache.Request) {
	d.used -= d.sizes[r.ID]
	if delete(d.sizes, r.ID); d.cache.Resident(r.ID) {
		d.sizes[r.ID] = r.Size + driverOverhead
		d.used += d.sizes[r.ID]
	}
}
