package policy

import (
	"sort"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

// exampleLog keeps the latest examples in a ring. They are numbered from 1.
type exampleLog struct {
	limit int64
	added int64
	ring  []example
}

type example struct {
	features [featureCount]float64
	time     int64
	// reused is the label: the object was requested again within the window.
	reused bool
}

func (l *exampleLog) at(number int64) *example { return &l.ring[(number-1)%l.limit] }

func (l *exampleLog) add(features *[featureCount]float64, time int64) (number int64) {
	if l.added++; l.added <= l.limit {
		l.ring = append(l.ring, example{})
	}
	*l.at(l.added) = example{features: *features, time: time}
	return l.added
}

// markReused labels an example 1, if it is still in the ring.
func (l *exampleLog) markReused(number int64) {
	if number > 0 && number > l.added-l.limit {
		l.at(number).reused = true
	}
}

// table returns the examples, oldest first. Those less than a window older than the newest may
// not have their final label, and are left out unless they are most of the log.
func (l *exampleLog) table(window int64) learn.Examples {
	n := len(l.ring)
	oldest := l.added - int64(n) + 1
	ripe := sort.Search(n, func(i int) bool {
		return l.at(l.added).time-l.at(oldest+int64(i)).time < window
	})
	if ripe >= n/2 {
		n = ripe
	}
	table := learn.Examples{Features: make([][]float64, featureCount), Labels: make([]bool, n)}
	for f := range table.Features {
		table.Features[f] = make([]float64, n)
	}
	for i := range n {
		e := l.at(oldest + int64(i))
		table.Labels[i] = e.reused
		for f, value := range e.features {
			table.Features[f][i] = value
		}
	}
	return table
}

func (l *exampleLog) state(c *cache.Codec) {
	cache.Int(c, &l.added)
	cache.Slice(c, &l.ring, func(e *example) {
		c.Floats(e.features[:])
		cache.Int(c, &e.time)
		c.Bool(&e.reused)
	})
	c.Require(int64(len(l.ring)) == min(l.added, l.limit))
}
