package policy

import (
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

var goalParam = Param{
	Name: "goal", Kind: Choice, Default: "hits", Choices: []string{"hits", "bytes", "latency"},
	Help: "What to save: requests, bytes downloaded, or time spent waiting.",
}

var hpAutoEntry = Entry{
	Name: "hp-auto",
	Help: "Learns from the cache's own past what will be wanted again, and keeps the most hits for each byte.",
	Params: []Param{
		goalParam,
		{Name: "evict", Kind: Number, Default: "0", Max: 100, Help: "Percent of the capacity that an eviction run frees; 0 frees just enough."},
	},
	New: func(v *cache.View, args Args) cache.Policy { return newHPAuto(v, args, &hpAutoPrior) },
}

// hpAutoPrior is where each cache starts. The weights were fitted on one trace, BU's room 272.
var hpAutoPrior = learn.ReusePrior{
	Weights: learn.ReuseVector{
		featureOne: -5.7, featureAge: -0.25, featureHostAge: -0.35, featureViews: 0.45,
		featureExpected: 1.5, featureOnTrail: 1.4,
	},
	Variances: learn.ReuseVector{
		featureOne: 1, featureAge: 0.01, featureHostAge: 0.01, featureViews: 0.01,
		featureExpected: 0.1, featureOnTrail: 0.1, featureOverdue: 0.01,
	},
	Drift: 1e-4,
}

const (
	// Objects that are not resident are remembered up to the larger of these two bounds.
	fewestGhosts      = 4096
	ghostsPerResident = 4
	// One probe in newcomerOdds watches the object just requested; the others watch a resident.
	newcomerOdds = 5
)

// hpAuto keeps the objects that will save the most for each byte and each request that they stay:
// the predicted rate of reuse, times the cost of a miss, over the size. docs/hp-auto.md explains it.
type hpAuto struct {
	browsing
	goal  string
	evict float64

	pool cache.Pool[standing]
	past []memory
	// ghosts are the objects that are remembered and not resident.
	ghosts     cache.Queue
	ghostCount int

	model  learn.Reuse
	probes probes
	random portable.Random
	rival  rival

	// doomed are the victims that Admit took out of the pool, for Evict to hand over.
	doomed []cache.Member[standing]
}

// standing is what a score needs to know of an object.
type standing struct {
	footprint
	// worth is the log of the cost of a miss for each byte.
	worth float32
}

func newHPAuto(v *cache.View, args Args, prior *learn.ReusePrior) *hpAuto {
	return &hpAuto{
		browsing: browsing{view: v},
		goal:     args[goalParam.Name].Text,
		evict:    args["evict"].Number,
		pool:     cache.NewPool[standing](v),
		ghosts:   cache.NewQueue(v),
		model:    learn.NewReuse(prior),
		rival:    newRival(v, args["evict"].Number),
	}
}

func (p *hpAuto) Observe(r *cache.Request) {
	clock := p.view.Clock
	p.rival.race(p.view, r, float64(p.cost(r)))
	if waiting := p.probes.on(cache.At(&p.past, r.ID), clock); waiting != nil {
		waiting.end, waiting.requested = clock, true
	}
	p.remember(r)
	if slot, free := p.probes.turn(clock, &p.model); free {
		p.startProbe(slot, r)
	}
}

// cost is what a miss costs, in the goal's unit. It is at least 1.
func (p *hpAuto) cost(r *cache.Request) int64 {
	switch p.goal {
	case "bytes":
		return p.view.Charge(r)
	case "latency":
		return int64(r.Delay) + cache.Second/1000 // no download is instant, whatever the trace says
	default:
		return 1
	}
}

func (p *hpAuto) remember(r *cache.Request) {
	m := cache.At(&p.past, r.ID)
	if !p.view.Resident(r.ID) {
		if m.last > 0 {
			p.ghosts.Requeue(r.ID)
		} else {
			p.bury(r.ID)
		}
		for ; p.ghostCount > max(fewestGhosts, ghostsPerResident*p.view.Residents); p.ghostCount-- {
			p.past[p.ghosts.Pop()] = memory{}
		}
	}
	p.note(r, m)
}

// startProbe watches an object for about as long as it could hope to stay: a small one, longer.
func (p *hpAuto) startProbe(slot uint8, r *cache.Request) {
	id, size, clock := r.ID, p.view.Charge(r), p.view.Clock
	if members := p.pool.Members(); len(members) > 0 && p.random.Below(newcomerOdds) > 0 {
		id = members[p.random.Below(len(members))].ID
		size = p.view.Object(id).Size
	}
	m := &p.past[id]
	if size > p.view.Capacity || p.probes.on(m, clock) != nil {
		return
	}
	if p.goal == "bytes" { // size is then no reason to stay, so all get the time of the mean size
		size = (p.view.Used + size) / int64(p.view.Residents+1)
	}
	horizon := 4 * min(p.view.Capacity/size, 16*int64(p.view.Residents+8))
	p.probes[slot], m.probe = probe{name: m.name, start: clock, end: clock + horizon}, slot
	p.features(&m.footprint, m.last, &p.probes[slot].features)
}

func (p *hpAuto) standing(r *cache.Request) standing {
	return standing{p.past[r.ID].footprint, float32(roughLog(p.cost(r)) - roughLog(p.view.Charge(r)))}
}

// score is the log of what an object is expected to save for each byte and request.
func (p *hpAuto) score(m *cache.Member[standing]) float64 {
	var x learn.ReuseVector
	p.features(&m.Value.footprint, m.LastUse, &x)
	return p.model.Weights.Dot(&x) + float64(m.Value.worth)
}

// weakest returns the next victim and its score. While LRU is winning, the order is LRU's.
func (p *hpAuto) weakest() (cache.ID, float64) {
	if p.rival.winning() {
		return cache.Lowest(p.pool.Candidates(), func(*cache.Member[standing]) float64 { return 0 })
	}
	return cache.Lowest(p.pool.Candidates(), p.score)
}

// Admit refuses a newcomer that would have to push out a better object.
func (p *hpAuto) Admit(r *cache.Request) bool {
	if cache.At(&p.past, r.ID).last != p.view.Clock { // adopted, and so not observed
		p.rival.lru.Adopt(r)
		p.remember(r)
	}
	short := p.view.Charge(r) - (p.view.Capacity - p.view.Used)
	if short <= 0 || p.rival.winning() {
		return true
	}
	bar := p.score(&cache.Member[standing]{LastUse: p.view.Clock, Value: p.standing(r)})
	for short > 0 {
		victim, score := p.weakest()
		if score > bar {
			break
		}
		p.doomed = append(p.doomed, *p.pool.Member(victim))
		p.pool.Remove(victim)
		short -= p.view.Object(victim).Size
	}
	// Spare them all if the newcomer is refused, or else, best first, those that still fit.
	admitted := short <= 0
	for i, m := range slices.Backward(p.doomed) {
		if size := p.view.Object(m.ID).Size; !admitted || short+size <= 0 {
			short += size
			p.pool.Push(m.ID, m.Value)
			p.doomed = slices.Delete(p.doomed, i, i+1)
		}
	}
	return admitted
}

func (p *hpAuto) Store(r *cache.Request) {
	p.ghosts.Remove(r.ID)
	p.ghostCount--
	p.pool.Push(r.ID, p.standing(r))
}

func (p *hpAuto) Touch(r *cache.Request) { p.pool.Update(r.ID, p.standing(r)) }

func (p *hpAuto) Evict(*cache.Request) (victim cache.ID) {
	if last := len(p.doomed) - 1; last >= 0 {
		victim, p.doomed = p.doomed[last].ID, p.doomed[:last]
	} else {
		victim, _ = p.weakest()
		p.pool.Remove(victim)
	}
	p.bury(victim)
	return victim
}

func (p *hpAuto) Remove(id cache.ID) {
	p.rival.remove(id, p.view.Object(id).Size)
	p.pool.Remove(id)
	p.bury(id)
}

func (p *hpAuto) bury(id cache.ID) {
	p.ghosts.Push(id)
	p.ghostCount++
}

func (p *hpAuto) Headroom(*cache.Request) int64 { return headroom(p.view, p.evict) }

func (p *hpAuto) EndRun() {}

func (p *hpAuto) Remembered(object func(cache.ID), group func(cache.Group)) {
	p.ghosts.Each(object)
	for _, id := range p.rival.lru.ResidentIDs() {
		object(id)
	}
	for _, host := range p.hosts {
		group(host.group)
	}
}

func (p *hpAuto) State(c *cache.Codec) {
	p.browsing.state(c)
	cache.Slice(c, &p.past, func(m *memory) { p.memoryState(c, m) })
	p.pool.State(c, func(s *standing) { float32State(c, &s.worth) })
	p.ghosts.State(c)
	p.model.State(c)
	p.probes.state(c)
	cache.Int(c, &p.random)
	p.rival.state(c)
	if !c.Reading() {
		return
	}
	remembered := func(id cache.ID) bool { return c.Require(int(id) < len(p.past) && p.past[id].last > 0) }
	for i, m := range p.pool.Members() {
		if remembered(m.ID) {
			p.pool.Members()[i].Value.footprint = p.past[m.ID].footprint
		}
	}
	p.ghosts.Each(func(id cache.ID) {
		if remembered(id) {
			p.ghostCount++
		}
	})
}
