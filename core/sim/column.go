package sim

import "slices"

const (
	blockBits = 14
	blockSize = 1 << blockBits
)

// Column is one field of every request. It grows in blocks, so that a long trace is never
// copied, and a block that holds only zeros takes no memory. The zero Column is empty.
type Column[T comparable] struct {
	blocks []*[blockSize]T
	length int
}

// Len is the number of values.
func (c *Column[T]) Len() int { return c.length }

// At returns a value. Past the end it returns zero, so that a column may be left out.
func (c *Column[T]) At(i int) (value T) {
	if b := i >> blockBits; b < len(c.blocks) && c.blocks[b] != nil {
		return c.blocks[b][i&(blockSize-1)]
	}
	return value
}

// span returns the values from an index to the end of its block, or nil if they are all zero.
func (c *Column[T]) span(i int) []T {
	if b := i >> blockBits; b < len(c.blocks) && c.blocks[b] != nil {
		return c.blocks[b][i&(blockSize-1):]
	}
	return nil
}

// Set replaces the value at an index below Len.
func (c *Column[T]) Set(i int, value T) {
	block := &c.blocks[i>>blockBits]
	if *block == nil {
		var zero T
		if value == zero {
			return
		}
		*block = new([blockSize]T)
	}
	(*block)[i&(blockSize-1)] = value
}

// Append adds a value at the end.
func (c *Column[T]) Append(value T) {
	if c.length&(blockSize-1) == 0 {
		c.blocks = append(c.blocks, nil)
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
			c.blocks = append(c.blocks, nil)
		}
		part, block := values[:min(len(values), blockSize-at)], &c.blocks[len(c.blocks)-1]
		if *block == nil && slices.ContainsFunc(part, func(value T) bool { return value != zero }) {
			*block = new([blockSize]T)
		}
		if *block != nil {
			copy((*block)[at:], part)
		}
		c.length, values = c.length+len(part), values[len(part):]
	}
}

// Truncate keeps the first n values.
func (c *Column[T]) Truncate(n int) {
	if n >= c.length {
		return
	}
	kept := (n + blockSize - 1) >> blockBits
	clear(c.blocks[kept:])
	c.blocks, c.length = c.blocks[:kept], n
	if used := n & (blockSize - 1); used > 0 && c.blocks[kept-1] != nil {
		clear(c.blocks[kept-1][used:])
	}
}
