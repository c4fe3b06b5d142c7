package generate

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/portable"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Zipf is independent requests, a hundred a second, in which the object of rank k has a chance in
// proportion to 1 ÷ k^Alpha. Sizes are lognormal, with a median of 4 KiB and a σ of 1.5, and have
// nothing to do with rank. Each request comes from one of Clients, all equally likely.
type Zipf struct {
	Seed                       uint64
	Requests, Objects, Clients int
	Alpha                      float64
}

// Stream checks the settings and returns the requests. It takes 12 bytes for each object, and
// none for a request.
func (z Zipf) Stream() (traces.Stream, error) {
	err := cmp.Or(within("requests", z.Requests, 2e9), within("objects", z.Objects, 1e8), within("clients", z.Clients, 1e6))
	if err != nil {
		return traces.Stream{}, err
	}
	if !(z.Alpha >= 0 && z.Alpha <= 5) {
		return traces.Stream{}, errors.New("alpha must be from 0 to 5, not " + strconv.FormatFloat(z.Alpha, 'g', -1, 64))
	}
	ranks, sizes, clients := newAliasTable(z.weights()), make([]uint32, z.Objects), make([]string, z.Clients)
	for rank := range sizes {
		d := diceFor(z.Seed, uint64(rank))
		sizes[rank] = uint32(d.size(4096, 1.5))
	}
	for client := range clients {
		clients[client] = "c" + strconv.Itoa(client+1)
	}
	return traces.Stream{Has: policy.Times | policy.Sizes, Requests: func(yield func(*traces.Request) bool) {
		// Clients have dice of their own, so that their number changes nothing else.
		what, who := diceFor(z.Seed), diceFor(^z.Seed)
		var r traces.Request
		var url []byte
		for i := range z.Requests {
			rank, client := ranks.draw(&what), who.Below(z.Clients)
			r.Request = cache.Request{ID: cache.ID(rank + 1), Client: uint32(client), Size: int64(sizes[rank]), Time: start + int64(i/100)*cache.Second}
			url = strconv.AppendInt(append(url[:0], "/generated/"...), int64(r.ID), 10)
			if r.URL, r.ClientName = string(url), clients[client]; !yield(&r) {
				return
			}
		}
	}}, nil
}

// weights returns the chance of each rank, scaled so that the mean is 1.
func (z Zipf) weights() []float64 {
	weights, sum := make([]float64, z.Objects), 0.0
	for rank := range weights {
		weights[rank] = portable.Exp(float64(-z.Alpha * portable.Log(float64(rank+1))))
		sum += weights[rank]
	}
	for rank := range weights {
		weights[rank] = weights[rank] * float64(z.Objects) / sum
	}
	return weights
}

// aliasTable draws in constant time, by Walker's method: choose a slot, then it or its alias.
type aliasTable []aliasSlot

type aliasSlot struct{ keep, alias uint32 }

// newAliasTable takes falling weights whose mean is 1, and uses them up. From the lightest on,
// each slot is topped up from the last one that has weight to spare. That one may then fall short
// itself, and is topped up from the one before it.
func newAliasTable(weights []float64) aliasTable {
	table, donor := make(aliasTable, len(weights)), 0
	for i, weight := range weights {
		if table[i].alias = uint32(i); weight >= 1 {
			donor = i
		}
	}
	topUp := func(short, from int) {
		table[short] = aliasSlot{uint32(min(max(0, weights[short])*(1<<32), 1<<32-1)), uint32(from)}
		weights[from] -= 1 - weights[short]
	}
	for light, lastHeavy := len(weights)-1, donor; light > lastHeavy; light-- {
		topUp(light, donor)
		for ; donor > 0 && weights[donor] < 1; donor-- {
			topUp(donor, donor-1)
		}
	}
	return table
}

func (t aliasTable) draw(d *dice) int {
	slot := d.Below(len(t))
	if uint32(d.Uint64()) < t[slot].keep {
		return slot
	}
	return int(t[slot].alias)
}
