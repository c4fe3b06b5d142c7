package live

import (
	"errors"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

// StateVersion is the first byte of a saved state. It covers the batches that follow the state too.
const StateVersion = 1

// Save returns the whole index: the version, a checksum, and the body that state describes.
func (x *Index) Save() ([]byte, error) {
	snapshot, err := x.cache.Snapshot()
	body := cache.Encode(func(c *cache.Codec) { x.state(c, &snapshot) })
	sum := resource.Hash(body)
	return append([]byte{StateVersion}, cache.Encode(envelope(&sum, &body))...), err
}

// Restore returns the index that was saved, under the configuration that it had then.
func Restore(saved []byte) (*Index, error) {
	if len(saved) > 0 && saved[0] != StateVersion {
		return nil, errors.New("the saved state has the unknown format " + strconv.Itoa(int(saved[0])))
	}
	var sum uint64
	var body, snapshot []byte
	if len(saved) == 0 || cache.Decode(saved[1:], envelope(&sum, &body)) != nil || sum != resource.Hash(body) {
		return nil, cache.ErrDamaged
	}
	x := &Index{names: newNames()}
	if err := cache.Decode(body, func(c *cache.Codec) { x.state(c, &snapshot) }); err != nil {
		return nil, err
	}
	if err := x.open(x.config); err != nil {
		return nil, err
	}
	x.names.rehash(x.config.Secret)
	return x, x.cache.Restore(snapshot)
}

func envelope(sum *uint64, body *[]byte) func(*cache.Codec) {
	return func(c *cache.Codec) {
		cache.Int(c, sum)
		c.Bytes(body)
	}
}

func (x *Index) state(c *cache.Codec, snapshot *[]byte) {
	c.String(&x.config.Scope)
	c.String(&x.config.Policy)
	cache.Each(c, &x.config.Budget, &x.config.Overhead, &x.revalidations, &x.repairs)
	cache.Each(c, &x.config.Secret[0], &x.config.Secret[1])
	c.Bool(&x.hinted)
	cache.Slice(c, &x.notStored, func(t *tally) {
		c.String(&t.reason)
		cache.Int(c, &t.count)
	})
	x.names.state(c)
	c.Bytes(snapshot)
}

func (n *names) state(c *cache.Codec) {
	cache.Int(c, &n.sweepAt)
	n.keys.state(c)
	n.groups.state(c)
	for i := range n.keys.names {
		id := cache.ID(i)
		o, facts := cache.At(&n.objects, id), cache.At(&n.directory.Facts, id)
		cache.Int(c, &o.size)
		cache.Int(c, &o.delay)
		c.Bool(&o.plain)
		cache.Each(c, &facts.Host, &facts.Section)
		cache.Int(c, &facts.Type)
		if c.Reading() {
			n.listVariant(id)
		}
	}
}

func (n *numbering) state(c *cache.Codec) {
	cache.Slice(c, &n.names, c.String)
	if c.Reading() {
		for id, name := range n.names {
			if name != "" {
				n.numbers[name] = cache.ID(id)
			}
		}
	}
}
