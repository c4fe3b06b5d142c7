package policy_test

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/internal/tracetest"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

// The models of the learners. Their traces are too short to reach any bound on memory.

// rfsdScores scores each object on recency, frequency, size and delay.
func rfsdScores(objects entries) map[*entry][4]float64 {
	scores := map[*entry][4]float64{}
	for metric := range 4 {
		var values []float64
		for _, e := range objects {
			values = append(values, float64([]int64{e.lastUse, e.frequency, e.size, int64(e.Delay)}[metric]))
		}
		low, high := slices.Min(values), slices.Max(values)
		for i, e := range objects {
			score, distance := scores[e], values[i]-low
			if metric == 2 {
				distance = high - values[i]
			}
			score[metric] = math.Round(8*distance/max(1, high-low)) + 1
			scores[e] = score
		}
	}
	return scores
}

func rfsdModel(m *model) {
	var log []cache.Request
	order := []int{0, 1, 2, 3}
	train := func(log []cache.Request) {
		var objects entries
		for i, r := range log {
			e := &entry{Request: r, size: max(1, r.Size+m.overhead), frequency: 1, lastUse: int64(i)}
			if last := objects.find(r.ID); last != nil {
				e.frequency += last.frequency
			}
			objects.push(e)
		}
		var sums [4]float64 // one cluster's centroid is the mean
		for _, scores := range rfsdScores(objects) {
			for metric, score := range scores {
				sums[metric] += score
			}
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(sums[b], sums[a]), a-b) })
	}
	if m.training != nil {
		train(m.training)
	} else {
		m.observe = func(e *entry) {
			if log != nil && log[0].Time/cache.Day != e.Time/cache.Day {
				train(log)
				log = nil
			}
			log = append(log, e.Request)
		}
	}
	m.victim = func(*entry) *entry {
		scores := rfsdScores(m.residents)
		return m.residents.lowest(func(e *entry) []float64 {
			s := scores[e]
			return []float64{s[order[0]], s[order[1]], s[order[2]], s[order[3]]}
		})
	}
}

// plainRules spells a run as a string with a rune for each object.
type plainRules struct {
	*model
	count, firstSeen map[string]int
	sessions         map[uint32][]cache.Request
	frozen           bool
}

func newPlainRules(m *model) *plainRules {
	rules := &plainRules{m, map[string]int{}, map[string]int{}, map[uint32][]cache.Request{}, false}
	for _, r := range m.training {
		rules.follow(r)
	}
	clear(rules.sessions)
	rules.frozen = m.training != nil
	return rules
}

// runs lists the runs of up to n requests that end a client's session, longest first.
func (p *plainRules) runs(client uint32, n int) (runs []string) {
	run := ""
	for _, r := range slices.Backward(p.sessions[client]) {
		if run = string(rune(r.ID)) + run; len(runs) < n {
			runs = slices.Insert(runs, 0, run)
		}
	}
	return runs
}

func (p *plainRules) follow(r cache.Request) {
	maps.DeleteFunc(p.sessions, func(_ uint32, session []cache.Request) bool {
		return r.Time-session[len(session)-1].Time > p.args["gap"].Micros()
	})
	p.sessions[r.Client] = append(p.sessions[r.Client], r)
	if p.frozen {
		return
	}
	for _, run := range p.runs(r.Client, p.args["n"].Int()+1) {
		if p.count[run]++; p.count[run] == 1 {
			p.firstSeen[run] = len(p.count)
		}
	}
}

func (p *plainRules) predict(client uint32) (predictions []learn.Prediction) {
	for _, run := range p.runs(client, p.args["n"].Int()) {
		sightings := p.count[run]
		if !p.frozen {
			sightings-- // the present one has no successor yet
		}
		for id := range cache.ID(128) {
			if support := p.count[run+string(rune(id))]; support >= p.args["support"].Int() {
				predictions = append(predictions, learn.Prediction{Object: id, Confidence: float64(support) / float64(sightings)})
			}
		}
		slices.SortFunc(predictions, func(a, b learn.Prediction) int {
			return cmp.Or(cmp.Compare(b.Confidence, a.Confidence), p.firstSeen[run+string(rune(a.Object))]-p.firstSeen[run+string(rune(b.Object))])
		})
		if predictions != nil {
			break
		}
	}
	return predictions[:min(len(predictions), learn.MostSuccessors)]
}

