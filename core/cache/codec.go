package cache

import (
	"errors"
	"math"
	"math/bits"
)

// ErrDamaged reports saved state that cannot be read.
var ErrDamaged = errors.New("the saved state is damaged")

// Codec either writes or reads saved state, so that one method describes both directions.
// After the first fault in reading, every value reads as zero.
type Codec struct {
	data    []byte
	reading bool
	damaged bool
}

// Encode returns the bytes of whatever state passes through its codec.
func Encode(state func(*Codec)) []byte {
	c := &Codec{}
	state(c)
	return c.data
}

// Decode restores state from the bytes that Encode gave.
func Decode(data []byte, state func(*Codec)) error {
	c := &Codec{data: data, reading: true}
	state(c)
	if c.damaged || len(c.data) > 0 {
		return ErrDamaged
	}
	return nil
}

// Reading reports whether the codec restores state.
func (c *Codec) Reading() bool { return c.reading }

// Require marks the state as damaged unless ok, and reports whether it is still whole.
func (c *Codec) Require(ok bool) bool {
	if !ok && c.reading {
		c.damaged, c.data = true, nil
	}
	return !c.damaged
}

// varint passes seven bits a byte, lowest first. encoding/binary has the same format, but would
// bring reflection into the worker's core.
func (c *Codec) varint(v *uint64) {
	if !c.reading {
		rest := *v
		for ; rest >= 0x80; rest >>= 7 {
			c.data = append(c.data, byte(rest)|0x80)
		}
		c.data = append(c.data, byte(rest))
		return
	}
	*v = 0
	for shift := 0; c.Require(len(c.data) > 0 && shift < 64); shift += 7 {
		b := c.data[0]
		c.data = c.data[1:]
		*v |= uint64(b&0x7f) << shift
		if b < 0x80 {
			return
		}
	}
	*v = 0
}

// Integer is any type that Int can pass.
type Integer interface {
	~int | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Int passes an integer.
func Int[T Integer](c *Codec, v *T) {
	zigzag := uint64(int64(*v)<<1 ^ int64(*v)>>63)
	c.varint(&zigzag)
	if c.reading {
		*v = T(int64(zigzag>>1) ^ -int64(zigzag&1))
	}
}

// Each passes several integers of one type.
func Each[T Integer](c *Codec, fields ...*T) {
	for _, field := range fields {
		Int(c, field)
	}
}

// Float passes a number, bit for bit.
func (c *Codec) Float(v *float64) {
	// Reversed so that round numbers, whose low bits are zero, stay short.
	reversed := bits.Reverse64(math.Float64bits(*v))
	c.varint(&reversed)
	if c.reading {
		*v = math.Float64frombits(bits.Reverse64(reversed))
	}
}

// Floats passes each number of a slice whose length both sides know.
func (c *Codec) Floats(v []float64) {
	for i := range v {
		c.Float(&v[i])
	}
}

// Bool passes a flag.
func (c *Codec) Bool(v *bool) {
	var bit uint64
	if *v {
		bit = 1
	}
	c.varint(&bit)
	if c.reading {
		*v = bit == 1
	}
}

// Bytes passes a run of bytes.
func (c *Codec) Bytes(v *[]byte) {
	n := c.length(len(*v))
	if c.reading {
		*v, c.data = append([]byte(nil), c.data[:n]...), c.data[n:]
	} else {
		c.data = append(c.data, *v...)
	}
}

// String passes a text.
func (c *Codec) String(v *string) {
	text := []byte(*v)
	c.Bytes(&text)
	if c.reading {
		*v = string(text)
	}
}

// Slice passes a slice's length, then each element. An element must take at least one byte.
func Slice[T any](c *Codec, v *[]T, element func(*T)) {
	n := c.length(len(*v))
	if c.reading {
		*v = make([]T, n)
	}
	for i := range *v {
		element(&(*v)[i])
	}
}

// Ints passes a slice of integers.
func Ints[T Integer](c *Codec, v *[]T) { Slice(c, v, func(n *T) { Int(c, n) }) }

// length refuses more elements than there are bytes left, so that damage cannot exhaust memory.
func (c *Codec) length(n int) int {
	Int(c, &n)
	if !c.Require(n >= 0 && n <= len(c.data)) {
		return 0
	}
	return n
}
