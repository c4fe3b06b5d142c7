package main

import (
	"encoding/binary"
	"errors"
	"os"
	"slices"
)

const (
	wasmHeader       = 8
	dataSection      = 11
	dataCountSection = 12
	// longestGap is the most zeros that are written out to join two data segments.
	longestGap = 4096
)

var errWasm = errors.New("the WebAssembly module is not laid out as Go's linker lays it out")

// joinSegments rewrites a WebAssembly file with few, long data segments. Go's linker starts a new
// one after each run of zeros. gzip does well on the zeros and badly on the segments' addresses.
func joinSegments(path string) error {
	module, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	out := slices.Clone(module[:wasmHeader])
	for r := (wasmReader{rest: module[wasmHeader:]}); len(r.rest) > 0; {
		id := r.bytes(1)[0]
		body := r.bytes(r.number())
		if id == dataSection {
			body = joinData(body)
		}
		if r.bad || body == nil || id == dataCountSection {
			return errWasm
		}
		out = append(binary.AppendUvarint(append(out, id), uint64(len(body))), body...)
	}
	// The linker marks its output as executable, which a package would carry along.
	return errors.Join(os.WriteFile(path, out, 0o644), os.Chmod(path, 0o644))
}

// joinData returns nil unless the segments are at constant addresses, and apart.
func joinData(section []byte) []byte {
	type segment struct {
		address int
		// header is the segment's kind, and the expression that gives its address.
		header, data []byte
	}
	r := wasmReader{rest: section}
	var pieces, segments []segment
	for range r.number() {
		start := r.rest
		kind, address, end := string(r.bytes(2)), r.number(), r.bytes(1)[0]
		header := start[:len(start)-len(r.rest)]
		pieces = append(pieces, segment{address, header, slices.Clip(r.bytes(r.number()))})
		if r.bad || kind != "\x00\x41" || end != 0x0b {
			return nil
		}
	}
	slices.SortFunc(pieces, func(a, b segment) int { return a.address - b.address })
	end := -longestGap - 1
	for _, piece := range pieces {
		switch gap := piece.address - end; {
		case gap < 0:
			return nil
		case gap > longestGap:
			segments = append(segments, piece)
		default:
			last := &segments[len(segments)-1]
			last.data = append(append(last.data, make([]byte, gap)...), piece.data...)
		}
		end = piece.address + len(piece.data)
	}
	out := binary.AppendUvarint(nil, uint64(len(segments)))
	for _, s := range segments {
		out = append(binary.AppendUvarint(append(out, s.header...), uint64(len(s.data))), s.data...)
	}
	return out
}

// wasmReader gives zeros once it has gone bad.
type wasmReader struct {
	rest []byte
	bad  bool
}

func (r *wasmReader) bytes(n int) (taken []byte) {
	if n < 0 || n > len(r.rest) {
		r.rest, r.bad = nil, true
		return make([]byte, 2)
	}
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

func (r *wasmReader) number() int {
	n, length := binary.Uvarint(r.rest)
	r.bad = r.bad || length <= 0
	r.bytes(max(1, length))
	return int(n)
}