// ngramModel keeps in an object's key the L that it was last given.
func ngramModel(m *model) {
	rules, standing, floor := newPlainRules(m), map[uint32][]learn.Prediction{}, 0.0
	m.observe = func(e *entry) {
		rules.follow(e.Request)
		standing[e.Client] = rules.predict(e.Client)
		for _, prediction := range standing[e.Client] {
			if resident := m.residents.find(prediction.Object); resident != nil {
				resident.key = floor
			}
		}
	}
	m.onUse(func(e *entry) { e.key = floor })
	key := func(e *entry) []float64 {
		uses := float64(e.frequency)
		for client := range rules.sessions {
			for _, prediction := range standing[client] {
				if prediction.Object == e.ID {
					uses += math.Floor(prediction.Confidence*0x1p24) / 0x1p24
				}
			}
		}
		return []float64{e.key + uses*m.cost(e)/float64(e.size)}
	}
	m.victim = func(*entry) *entry {
		victim := m.residents.lowest(key)
		floor = key(victim)[0]
		return victim
	}
}

func prefetchModel(m *model) {
	var normal, ahead entries
	aheadSize := m.capacity * int64(m.args["share"].Int()) / 100
	byFrequency := func(e *entry) []float64 { return []float64{float64(e.frequency)} }
	m.admit = func(e *entry) bool { return e.size <= m.capacity-aheadSize && (!e.Prefetch || e.size <= aheadSize) }
	m.crowded = func(e *entry) bool {
		if e.Prefetch {
			return ahead.bytes()+e.size > aheadSize
		}
		return normal.bytes()+e.size > m.capacity-aheadSize
	}
	m.victim = func(e *entry) *entry {
		if e.Prefetch {
			return ahead[0]
		}
		return normal.lowest(byFrequency)
	}
	m.leave = func(e *entry) { _, _ = normal.drop(e.ID), ahead.drop(e.ID) }
	m.store = func(e *entry) {
		if e.Prefetch {
			ahead.push(e)
		} else {
			normal.push(e)
		}
	}
	m.touch = func(e *entry) {
		if ahead.drop(e.ID) {
			for e.frequency = 1; m.crowded(e); {
				m.evict(m.victim(e))
			}
			normal.push(e)
		}
	}
	prefetchEngineModel(m)
}

// prefetchEngineModel keeps one agenda: prefetches by their time of arrival and, with no ID, the
// times at which to look again at a client whose hints wait.
func prefetchEngineModel(m *model) {
	rules, latest, busyUntil := newPlainRules(m), map[cache.ID]cache.Request{}, map[uint32]int64{}
	for _, r := range m.training {
		latest[r.ID] = r
	}
	var agenda entries
	var requested, prefetched int64
	waiting := map[uint32]entries{}
	lookAgain := func(client uint32) {
		agenda = append(agenda, &entry{Request: cache.Request{Client: client, Time: busyUntil[client]}})
	}
	advance := func(now int64) {
		for len(agenda) > 0 {
			slices.SortStableFunc(agenda, func(a, b *entry) int { return cmp.Compare(a.Time, b.Time) })
			if agenda[0].Time > now {
				return
			}
			switch next := agenda.pop(); {
			case m.residents.find(next.ID) != nil:
			case next.ID != cache.None:
				m.offer(m.arrive(next.Request))
			case busyUntil[next.Client] > next.Time:
				lookAgain(next.Client)
			default:
				hints := waiting[next.Client]
				for _, hint := range hints[max(0, len(hints)-32):] {
					allowed := float64(prefetched+hint.Size) <= m.args["allowance"].Number/100*float64(requested)
					if allowed && m.residents.find(hint.ID) == nil && agenda.find(hint.ID) == nil {
						prefetched += hint.Size
						hint.Time = next.Time + int64(hint.Delay)
						agenda.push(hint)
					}
				}
				delete(waiting, next.Client)
			}
		}
	}
	m.serve = func(r cache.Request) {
		advance(r.Time)
		served := r.Time + int64(r.Delay)
		if m.access(r); m.log[len(m.log)-1] == logHit {
			served = r.Time
		} else if coming := agenda.find(r.ID); coming != nil {
			served = min(served, coming.Time)
		}
		busyUntil[r.Client] = max(busyUntil[r.Client], served)
		if requested += r.Size; m.training == nil {
			latest[r.ID] = r
		}
		rules.follow(r)
		for _, prediction := range rules.predict(r.Client) {
			hint := &entry{Request: latest[prediction.Object]}
			hint.Prefetch, hint.size = true, max(1, hint.Size+m.overhead)
			if prediction.Confidence >= m.args["confidence"].Number && m.residents.find(hint.ID) == nil && m.admit(hint) {
				if waiting[r.Client] = append(waiting[r.Client], hint); len(waiting[r.Client]) == 1 {
					lookAgain(r.Client)
				}
			}
		}
	}
}

