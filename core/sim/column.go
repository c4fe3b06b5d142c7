package sim

import "slices"

const (
	blockBits = 14
	blockSize = 1 << blockBits
	// A full block with at most this many runs of equal values keeps only the runs.
	mostRuns = blockSize / 4
)

// Column is one field of every request. It grows in blocks, so that a long trace is never
// copied. A block that holds only zeros takes no memory, and one whose values repeat, as the
// seconds of a busy log do, takes little. The zero Column is empty.
type Column[T comparable] struct {
	blocks []block[T]
	length int
	// spare is the zeroed array of a block that was packed, for the next block to take.
	spare *[blockSize]T
}

// block has either its values or their runs, or neither if they are all zero.
type block[T comparable] struct {
	values *[blockSize]T
	runs   *runs[T]
}

// Len is the number of values.
func (c *Column[T]) Len() int { return c.length }

// At returns a value. Past the end it returns zero, so that a column may be left out.
func (c *Column[T]) At(i int) (value T) {
	if b := i >> blockBits; b < len(c.blocks) {
		if values := c.blocks[b].values; values != nil {
			return values[i&(blockSize-1)]
		}
		return c.blocks[b].runs.at(i & (blockSize - 1))
	}
	return value
}

// span returns the values from an index on, as many as fit in scratch, which must not reach
// past the block. It fills scratch only if it has to.
func (c *Column[T]) span(i int, scratch []T) []T {
	var b block[T]
	if i>>blockBits < len(c.blocks) {
		b = c.blocks[i>>blockBits]
	}
	switch first := i & (blockSize - 1); {
	case b.values != nil:
		return b.values[first:][:len(scratch)]
	case b.runs != nil:
		b.runs.expand(first, scratch)
	default:
		clear(scratch)
	}
	return scratch
}

// writable returns the values of a block, giving it an array if it has none.
func (c *Column[T]) writable(index int) *[blockSize]T {
	b := &c.blocks[index]
	if b.values == nil {
		if b.values, c.spare = c.spare, nil; b.values == nil {
			b.values = new([blockSize]T)
		}
		if b.runs != nil {
			b.runs.expand(0, b.values[:])
			b.runs = nil
		}
	}
	return b.values
}

// Set replaces the value at an index below Len.
func (c *Column[T]) Set(i int, value T) {
	if values := c.blocks[i>>blockBits].values; values != nil {
		values[i&(blockSize-1)] = value
	} else if value != c.At(i) {
		c.writable(i >> blockBits)[i&(blockSize-1)] = value
	}
}

// Append adds a value at the end.
func (c *Column[T]) Append(value T) {
	if c.length&(blockSize-1) == 0 {
		c.addBlock()
	}
	c.Set(c.length, value)
	c.length++
}

// Extend adds many values at the end, faster than Append.
func (c *Column[T]) Extend(values []T) {
	var zero T
	for len(values) > 0 {
		at := c.length & (blockSize - 1)
		if at == 0 {
			c.addBlock()
		}
		part, last := values[:min(len(values), blockSize-at)], len(c.blocks)-1
		if c.blocks[last].values != nil || slices.ContainsFunc(part, func(value T) bool { return value != zero }) {
			copy(c.writable(last)[at:], part)
		}
		c.length, values = c.length+len(part), values[len(part):]
	}
}

// addBlock starts a block, after packing the full one if that pays.
func (c *Column[T]) addBlock() {
	if last := len(c.blocks) - 1; last >= 0 && c.blocks[last].values != nil {
		full := c.blocks[last].values
		if packed := findRuns(full); packed != nil {
			clear(full[:])
			c.blocks[last], c.spare = block[T]{runs: packed}, full
		}
	}
	c.blocks = append(c.blocks, block[T]{})
}

// Truncate keeps the first n values.
func (c *Column[T]) Truncate(n int) {
	if n >= c.length {
		return
	}
	kept := (n + blockSize - 1) >> blockBits
	clear(c.blocks[kept:])
	c.blocks, c.length = c.blocks[:kept], n
	if used := n & (blockSize - 1); used > 0 && c.blocks[kept-1] != (block[T]{}) {
		clear(c.writable(kept - 1)[used:])
	}
}
