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
	client := b.client(nil)
	for b.err == nil {
		records, err := in.Peek(batchSize * oracleSize)
		in.Discard(len(records))
		for ; len(records) >= oracleSize; records = records[oracleSize:] {
			time, number := int64(binary.LittleEndian.Uint32(records))*cache.Second, binary.LittleEndian.Uint64(records[4:])
			if !b.options.inRange(time) {
				b.skip(OutOfRange)
				continue
			}
			size := int64(binary.LittleEndian.Uint32(records[12:]))
			b.push(pending{hash: b.objects.hashNumber(number), number: number, time: time, size: size, client: client})
		}
		switch {
		case err == io.EOF && len(records) > 0:
			return fmt.Errorf("the file is cut off: its last record has %d of %d bytes", len(records), oracleSize)
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		}
	}
	return nil
}