// nbFeatures works out the features of a log's last request by reading the log again.
func nbFeatures(log []cache.Request, window int64) []float64 {
	r := log[len(log)-1]
	var uses []int
	var timeSpent, internal int64
	latest, page := map[uint32]cache.Request{}, map[uint32]cache.ID{}
	for i, past := range log {
		if before := latest[past.Client]; before.ID == r.ID {
			timeSpent = past.Time - before.Time
		}
		if latest[past.Client] = past; past.ID == r.ID {
			uses = append(uses, i)
		}
		switch isPage := tracetest.Facts(past.ID).Type == cache.HTML; {
		case i == len(log)-1:
		case isPage:
			if page[past.Client] = past.ID; past.ID == r.ID {
				internal = 0
			}
		case page[past.Client] == r.ID:
			internal++
		}
	}
	n, streak, recency, mean := len(uses), 1, 1e18, 1e18
	if n > 1 {
		recency, mean = float64(r.Time-log[uses[n-2]].Time), float64(r.Time-log[uses[0]].Time)/float64(n-1)
	}
	for streak < n && log[uses[n-streak]].Time-log[uses[n-streak-1]].Time <= window {
		streak++
	}
	return []float64{
		float64(tracetest.Facts(r.ID).Hash >> 32), float64(r.Time % cache.Day), float64(r.Delay), float64(r.Size),
		float64(n), float64(streak), recency, float64(tracetest.Facts(r.ID).Type), float64(timeSpent), mean, float64(internal),
	}
}

func nbFit(m *model, log []cache.Request) learn.Bayes {
	window := m.args["window"].Micros()
	ripe := slices.IndexFunc(log, func(r cache.Request) bool { return log[len(log)-1].Time-r.Time < window })
	if ripe < len(log)/2 {
		ripe = len(log)
	}
	examples := learn.Examples{Features: make([][]float64, 11)}
	for i, r := range log[:ripe*7/10] {
		for f, value := range nbFeatures(log[:i+1], window) {
			examples.Features[f] = append(examples.Features[f], value)
		}
		examples.Labels = append(examples.Labels, slices.ContainsFunc(log[i+1:], func(later cache.Request) bool {
			return later.ID == r.ID && later.Time-r.Time <= window
		}))
	}
	return learn.FitBayes(examples, m.args["slack"].Number/100)
}

func nbModel(m *model) {
	var log []cache.Request
	window, bayes := m.args["window"].Micros(), learn.Bayes{PriorOdds: 1}
	if m.training != nil {
		bayes = nbFit(m, m.training)
	}
	m.observe = func(e *entry) {
		if m.training == nil && slices.Contains([]int{128, 128 + 256, 128 + 256 + 512}, len(log)) {
			bayes = nbFit(m, log)
		}
		log = append(log, e.Request)
	}
	floor, stamps := 0.0, map[*entry]float64{}
	m.onUse(func(e *entry) { e.key, stamps[e] = bayes.Probability(nbFeatures(log, window)), floor })
	score := func(e *entry) []float64 { return []float64{float64(e.frequency)*e.key/m.age(e) + stamps[e]} }
	m.victim = func(*entry) *entry {
		victim := m.residents.lowest(score)
		if m.args["aging"].Text == "stamped" {
			floor = score(victim)[0]
		}
		return victim
	}
}
