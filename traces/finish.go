package traces

import (
	"context"
	"errors"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

// finish settles what only the whole trace can tell: sizes, delays and order.
func (b *builder) finish(ctx context.Context, name string) (*sim.Trace, error) {
	if b.flush(); b.err != nil {
		return nil, b.err
	}
	t := b.trace
	if b.finished != nil {
		if t.Len() > 0 {
			return nil, errors.New("a worker's recording cannot be merged with other files")
		}
		return b.finished, b.report.measure(b.finished, name)
	}
	b.objects.slots, b.objects.small, b.clients = nil, nil, nil
	if b.timed {
		b.report.Has |= policy.Times
	}
	sizeless := b.settleSizes()
	if settleDelays(t, b.objects.count) {
		b.report.Has |= policy.Delays
	}

	// kept gives each object of the trace its ID in the table; nil means that they are the same.
	var kept []cache.ID
	if sizeless > 0 || b.unordered {
		order := b.sizedRequests()
		if dropped := t.Len() - len(order); dropped > 0 {
			b.report.Skipped[NoSize] += int64(dropped)
		}
		if err := sortByTime(ctx, order, &t.Time); err != nil {
			return nil, err
		}
		kept = rearrange(t, order, b.objects.count)
	}
	b.describeObjects(kept)
	if fillChangingSizes(t); !b.wobbly {
		b.report.Bytes = b.loggedBytes
	}
	return t, b.report.measure(t, name)
}

// settleSizes gives each object its commonest size, and returns the number that have none.
// If none has any, all have size 1.
func (b *builder) settleSizes() (sizeless int) {
	for vote, votes := range b.otherSizes {
		if o := b.objects.at(vote.id); votes > o.votes || votes == o.votes && vote.size > o.size {
			o.size, o.votes = vote.size, votes
		}
	}
	b.otherSizes = nil
	for id := range cache.ID(b.objects.count) {
		if b.objects.at(id+1).size == 0 {
			sizeless++
		}
	}
	if sizeless < b.objects.count {
		b.report.Has |= policy.Sizes
		return sizeless
	}
	for id := range cache.ID(b.objects.count) {
		b.objects.at(id + 1).size = 1
	}
	return 0
}

func (b *builder) sizedRequests() []uint32 {
	order := make([]uint32, 0, b.trace.Len())
	for i := range b.trace.Len() {
		if b.objects.at(b.trace.Object.At(i)).size > 0 {
			order = append(order, uint32(i))
		}
	}
	return order
}

// settleDelays gives a request that was no download the mean delay of its object's downloads, or
// else of all downloads, or else leaves it its own. It reports whether any delay is above 0.
func settleDelays(t *sim.Trace, objects int) (delayed bool) {
	if t.Delay.Len() == 0 {
		return false
	}
	type total struct{ delay, downloads uint64 }
	totals, all := make([]total, objects+1), total{}
	for i := range t.Len() {
		if delay := t.Delay.At(i); delay < notDownloaded {
			own := &totals[t.Object.At(i)]
			*own, all = total{own.delay + uint64(delay), own.downloads + 1}, total{all.delay + uint64(delay), all.downloads + 1}
		}
	}
	for i := range t.Delay.Len() {
		delay := t.Delay.At(i)
		if delay >= notDownloaded {
			mean := totals[t.Object.At(i)]
			if mean.downloads == 0 {
				mean = all
			}
			if delay -= notDownloaded; mean.downloads > 0 {
				delay = uint32((mean.delay + mean.downloads/2) / mean.downloads)
			}
			t.Delay.Set(i, delay)
		}
		delayed = delayed || delay > 0
	}
	if !delayed {
		t.Delay = sim.Column[uint32]{}
	}
	return delayed
}

// describeObjects fills in what the trace holds for each object.
func (b *builder) describeObjects(kept []cache.ID) {
	t, n := b.trace, b.objects.count+1
	if kept != nil {
		n = len(kept)
	}
	names := &objectNames{make([]uint64, n), make([]bool, n), b.objects.urls}
	t.Sizes, t.Facts, t.URL = make([]int64, n), make([]cache.Facts, n), names.url
	groups := map[string]cache.Group{}
	group := func(name string) cache.Group {
		g, known := groups[name]
		if !known {
			g = cache.Group(len(t.Groups))
			groups[name], t.Groups = g, append(t.Groups, name)
		}
		return g
	}
	var plain *cache.Facts // those of a numbered object, which all have one host and section
	for id := cache.ID(1); int(id) < n; id++ {
		o := b.objects.at(id)
		if kept != nil {
			o = b.objects.at(kept[id])
		}
		t.Sizes[id], names.keys[id], names.numbered[id] = o.size, o.key, o.numbered
		facts := &t.Facts[id]
		if o.numbered && plain != nil {
			var digits [20]byte
			*facts = *plain
			facts.Hash = resource.Hash(strconv.AppendUint(digits[:0], o.key, 10))
			continue
		}
		url := names.url(id)
		host, section := resource.Groups(url, "")
		*facts = cache.Facts{Hash: resource.Hash(url), Host: group(host), Section: group(section), Type: o.kind}
		if !o.typed {
			facts.Type = resource.TypeOf("", url)
		}
		if o.numbered {
			plain = facts
		}
	}
}

// fillChangingSizes gives a request that logged no size that of the object's version at the time.
// Before any was logged, that is the first.
func fillChangingSizes(t *sim.Trace) {
	if t.Size.Len() == 0 {
		return
	}
	current := append([]int64(nil), t.Sizes...)
	for i := t.Len() - 1; i >= 0; i-- {
		if size := t.Size.At(i); size > 0 {
			current[t.Object.At(i)] = size
		}
	}
	for i := range t.Len() {
		if id := t.Object.At(i); t.Size.At(i) > 0 {
			current[id] = t.Size.At(i)
		} else {
			t.Size.Set(i, current[id])
		}
	}
}

// measure fills in the totals of a finished trace. It adds up Bytes unless that is known.
func (r *Report) measure(t *sim.Trace, name string) error {
	if t.Len() == 0 {
		return errors.New(name + ": nothing to replay: " + r.whyEmpty())
	}
	r.Requests, r.Objects, r.UniqueBytes = int64(t.Len()), int64(len(t.Sizes)-1), 0
	for _, size := range t.Sizes {
		r.UniqueBytes += size
	}
	if r.Bytes > 0 {
		return nil
	}
	for i, changing := 0, t.Size.Len() > 0; i < t.Len(); i++ {
		if changing {
			r.Bytes += t.Size.At(i)
		} else {
			r.Bytes += t.Sizes[t.Object.At(i)]
		}
		if r.Bytes > maxBytes {
			return errors.New("the requests add up to more than the limit of 4 EiB")
		}
	}
	return nil
}
