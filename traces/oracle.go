package traces

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// An oracle-general record, libCacheSim's format, is 24 little-endian bytes: the time in seconds
// (u32), the object (u64), its size (u32) and the position of its next request (i64, or -1).
const (
	oracleName = "oracle-general"
	oracleSize = 24
)

var oracleFormat = format{oracleName, fitOracle, readOracle}

func fitOracle(in *input) float64 {
	if in.binary {
		return 1
	}
	return 0
}

// isOracle goes by the last field, which in text and in other binary files is seldom a position.
func isOracle(head []byte) bool {
	sized := false
	for head = head[:min(len(head), 4096)]; len(head) >= oracleSize; head = head[oracleSize:] {
		next := int64(binary.LittleEndian.Uint64(head[16:]))
		if next < -2 || next > 1<<40 && next != math.MaxInt64 {
			return false
		}
		sized = sized || binary.LittleEndian.Uint32(head[12:]) > 0 || next == -1
	}
	return sized
}

func readOracle(in *input, b *builder) error {
	b.noteTime(true)
	b.flush()
	defer b.objects.settleTallies()
	client := b.client(nil)
	for b.err == nil {
		records, err := in.Peek(batchSize * oracleSize)
		in.Discard(len(records))
		b.addOracleRecords(records, client)
		switch odd := len(records) % oracleSize; {
		case err == io.EOF && odd > 0:
			return fmt.Errorf("the file is cut off: its last record has %d of %d bytes", odd, oracleSize)
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		}
	}
	return nil
}

// addOracleRecords does the work of add and flush for up to a batch of records, straight from
// the file's bytes, as research traces in this format are the longest of all.
func (b *builder) addOracleRecords(records []byte, client uint32) {
	objects, le := b.objects, binary.LittleEndian
	records = records[:len(records)-len(records)%oracleSize]
	b.warmOracleRecords(records)

	kept := 0
	for ; len(records) >= oracleSize; records = records[oracleSize:] {
		record := (*[oracleSize]byte)(records)
		time, number, size := int64(le.Uint32(record[:]))*cache.Second, le.Uint64(record[4:]), le.Uint32(record[12:])
		if !b.options.inRange(time) {
			b.skip(OutOfRange)
			continue
		}
		var id cache.ID
		if small := objects.small; number < uint64(len(small)) && small[number].size == size && size != 0 {
			small[number].votes++
			id = small[number].id
		} else {
			id = b.voteByNumber(number, size)
		}
		b.ready.objects[kept], b.ready.times[kept], b.ready.sizes[kept] = id, time, int64(size)
		kept++
	}
	b.commit(kept)
	// Files in other formats may have come before.
	for t, i := b.trace, b.trace.Len()-kept; (client != 0 || b.delayed) && i < t.Len(); i++ {
		if setLast(&t.Client, i+1, client); b.delayed {
			setLast(&t.Delay, i+1, notDownloaded)
		}
	}
}

// warmOracleRecords is warm for a batch of records.
func (b *builder) warmOracleRecords(records []byte) {
	var ids [batchSize]cache.ID
	objects, hashed, sum := b.objects, 0, uint64(0)
	for small := objects.small; len(records) >= oracleSize; records = records[oracleSize:] {
		if number := binary.LittleEndian.Uint64(records[4:]); number < uint64(len(small)) {
			sum += uint64(small[number].id + cache.ID(small[number].votes))
		} else {
			ids[hashed] = objects.guess(objects.hashNumber(number))
			hashed++
		}
	}
	for _, id := range ids[:hashed] {
		o := objects.at(id)
		sum += o.key + uint64(o.votes)
	}
	b.warmth = sum
}

// voteByNumber finds or adds a numbered object, and counts a record's word for its size.
func (b *builder) voteByNumber(number uint64, size uint32) cache.ID {
	objects := b.objects
	if number >= smallNumbers {
		id, o := objects.find(objects.hashNumber(number), nil, number)
		b.vote(id, o, int64(size))
		return id
	}
	t := cache.At(&objects.small, cache.ID(number))
	if t.id == cache.None {
		t.id, _ = objects.add(nil, number)
	}
	o := objects.at(t.id)
	b.vote(t.id, o, int64(size))
	t.size = uint32(o.size)
	return t.id
}

// Objects numbered below smallNumbers are looked up by position, as many traces count theirs from 0.
const smallNumbers = 1 << 21

// tally has all that a record needs of such an object, so that it waits for memory once and not twice.
type tally struct {
	id cache.ID
	// size is the object's first, and votes the records that agree and that the object has yet to hear of.
	size, votes uint32
}

func (t *objectTable) settleTallies() {
	for number, tally := range t.small {
		t.at(tally.id).votes += tally.votes
		t.small[number].votes = 0
	}
}
