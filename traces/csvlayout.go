package traces

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// titleLines is the number of lines within which a header is looked for.
const titleLines = 30

// layout is how a csv file is arranged.
type layout struct {
	delimiter byte
	// skip is the number of lines, blank ones aside, before the first row.
	skip int
	// headings is nil if there is no header.
	headings []string
	width    int
	columns  columns
	// fit is how sure it is that the file is a table at all.
	fit float64
}

// findLayout looks for a header, and failing that for rows of one width. The error, a
// *ChoiceError, says that the columns are unclear.
func findLayout(in *input) (layout, error) {
	choice, _ := parseColumns(in.options.Columns)
	l, rows := findHeader(in.sample, choice), [][]string(nil)
	if l.headings == nil {
		l, rows = findRows(in.sample)
	}
	first := l.headings
	if first == nil && len(rows) > 0 {
		first = rows[0]
	}
	unclear := func(cause string) (layout, error) {
		return l, &ChoiceError{Cause: cause, Option: "columns", Cells: first}
	}
	shown := quote(strings.Join(first, ", "))

	found, twice := columnsByName(l.headings)
	var missing string
	if l.columns, missing = choice.apply(found, l.headings, l.width); missing != "" {
		return unclear("there is no column " + quote(missing) + " in " + shown)
	}
	for _, f := range twice {
		if !choice.inOrder && choice.places[f] == "" {
			return unclear("two columns are headed " + quote(l.headings[found[f]-1]))
		}
	}
	switch {
	case l.columns[urlField] > 0:
	case l.headings != nil:
		return unclear("no heading in " + shown + " is url, uri, path, key or id")
	case in.options.Columns != "":
		return unclear("it is not said which column of " + shown + " is the url")
	default:
		var clear bool
		if l.columns, clear = columnsByContent(rows); !clear {
			return unclear("the file has no header, and it is unclear what the columns of " + shown + " are")
		}
		l.fit = max(l.fit, 0.95)
	}
	if l.columns[timeField] == 0 {
		l.columns[timeField], l.columns[dateField] = l.columns[dateField], 0
	}
	return l, nil
}

func splitText(line []byte, delimiter byte) (cells []string) {
	split, _ := (&splitter{delimiter: delimiter}).split(line)
	for _, cell := range split[:min(len(split), 1000)] {
		cells = append(cells, string(bytes.TrimSpace(cell)))
	}
	return cells
}

// findHeader takes the line and delimiter that give the most known headings.
func findHeader(sample [][]byte, choice columnChoice) (best layout) {
	bestScore := 0
	for i, line := range sample[:min(len(sample), titleLines)] {
		for _, delimiter := range []byte(",\t;| ") {
			headings := splitText(line, delimiter)
			found, _ := columnsByName(headings)
			score := found.count()
			for f, place := range choice.places {
				if found[f] == 0 && place != "" && strings.Trim(place, "-0123456789") != "" &&
					slices.ContainsFunc(headings, func(h string) bool { return strings.EqualFold(h, place) }) {
					score++
				}
			}
			switch {
			case score <= bestScore, slices.ContainsFunc(headings, isValue):
			case delimiter == ' ' && score < len(headings): // a title
			case len(headings) == 1 && (found[urlField] == 0 && !slices.Contains(choice.places[:], headings[0]) || i > 2):
			default:
				best, bestScore = layout{delimiter: delimiter, skip: i + 1, headings: headings, width: len(headings), fit: 1}, score
			}
		}
	}
	if best.width == 1 {
		best.delimiter = 0
	}
	if bestScore == 1 {
		best.fit = 0.4 // a word alone may be chance
	}
	return best
}

// isValue reports whether a cell is what no heading would be.
func isValue(cell string) bool { return isURL(cell) || isEpoch(cell) || isDate(cell) }

func isURL(cell string) bool {
	scheme, _, absolute := strings.Cut(cell, "://")
	return strings.HasPrefix(cell, "/") && !strings.HasPrefix(cell, "//") && !strings.HasPrefix(cell, "/*") ||
		absolute && schemeEnd([]byte(cell)) == len(scheme)
}

func isNumber(cell string) bool {
	_, ok := spelling.Plain([]byte(cell))
	return ok
}

func isEpoch(cell string) bool {
	n, _ := spelling.Plain([]byte(cell))
	return n.Whole >= 1e8
}

