package traces

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// rowParser turns a csv file's rows into records, and learns how the file spells its values.
type rowParser struct {
	layout
	conventions spelling.Conventions
	// timeUnit is 0 until the first time that is a number. digitDates says that those are yyyymmdd.
	timeUnit, delayUnit spelling.Unit
	digitDates          bool
	joined              []byte
}

func newRowParser(l layout, options *Options) *rowParser {
	p := &rowParser{layout: l, conventions: options.conventions(), digitDates: options.TimeUnit == "date"}
	unitOf := func(f field) (unit spelling.Unit) {
		if l.headings != nil && l.columns[f] > 0 {
			_, unit = plainName(l.headings[l.columns[f]-1])
		}
		return unit
	}
	p.timeUnit = cmp.Or(unitNames[options.TimeUnit], unitOf(timeField))
	p.delayUnit = cmp.Or(unitNames[options.DelayUnit], unitOf(delayField), spelling.Seconds)
	return p
}

func (p *rowParser) cell(cells [][]byte, f field) []byte {
	switch column := p.columns[f]; {
	case column == 0 || column > len(cells):
		return nil
	case f == urlField || f == clientField:
		return cells[column-1]
	default:
		return bytes.TrimSpace(cells[column-1])
	}
}

// isHeader reports whether a row repeats the header, as where files were joined.
func (p *rowParser) isHeader(cells [][]byte) bool {
	if p.headings == nil || p.width == 1 {
		return false
	}
	for i, cell := range cells {
		if i >= len(p.headings) || len(cell) != len(p.headings[i]) || !strings.EqualFold(string(cell), p.headings[i]) {
			return false
		}
	}
	return true
}

// parse reads every value of a row, even after an error, as each may show a convention.
func (p *rowParser) parse(cells [][]byte, r *record) error {
	if len(cells) > p.width {
		return fmt.Errorf("the row has %d cells, not %d; a cell that holds %q needs quotes", len(cells), p.width, p.delimiter)
	}
	*r = record{
		url: cellText(p.cell(cells, urlField)), client: cellText(p.cell(cells, clientField)),
		method: p.cell(cells, methodField), mime: p.cell(cells, typeField),
	}
	if bytes.IndexByte(r.url, '\n') >= 0 {
		return errors.New("the URL runs over several lines; is a quote not closed?")
	}
	var timeErr, statusErr error
	if p.columns[timeField] > 0 {
		r.time, timeErr = p.time(p.cell(cells, dateField), p.cell(cells, timeField))
		r.hasTime = true
	}
	if status := p.cell(cells, statusField); !isBlank(status) {
		statusErr = r.parseStatus(status)
	}
	delayErr := r.parseDelayIn(&p.conventions, p.cell(cells, delayField), p.delayUnit)
	sizeErr := r.parseSizeIn(&p.conventions, p.cell(cells, sizeField))
	return cmp.Or(timeErr, sizeErr, delayErr, statusErr)
}

func (p *rowParser) time(date, cell []byte) (int64, error) {
	// With a column of days beside it, a cell that has only a time of day is joined to its day.
	if colon := bytes.IndexByte(cell, ':'); len(date) > 0 && colon > 0 && colon <= 2 {
		p.joined = append(append(append(p.joined[:0], date...), ' '), cell...)
		cell = p.joined
	}
	n, err := p.conventions.Number(cell)
	if err == spelling.ErrNumber || p.digitDates {
		time, err := p.conventions.Date(cell)
		if err != nil {
			return 0, badField("time", cell, err)
		}
		return time, nil
	} else if err != nil {
		return 0, badField("time", cell, err)
	}
	if p.timeUnit == 0 {
		if err := p.findTimeUnit(cell, n); err != nil {
			return 0, err
		}
		return p.time(nil, cell)
	}
	if p.timeUnit == spelling.Days {
		n.Whole -= 25569 // spreadsheets count from 30 December 1899
	}
	time, ok := n.Micros(p.timeUnit)
	if !ok {
		return 0, fmt.Errorf("the time %s is after the year 9999; --time-unit says what it counts", quote(cell))
	}
	if p.timeUnit == spelling.Days {
		time = (time + 500) / 1000 * 1000 // they keep milliseconds
	}
	return time, nil
}

// findTimeUnit goes by the first time that is a number.
func (p *rowParser) findTimeUnit(cell []byte, n spelling.Number) error {
	unclear := func(other, choice string) error {
		return &ChoiceError{Cause: "the time " + quote(cell) + " may count seconds or " + other, Option: "time-unit", Choices: []string{"s", choice}}
	}
	recentDate := isDate(string(cell)) && (bytes.HasPrefix(cell, []byte("199")) || bytes.HasPrefix(cell, []byte("20")))
	switch {
	case recentDate && len(cell) == len("yyyymmddhhmmss"):
		p.digitDates = true
	case recentDate && len(cell) == len("yyyymmdd"):
		return unclear("be a date", "date")
	case n.Whole >= 32874 && n.Whole < 54789: // 1990 to 2049
		return unclear("a spreadsheet's days", "days")
	}
	p.timeUnit = n.EpochUnit()
	return nil
}

// decide settles what a row left undecided and no other row has shown, if only one reading is usual.
func (p *rowParser) decide(cells [][]byte, undecided error) error {
	if errors.Is(undecided, spelling.ErrOrder) {
		if day := cmp.Or(string(p.cell(cells, dateField)), string(p.cell(cells, timeField))); strings.Count(day[:min(6, len(day))], ".") == 2 {
			p.conventions.Order = spelling.DayFirst
			return nil
		}
		return askAbout(undecided)
	}
	for _, f := range []field{sizeField, timeField, delayField} {
		cell := p.cell(cells, f)
		if _, err := p.conventions.Number(cell); err != spelling.ErrDecimal {
			continue
		}
		switch mark := cell[len(cell)-4]; {
		case f == sizeField && (!bytes.HasSuffix(cell, []byte(".000")) || p.delimiter == ';'): // bytes are whole
			p.conventions.Decimal = spelling.OtherMark(mark)
			return nil
		case f != sizeField && mark == '.' && p.delimiter != ';':
			p.conventions.Decimal = mark
			return nil
		}
	}
	return askAbout(undecided)
}
