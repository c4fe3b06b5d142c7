package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var rfsdNames = [4]string{"recency", "frequency", "size", "delay"}

// rfsdMetrics holds an object's values in the order of rfsdNames. The size is negated,
// which turns the paper's inverse formula for it into the common one.
type rfsdMetrics [4]int64

func newRFSDMetrics(lastUse, frequency, size int64, delay uint32) rfsdMetrics {
	return rfsdMetrics{lastUse, frequency, -size, int64(delay)}
}

func (m *rfsdMetrics) state(c *cache.Codec) { cache.Each(c, &m[0], &m[1], &m[2], &m[3]) }

// rfsdScale is the range of each metric over a set of objects.
type rfsdScale struct{ low, high rfsdMetrics }

func newRFSDScale(first *rfsdMetrics) rfsdScale { return rfsdScale{*first, *first} }

func (s *rfsdScale) cover(m *rfsdMetrics) {
	for metric := range m {
		s.low[metric], s.high[metric] = min(s.low[metric], m[metric]), max(s.high[metric], m[metric])
	}
}

// score is 8 × (value − min) ÷ (max − min) + 1, to the nearest integer.
func (s *rfsdScale) score(m *rfsdMetrics, metric int) int {
	span := s.high[metric] - s.low[metric]
	if span == 0 {
		return 1
	}
	return int(8*float64(m[metric]-s.low[metric])/float64(span) + 1.5)
}

func (s *rfsdScale) general(m *rfsdMetrics, weights *[4]int) (general int) {
	for metric, weight := range weights {
		general += weight * s.score(m, metric)
	}
	return general
}

// rfsdLog sums up a stretch of requests, object by object, in order of first request.
type rfsdLog struct {
	entries []rfsdLogEntry
	// place is an object's index in entries plus 1.
	place    []int32
	requests int64
}

type rfsdLogEntry struct {
	id      cache.ID
	metrics rfsdMetrics
}

// add notes a request, unless its object is new and the log already has limit objects.
func (l *rfsdLog) add(r *cache.Request, size int64, limit int) {
	l.requests++
	place := cache.At(&l.place, r.ID)
	if *place == 0 {
		if len(l.entries) == limit {
			return
		}
		l.entries = append(l.entries, rfsdLogEntry{id: r.ID})
		*place = int32(len(l.entries))
	}
	m := &l.entries[*place-1].metrics
	*m = newRFSDMetrics(l.requests, m[1]+1, size, r.Delay)
}

// scores gives each object's four scores, on the scale of the whole log.
func (l *rfsdLog) scores() [][]float64 {
	if len(l.entries) == 0 {
		return nil
	}
	scale := newRFSDScale(&l.entries[0].metrics)
	for i := range l.entries {
		scale.cover(&l.entries[i].metrics)
	}
	points, values := make([][]float64, len(l.entries)), make([][4]float64, len(l.entries))
	for i := range l.entries {
		for metric := range values[i] {
			values[i][metric] = float64(scale.score(&l.entries[i].metrics, metric))
		}
		points[i] = values[i][:]
	}
	return points
}

func (l *rfsdLog) clear() {
	for _, entry := range l.entries {
		l.place[entry.id] = 0
	}
	l.entries, l.requests = l.entries[:0], 0
}

func (l *rfsdLog) state(c *cache.Codec, v *cache.View) {
	cache.Int(c, &l.requests)
	cache.Slice(c, &l.entries, func(entry *rfsdLogEntry) {
		v.Known(c, &entry.id)
		entry.metrics.state(c)
	})
	for i, entry := range l.entries {
		*cache.At(&l.place, entry.id) = int32(i + 1)
	}
}
