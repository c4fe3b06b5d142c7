package traces

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// object is what the builder knows of a URL. It is small, as every request touches it.
type object struct {
	// key is the object's number if it is numbered, and otherwise the place of its URL.
	key uint64
	// size is the first size that was logged, and votes the number of records that agree.
	size     int64
	votes    uint32
	numbered bool
	// kind holds if typed is set; otherwise the URL has to tell.
	typed bool
	kind  cache.Type
}

const (
	objectBlock = 1 << 12
	urlBlock    = 1 << 16
)

// objectTable numbers objects in order of first appearance. It is an open-addressing hash table
// without pointers, so that the garbage collector has nothing to scan.
type objectTable struct {
	// A slot has the top half of a hash and an ID, or is 0. The hash's top bits choose the slot.
	slots         []uint64
	shift, hashed int
	// small has the objects with small numbers, which are in no slot.
	small []tally
	// The seeds are random, so that no file can make every key collide. IDs do not depend on them.
	seed       maphash.Seed
	multiplier uint64

	blocks []*[objectBlock]object
	count  int
	urls   urlStore
}

func newObjectTable() *objectTable {
	const slotBits = 10
	seed := maphash.MakeSeed()
	return &objectTable{
		slots: make([]uint64, 1<<slotBits), shift: 64 - slotBits,
		seed: seed, multiplier: maphash.String(seed, "") | 1,
		blocks: []*[objectBlock]object{new([objectBlock]object)},
	}
}

func (t *objectTable) at(id cache.ID) *object { return &t.blocks[id/objectBlock][id%objectBlock] }

func (t *objectTable) hashURL(url []byte) uint64 { return maphash.Bytes(t.seed, url) }

func (t *objectTable) hashNumber(n uint64) uint64 {
	high, low := bits.Mul64(n, t.multiplier)
	return (high ^ low ^ low>>32) * 0x9e3779b97f4a7c15
}

// guess returns the ID in a hash's first slot, which is most often the right one.
func (t *objectTable) guess(hash uint64) cache.ID { return cache.ID(t.slots[hash>>t.shift]) }

// find returns the object with a URL or, if that is nil, with a number. It adds one that is new.
func (t *objectTable) find(hash uint64, url []byte, number uint64) (cache.ID, *object) {
	i := hash >> t.shift
	for ; t.slots[i] != 0; i = (i + 1) & uint64(len(t.slots)-1) {
		if t.slots[i]>>32 != hash>>32 {
			continue
		}
		id := cache.ID(t.slots[i])
		o := t.at(id)
		if o.numbered && url == nil && o.key == number || !o.numbered && bytes.Equal(t.urls.at(o.key), url) {
			return id, o
		}
	}
	id, o := t.add(url, number)
	t.slots[i] = hash>>32<<32 | uint64(id)
	if t.hashed++; t.hashed > len(t.slots)/2 {
		t.grow()
	}
	return id, o
}

// add numbers a new object, without making it one that find can find.
func (t *objectTable) add(url []byte, number uint64) (cache.ID, *object) {
	if t.count++; t.count%objectBlock == 0 {
		t.blocks = append(t.blocks, new([objectBlock]object))
	}
	id := cache.ID(t.count)
	o := t.at(id)
	if o.key, o.numbered = number, url == nil; url != nil {
		o.key = t.urls.add(url)
	}
	return id, o
}

func (t *objectTable) grow() {
	old := t.slots
	t.slots, t.shift = make([]uint64, 2*len(old)), t.shift-1
	for _, slot := range old {
		if slot != 0 {
			i := slot >> t.shift
			for t.slots[i] != 0 {
				i = (i + 1) & uint64(len(t.slots)-1)
			}
			t.slots[i] = slot
		}
	}
}

// urlStore holds URLs end to end. A place packs a block's index, an offset and a length.
type urlStore struct {
	blocks [][]byte
	bytes  int64
}

func (s *urlStore) add(url []byte) (place uint64) {
	last := len(s.blocks) - 1
	if last < 0 || len(s.blocks[last])+len(url) > urlBlock {
		s.blocks, last = append(s.blocks, make([]byte, 0, max(urlBlock, len(url)))), last+1
	}
	place = uint64(last)<<40 | uint64(len(s.blocks[last]))<<24 | uint64(len(url))
	s.blocks[last] = append(s.blocks[last], url...)
	s.bytes += int64(len(url))
	return place
}

func (s *urlStore) at(place uint64) []byte {
	return s.blocks[place>>40][uint16(place>>24):][:place&(1<<24-1)]
}

// objectNames is what a finished trace keeps of the table: enough to name an object.
type objectNames struct {
	keys     []uint64
	numbered []bool
	urls     urlStore
}

func (n *objectNames) url(id cache.ID) string {
	switch {
	case id == cache.None:
		return ""
	case n.numbered[id]:
		return strconv.FormatUint(n.keys[id], 10)
	}
	return string(n.urls.at(n.keys[id]))
}
