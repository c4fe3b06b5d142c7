// Package generate makes up traces. The same settings give the same requests on every platform,
// WebAssembly included. Write a stream with traces.Write, or make a trace of it with traces.Collect.
package generate

import (
	"errors"
	"math"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

// start is when every generated trace begins: Monday, 1 January 2024, in UTC.
const start = 19723 * cache.Day

// dice draws from distributions. Products are converted before they are added to anything,
// which keeps the compiler from fusing the two on some processors.
type dice struct{ portable.Random }

// diceFor returns dice that depend on nothing but the keys, so that what is drawn for an object
// need not be stored.
func diceFor(keys ...uint64) dice {
	var state uint64
	for _, key := range keys {
		state = portable.Mix(state + key + 0x9e3779b97f4a7c15)
	}
	return dice{portable.Random(state)}
}

func (d *dice) chance(p float64) bool { return d.Float() < p }

// lognormal draws a number whose logarithm is normal, by Marsaglia's polar method.
func (d *dice) lognormal(median, sigma float64) float64 {
	for {
		x, y := float64(2*d.Float())-1, float64(2*d.Float())-1
		if s := float64(x*x) + float64(y*y); s > 0 && s < 1 {
			return float64(median * portable.Exp(float64(sigma*x*math.Sqrt(-2*portable.Log(s)/s))))
		}
	}
}

// size draws a lognormal size from 1 byte to 1 GiB.
func (d *dice) size(median, sigma float64) int64 {
	return int64(min(max(1, d.lognormal(median, sigma)), 1<<30))
}

// rank draws from 0 to n − 1, with a chance that falls about as 1 ÷ (rank + 1).
func (d *dice) rank(n int) int {
	return min(n, max(1, int(portable.Exp(float64(d.Float()*portable.Log(float64(n+1))))))) - 1
}

func within(name string, value, most int) error {
	if value < 1 || value > most {
		return errors.New(name + " must be from 1 to " + strconv.Itoa(most) + ", not " + strconv.Itoa(value))
	}
	return nil
}
