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
	var ids [batchSize]cache.ID
	objects, n, le := b.objects, len(records)/oracleSize, binary.LittleEndian
	for i := range n {
		ids[i] = objects.guess(objects.hashNumber(le.Uint64(records[i*oracleSize+4:])))
	}
	var warmth uint64
	for _, id := range ids[:n] {
		o := objects.at(id)
		warmth += o.key + uint64(o.votes)
	}
	b.warmth = warmth

	kept := 0
	for _, id := range ids[:n] {
		record := (*[oracleSize]byte)(records)
		records = records[oracleSize:]
		time, number, size := int64(le.Uint32(record[:]))*cache.Second, le.Uint64(record[4:]), int64(le.Uint32(record[12:]))
		if !b.options.inRange(time) {
			b.skip(OutOfRange)
			continue
		}
		o := objects.at(id)
		if o.key != number || !o.numbered {
			id, o = objects.find(objects.hashNumber(number), nil, number)
		}
		if size == o.size && size != 0 {
			o.votes++
		} else {
			b.vote(id, o, size)
		}
		b.ready.objects[kept], b.ready.times[kept], b.ready.sizes[kept] = id, time, size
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
