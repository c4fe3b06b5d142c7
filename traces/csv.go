package traces

import (
	"bytes"
	"errors"

	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
)

// maxHeld is the number of bytes of rows that may wait for a later row to settle how they are read.
const maxHeld = 32 << 20

var csvFormat = format{"csv", fitCSV, readCSV}

func fitCSV(in *input) float64 {
	if len(in.sample) == 0 || in.sample[0][0] == '{' || bytes.IndexByte(in.sample[0], 0) >= 0 {
		return 0
	}
	l, _ := findLayout(in)
	if in.options.Columns != "" {
		return max(l.fit, 0.95)
	}
	return l.fit
}

// csvReader reads rows in order. When one has a value with two readings, such as 03/04/2024, it
// holds that row and those after it until one of them shows which reading is meant.
type csvReader struct {
	in *input
	b  *builder
	*rowParser
	splitter  splitter
	record    record
	held      []heldRow
	heldBytes int
}

type heldRow struct {
	line int
	text []byte
}

func readCSV(in *input, b *builder) error {
	l, err := findLayout(in)
	if len(in.sample) == 0 {
		in.Next()
		return in.Err()
	} else if err != nil && l.fit < 1 && in.options.Format == "" {
		return notTraceError{err}
	} else if err != nil {
		return err
	}
	if warning := l.warning(); warning != "" && in.options.Columns == "" {
		b.report.warn(warning)
	}
	for range l.skip {
		in.Next()
	}
	c := &csvReader{in: in, b: b, rowParser: newRowParser(l, in.options), splitter: splitter{delimiter: l.delimiter}}
	for b.err == nil {
		row, ok := in.Next()
		if !ok {
			break
		}
		if err := c.readRow(row); err != nil {
			return err
		}
	}
	if in.Err() != nil {
		return in.Err()
	}
	return c.release(true)
}

func (c *csvReader) readRow(row []byte) (err error) {
	line := c.in.Line
	cells, open := c.splitter.split(row)
	if open {
		if row, err = c.readQuoted(row); err != nil {
			return err
		}
		cells, _ = c.splitter.split(row)
	}
	if cells = filled(cells); len(cells) == 0 || c.isHeader(cells) || row[0] == '#' && len(cells) == 1 && c.width > 1 {
		return nil
	}
	known := c.conventions
	err = c.parse(cells, &c.record)
	if len(c.held) == 0 && !isUndecided(err) {
		return c.deliver(err)
	}
	c.held, c.heldBytes = append(c.held, heldRow{line, bytes.Clone(row)}), c.heldBytes+len(row)+32
	if c.conventions != known || c.heldBytes > maxHeld {
		return c.release(c.heldBytes > maxHeld)
	}
	return nil
}

// readQuoted adds lines to a row until its quotes are closed.
func (c *csvReader) readQuoted(start []byte) ([]byte, error) {
	row, first := bytes.Clone(start), c.in.Line
	for open := true; open; {
		line, ok := c.in.Next()
		if c.in.Err() != nil {
			return nil, c.in.Err()
		}
		if !ok || len(row)+len(line) > text.MaxLine {
			c.in.Line = first
			return nil, errors.New("a quote opens here and is not closed")
		}
		row = append(append(row, '\n'), line...)
		_, open = c.splitter.split(append([]byte{'"'}, line...))
	}
	return row, nil
}

func (c *csvReader) deliver(err error) error {
	c.b.take(c.in, &c.record, err)
	return c.b.err
}

// release delivers the held rows that can now be read or, if there is no more to learn, all of them.
func (c *csvReader) release(all bool) error {
	resume := c.in.Line
	for len(c.held) > 0 {
		row := c.held[0]
		c.in.Line = row.line
		cells, _ := c.splitter.split(row.text)
		err := c.parse(filled(cells), &c.record)
		if !isUndecided(err) {
			c.held, c.heldBytes = c.held[1:], c.heldBytes-len(row.text)-32
			err = c.deliver(err)
		} else if all {
			err = c.decide(cells, err)
		} else {
			break
		}
		if err != nil {
			return err
		}
	}
	c.in.Line = resume
	return nil
}