func isDate(cell string) bool {
	_, err := new(spelling.Conventions).Date([]byte(cell))
	return err != spelling.ErrDate
}

// findRows takes the delimiter that gives the most lines the same width. A comma comes last, as it
// may be a decimal mark.
func findRows(sample [][]byte) (best layout, rows [][]string) {
	for _, delimiter := range []byte("\t;|,\x00") {
		byWidth, starts, width := map[int][][]string{}, map[int]int{}, 0
		for i, line := range sample {
			cells := splitText(line, delimiter)
			plain := delimiter != 0 && len(cells) > 1 || len(cells) == 1 && delimiter == 0 && !bytes.ContainsAny(line, " \t")
			if n := len(cells); plain && strings.Join(cells, "") != "" {
				if byWidth[n] = append(byWidth[n], cells); len(byWidth[n]) == 1 {
					starts[n] = i
				}
				if len(byWidth[n]) >= len(byWidth[width]) {
					width = n
				}
			}
		}
		if len(byWidth[width]) > len(rows) && (delimiter != 0 || 2*len(rows) <= len(sample)) {
			rows = byWidth[width]
			best = layout{delimiter: delimiter, skip: starts[width], width: width}
		}
	}
	// Words above numbers or URLs are a header, though none of them is known.
	hasData := func(row []string) bool {
		return slices.ContainsFunc(row, func(cell string) bool { return isValue(cell) || isNumber(cell) })
	}
	if len(rows) > 1 && !hasData(rows[0]) && hasData(rows[1]) {
		best.headings, best.skip = rows[0], best.skip+1
	}
	if 2*len(rows) >= len(sample) && len(rows) > 0 && hasData(rows[len(rows)-1]) {
		best.fit = 0.3
	}
	return best, rows
}

// columnsByContent recognises columns that stand in the order time, client, url, size, delay, type.
func columnsByContent(rows [][]string) (found columns, clear bool) {
	if len(rows) == 0 {
		return found, false
	}
	most := func(column int, is func(string) bool) bool {
		yes, all := 0, 0
		for _, row := range rows {
			if cell := row[column]; !isBlank([]byte(cell)) {
				if all++; is(cell) {
					yes++
				}
			}
		}
		return yes*4 > all*3
	}
	isStatus := func(cell string) bool {
		return slices.Contains(strings.Fields("200 204 206 301 302 304 403 404 500"), cell)
	}
	isFractional := func(cell string) bool {
		mark := strings.LastIndexAny(cell, ".,")
		return isNumber(cell) && mark >= 0 && (len(cell)-mark != 4 || cell[0] == '0' || found[sizeField] > 0)
	}
	last := field(-1)
	for column := range rows[0] {
		var f field
		switch {
		case !most(column, func(string) bool { return true }):
			continue
		case most(column, isURL), len(rows[0]) == 1 && most(column, isNumber):
			f = urlField
		case last < timeField && (most(column, isDate) || most(column, isEpoch)):
			f = timeField
		case last < timeField && most(column, isNumber), most(column, func(cell string) bool { return cell == "GET" || cell == "POST" }):
			return found, false
		case last < urlField:
			f = clientField
		case most(column, isFractional):
			f = delayField
		case most(column, isStatus):
			return found, false
		case most(column, isNumber):
			f = sizeField
		default:
			f = typeField
		}
		if f <= last {
			return found, false
		}
		found[f], last = column+1, f
	}
	// A number before the URL may as well be its size.
	numberedClient := found[clientField] > 0 && most(found[clientField]-1, isNumber)
	return found, found[urlField] > 0 && (!numberedClient || found[sizeField] > 0)
}

// warning tells of columns that were guessed, or that may hold what the trace lacks.
func (l layout) warning() string {
	if l.headings == nil {
		return fmt.Sprintf("There is no header, so the columns were read as %s; --columns changes that.", l.columns.inOrder())
	}
	var unused []string
	for i, heading := range l.headings {
		if heading != "" && !slices.Contains(l.columns[:], i+1) {
			unused = append(unused, heading)
		}
	}
	if unused == nil || !slices.Contains(l.columns[:typeField], 0) {
		return ""
	}
	return fmt.Sprintf("The columns %s were not used; --columns can map them.", quote(strings.Join(unused, ", ")))
}
