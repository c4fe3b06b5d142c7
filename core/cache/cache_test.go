package cache

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

// oldestFirst is the least that a policy can be.
type oldestFirst struct{ queue Queue }

func (p *oldestFirst) Store(r *Request)  { p.queue.Push(r.ID) }
func (p *oldestFirst) Touch(*Request)    {}
func (p *oldestFirst) Evict(*Request) ID { return p.queue.Pop() }
func (p *oldestFirst) Remove(id ID)      { p.queue.Remove(id) }

type saved struct{ oldestFirst }

func (p *saved) State(c *Codec) { p.queue.State(c) }
func (p *saved) Train(*Request) {}
func (p *saved) Model() any     { return nil }
func (p *saved) Use(any)        {}

// filled has been asked for objects 1, 2, … of the given sizes.
func filled(config Config, sizes ...int64) *Cache {
	c := New(config, func(v *View) Policy { return &saved{oldestFirst{NewQueue(v)}} })
	for i, size := range sizes {
		c.Access(&Request{ID: ID(i + 1), Size: size})
	}
	return c
}

func (c *Cache) mustHold(t *testing.T, used, evictions int64, ids ...ID) {
	t.Helper()
	if got := c.ResidentIDs(); !slices.Equal(got, ids) || c.Used != used || c.Counts.Evictions != evictions {
		t.Errorf("holds %v in %d bytes after %d evictions, want %v in %d after %d", got, c.Used, c.Counts.Evictions, ids, used, evictions)
	}
}

func TestOnlyAnObjectLargerThanTheCacheIsLeftOut(t *testing.T) {
	filled(Config{Capacity: 10, Overhead: 1}, 4, 4, 10).mustHold(t, 10, 0, 1, 2)
	filled(Config{Capacity: 10, Overhead: 1}, 4, 4, 9).mustHold(t, 10, 2, 3)
	filled(Config{Capacity: 10, Overhead: 1}, 4, math.MaxInt64).mustHold(t, 5, 0, 1)
}

func TestAnEmptyObjectIsChargedAByte(t *testing.T) {
	filled(Config{Capacity: 2}, 0, 0, 0).mustHold(t, 2, 1, 2, 3)
}

func TestAnotherSizeIsANewVersionThatReplacesTheOld(t *testing.T) {
	c := filled(Config{Capacity: 10}, 4, 4)
	if c.Access(&Request{ID: 1, Size: 6}) {
		t.Error("the new version hit")
	}
	c.mustHold(t, 10, 0, 2, 1)
	c.Access(&Request{ID: 1, Size: 11})
	c.mustHold(t, 4, 0, 2)
}

func TestAdoptingCountsNothingAndEvictsNothing(t *testing.T) {
	c := filled(Config{Capacity: 10}, 4)
	before := c.Counts
	if !c.Adopt(&Request{ID: 7, Size: 6}) || c.Adopt(&Request{ID: 8, Size: 1}) || c.Counts != before {
		t.Errorf("the counts are %+v", c.Counts)
	}
	c.mustHold(t, 10, 0, 1, 7)
}

func TestShrinkingEvictsJustEnough(t *testing.T) {
	c := filled(Config{Capacity: 10}, 3, 3, 3)
	c.Resize(6)
	c.mustHold(t, 6, 1, 2, 3)
}

func TestTimeNeverRunsBackwards(t *testing.T) {
	c, late := filled(Config{Capacity: 10}), Request{ID: 1, Time: 5}
	c.Access(&Request{ID: 1, Time: 9})
	if c.Access(&late); late.Time != 9 {
		t.Errorf("the time is %d", late.Time)
	}
}

func TestSnapshotsAreRefusedWithTheirCause(t *testing.T) {
	_, stateless := New(Config{}, func(*View) Policy { return &oldestFirst{} }).Snapshot()
	trained := filled(Config{})
	trained.Use(nil)
	_, frozen := trained.Snapshot()
	later := Encode(func(c *Codec) { Int(c, new(SnapshotVersion+1)) })
	for want, err := range map[string]error{
		"no State method":  stateless,
		"a trained model":  frozen,
		"a later Hitpoint": filled(Config{}).Restore(later),
		"damaged":          filled(Config{}).Restore(nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheCodecKeepsExtremeValuesAndRefusesLeftovers(t *testing.T) {
	type values struct {
		least, most int64
		unsigned    uint64
		number      float64
		text        string
		flag        bool
	}
	state := func(v *values) func(*Codec) {
		return func(c *Codec) {
			Each(c, &v.least, &v.most)
			Int(c, &v.unsigned)
			c.Float(&v.number)
			c.String(&v.text)
			c.Bool(&v.flag)
		}
	}
	want, got := values{math.MinInt64, math.MaxInt64, math.MaxUint64, -math.Pi, "é\x00", true}, values{}
	data := Encode(state(&want))
	if err := Decode(data, state(&got)); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
	if err := Decode(append(data, 0), state(&got)); !errors.Is(err, ErrDamaged) {
		t.Errorf("a byte too many gave %v", err)
	}
}

func TestAPoolIsExactUpToItsLimitAndThenSamplesEvenly(t *testing.T) {
	view := &View{objects: make([]Object, ExactLimit+2)}
	pool := NewPool[bool](view)
	for id := range ID(ExactLimit) {
		pool.Push(id+1, false)
	}
	if len(pool.Candidates()) != ExactLimit || view.sampled {
		t.Fatal("a pool at the limit was sampled")
	}
	pool.Push(ExactLimit+1, false)
	draws := make([]int, ExactLimit+2)
	for range 16_000 {
		for _, m := range pool.Candidates() {
			draws[m.ID]++
		}
	}
	// Each is expected 992 times, give or take 31.
	if least, most := slices.Min(draws[1:]), slices.Max(draws[1:]); least < 850 || most > 1150 || !view.sampled {
		t.Errorf("members were drawn from %d to %d times; sampled is %t", least, most, view.sampled)
	}
}
