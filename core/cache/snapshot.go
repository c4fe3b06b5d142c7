package cache

import (
	"errors"
	"strconv"
)

// SnapshotVersion is the first value in a snapshot. It covers the policies' state too:
// changing what any State method passes needs a new version and a migration.
const SnapshotVersion = 1

func (c *Cache) checkSnapshots() error {
	if _, ok := c.policy.(Snapshotter); !ok {
		return errors.New("the policy cannot be saved: it has no State method")
	}
	if c.frozen {
		return errors.New("the policy cannot be saved: it runs on a trained model")
	}
	return nil
}

// Snapshot saves the cache's capacity, overhead, residents, counts and policy state.
// It holds IDs and no URLs.
func (c *Cache) Snapshot() ([]byte, error) {
	if err := c.checkSnapshots(); err != nil {
		return nil, err
	}
	return Encode(c.state), nil
}

// Restore loads a snapshot into a new cache with the same policy and parameters, which then
// carries on exactly as the saved one would have. After an error the cache must be discarded.
func (c *Cache) Restore(snapshot []byte) error {
	if err := c.checkSnapshots(); err != nil {
		return err
	}
	var version int
	Int(&Codec{data: snapshot, reading: true}, &version)
	if version > SnapshotVersion {
		return errors.New("the saved state has format " + strconv.Itoa(version) + ", from a later Hitpoint")
	}
	return Decode(snapshot, c.state)
}

func (c *Cache) state(codec *Codec) {
	version := SnapshotVersion
	Int(codec, &version)
	codec.Require(version == SnapshotVersion)
	Each(codec, &c.Capacity, &c.Overhead, &c.Clock, &c.now)
	counts := c.Counts.fields()
	Each(codec, counts[:]...)
	codec.Bool(&c.sampled)

	c.Used, c.Residents = 0, 0
	Slice(codec, &c.objects, func(o *Object) {
		Int(codec, &o.Size)
		Int(codec, &o.LastUse)
		Int(codec, &o.Frequency)
		Int(codec, &o.Mark)
		codec.Require(o.Size >= 0 && o.Size <= MaxCapacity)
		if o.Frequency > 0 {
			c.Used += o.Size
			c.Residents++
		}
	})
	if codec.Require(len(c.objects) > 0 && c.Used <= c.Capacity) {
		c.policy.(Snapshotter).State(codec)
	}
}

// members passes the contents of a container, refusing objects that are unknown or listed twice.
func (v *View) members(c *Codec, ids *[]ID) {
	Ints(c, ids)
	if !c.Reading() || len(*ids) == 0 {
		return
	}
	listed := make([]bool, len(v.objects))
	for _, id := range *ids {
		if !c.Require(id != None && int(id) < len(listed) && !listed[id]) {
			*ids = nil
			return
		}
		listed[id] = true
	}
}

// Known passes the ID of an object that has been requested, or None.
// It refuses any other, so that damaged state cannot make a policy grow its tables without end.
func (v *View) Known(c *Codec, id *ID) {
	if Int(c, id); !c.Require(int(*id) < len(v.objects)) {
		*id = None
	}
}
