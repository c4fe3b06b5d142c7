package traces

import "bytes"

// splitter splits rows into cells. encoding/csv cannot serve: it has no limit on a line's length,
// allocates for each row, and does not allow spaces around a quoted cell.
type splitter struct {
	// delimiter is 0 for a file of one column. Spaces count as one however many they are.
	delimiter byte
	cells     [][]byte
	unquoted  []byte
}

// split returns a row's cells, trimmed unless they are quoted. They are valid until the next call.
// open says that the row ends inside a quoted cell, which goes on in the next line.
func (s *splitter) split(row []byte) (cells [][]byte, open bool) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for more := true; more; {
		for len(row) > 0 && row[0] == ' ' {
			row = row[1:]
		}
		var cell []byte
		quoted := len(row) > 0 && row[0] == '"'
		if quoted {
			var rest []byte
			if cell, rest, open = s.unquote(row[1:]); open {
				return s.cells, true
			}
			// Text after the closing quote shows that the quotes were a part of the cell.
			if after, _, _ := s.cut(rest); len(bytes.TrimSpace(after)) == 0 {
				_, row, more = s.cut(rest)
			} else {
				quoted = false
			}
		}
		if !quoted {
			cell, row, more = s.cut(row)
			cell = bytes.TrimSpace(cell)
		}
		s.cells = append(s.cells, cell)
	}
	return s.cells, false
}

func (s *splitter) cut(row []byte) (cell, rest []byte, more bool) {
	if i := bytes.IndexByte(row, s.delimiter); i >= 0 && s.delimiter != 0 {
		return row[:i], row[i+1:], true
	}
	return row, nil, false
}

func (s *splitter) unquote(row []byte) (cell, rest []byte, open bool) {
	start := len(s.unquoted)
	for {
		end := bytes.IndexByte(row, '"')
		if end < 0 {
			return nil, nil, true
		}
		s.unquoted = append(s.unquoted, row[:end]...)
		if row = row[end+1:]; len(row) == 0 || row[0] != '"' {
			return s.unquoted[start:], row, false
		}
		s.unquoted, row = append(s.unquoted, '"'), row[1:]
	}
}

// filled returns the cells without the empty ones at the end.
func filled(cells [][]byte) [][]byte {
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isFormula reports whether a spreadsheet would run a cell, once apostrophes in front are gone.
func isFormula[Text string | []byte](cell Text) bool {
	for i := range len(cell) {
		if c := cell[i]; c != '\'' {
			return c == '=' || c == '+' || c == '-' || c == '@' || c == '\t' || c == '\r'
		}
	}
	return false
}

// TextCell returns text as a CSV cell that a spreadsheet shows and does not run: what looks like a
// formula gains an apostrophe, which the csv reader takes off again. It does not add quotes.
func TextCell(text string) string {
	if isFormula(text) {
		return "'" + text
	}
	return text
}

func cellText(cell []byte) []byte {
	if len(cell) > 0 && cell[0] == '\'' && isFormula(cell) {
		return cell[1:]
	}
	return cell
}
