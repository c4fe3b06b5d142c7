package policy_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// model is a cache written for plainness: it scans a slice for everything, and shares no
// container with the real one. A policy's model is a function that sets some of its hooks.
type model struct {
	capacity, overhead int64
	args               policy.Args
	// training is nil for a learner that learns as it goes.
	training []cache.Request

	clock int64
	now   cache.Request
	// residents is in order of storing.
	residents entries
	log       replayLog

	observe, touch, store, leave func(*entry)
	admit                        func(*entry) bool
	victim                       func(newcomer *entry) *entry
	// crowded asks for evictions although the newcomer fits.
	crowded  func(newcomer *entry) bool
	headroom func(newcomer *entry) int64
	endRun   func()
	// serve is access, unless the policy also does something between requests.
	serve func(cache.Request)
}

type entry struct {
	cache.Request
	size, frequency, lastUse, gap int64
	key                           float64
	points                        int
}

// entries is a list from oldest to newest.
type entries []*entry

func (list entries) bytes() (sum int64) {
	for _, e := range list {
		sum += e.size
	}
	return sum
}

func (list entries) find(id cache.ID) *entry {
	if at := slices.IndexFunc(list, func(e *entry) bool { return e.ID == id }); at >= 0 {
		return list[at]
	}
	return nil
}

// drop reports whether the object was in the list.
func (list *entries) drop(id cache.ID) bool {
	found := list.find(id) != nil
	*list = slices.DeleteFunc(*list, func(e *entry) bool { return e.ID == id })
	return found
}

func (list *entries) push(e *entry) {
	list.drop(e.ID)
	*list = append(*list, e)
}

func (list *entries) pop() *entry {
	oldest := (*list)[0]
	*list = (*list)[1:]
	return oldest
}

// lowest compares scores from their first element on, and then last uses.
func (list entries) lowest(score func(*entry) []float64) *entry {
	return slices.MinFunc(list, func(a, b *entry) int {
		return cmp.Or(slices.Compare(score(a), score(b)), cmp.Compare(a.lastUse, b.lastUse))
	})
}

func (m *model) evictLowest(score func(*entry) float64) {
	m.victim = func(*entry) *entry {
		return m.residents.lowest(func(e *entry) []float64 { return []float64{score(e)} })
	}
}

func (m *model) onUse(use func(*entry)) { m.store, m.touch = use, use }
func (m *model) age(e *entry) float64   { return float64(m.clock - e.lastUse) }

func (m *model) arrive(r cache.Request) *entry {
	m.clock++
	m.now = r
	return &entry{Request: r, size: max(1, r.Size+m.overhead), frequency: 1, lastUse: m.clock, gap: 1}
}

func (m *model) access(r cache.Request) {
	newcomer := m.arrive(r)
	m.observe(newcomer)
	e := m.residents.find(r.ID)
	hit := e != nil && e.size == newcomer.size
	if hit {
		e.Request, e.frequency, e.gap, e.lastUse = r, e.frequency+1, m.clock-e.lastUse, m.clock
		m.touch(e)
	} else {
		if e != nil {
			m.leave(e)
			m.residents.drop(e.ID)
		}
		m.offer(newcomer)
	}
	m.log.outcome(hit)
}

func (m *model) offer(newcomer *entry) {
	if newcomer.size > m.capacity || !m.admit(newcomer) {
		return
	}
	lacks := func(room int64) bool {
		return len(m.residents) > 0 && (m.capacity-m.residents.bytes() < room || m.crowded(newcomer))
	}
	if lacks(newcomer.size) {
		for lacks(max(newcomer.size, m.headroom(newcomer))) {
			m.evict(m.victim(newcomer))
		}
		m.endRun()
	}
	m.residents.push(newcomer)
	m.store(newcomer)
}

func (m *model) evict(victim *entry) {
	m.leave(victim)
	m.residents.drop(victim.ID)
	m.log.evicted(victim.ID)
}

func newModel(rules func(*model), args policy.Args, capacity, overhead int64, training []cache.Request) *model {
	nothing := func(*entry) {}
	m := &model{
		capacity: capacity, overhead: overhead, args: args, training: training,
		observe: nothing, touch: nothing, store: nothing, leave: nothing,
		admit:    func(*entry) bool { return true },
		crowded:  func(*entry) bool { return false },
		headroom: func(*entry) int64 { return 0 },
		endRun:   func() {},
	}
	m.serve = m.access
	rules(m)
	return m
}

var models = map[string]func(*model){
	"fifo": fifoModel, "lru": lruModel, "lfu": lfuModel, "size": sizeModel, "hyper-g": hyperGModel,
	"gds": gdsModel, "gdsf": gdsfModel, "lfuda": lfudaModel, "wrp": wrpModel, "awrp": awrpModel,
	"chromium": chromiumModel, "firefox": firefoxModel, "belady": beladyModel, "belady-size": beladySizeModel,
	"hp": hpModel, "clock": clockModel, "sieve": sieveModel, "s3fifo": s3fifoModel, "arc": arcModel,
	"w-tinylfu": wTinyLFUModel, "lhd": lhdModel,
	"rfsd": rfsdModel, "ngram": ngramModel, "prefetch": prefetchModel, "nb-awrp-da": nbModel,
}

func TestEachPolicyEqualsItsPlainModel(t *testing.T) {
	texts := []string{
		"hp:evict=10", "hp:evict=0", "hp:evict=100", "hp:max=1", "hp:max=9:day=2:week=1:month=3", "hp:group=section:week=2",
		"gds:cost=delay", "gds:cost=size", "gdsf:cost=delay", "gdsf:cost=size",
		"ngram:cost=size", "ngram:n=1:support=1:gap=5s", "ngram:n=5:support=3:cost=delay",
		"prefetch:share=50:confidence=0.1:allowance=400", "prefetch:allowance=2:n=1",
		"nb-awrp-da:aging=stamped:window=20s:slack=0",
	}
	for _, entry := range policy.Catalogue() {
		if models[entry.Name] != nil {
			texts = append(texts, entry.Name)
		}
	}
	for _, text := range texts {
		t.Run(text, func(t *testing.T) {
			spec := parse(t, text)
			for seed := range 10 {
				requests := tracetest.Random(uint64(seed), 1200, 30+seed*10)
				capacity, options := []int64{90, 400, 1003, 2600, 5000}[seed%5], sim.Options{Overhead: int64(seed % 3)}
				var training []cache.Request
				if seed >= 5 && spec.Entry.Learns {
					options.Train, training = 0.5, requests[:600]
				}
				m := newModel(models[spec.Entry.Name], spec.Args, capacity, options.Overhead, training)
				for _, r := range tracetest.Foresee(slices.Clone(requests[len(training):])) {
					m.serve(r)
				}
				got, _ := simulate(t, spec, capacity, requests, options)
				got.mustEqual(t, m.log, fmt.Sprint("seed ", seed))
			}
		})
	}
}
