package traces

import (
	"cmp"
	"errors"

	"github.com/hitpoint-cache/hitpoint/traces/internal/spelling"
)

// webcachesimFormat is "time id size". Further columns are passed over.
var webcachesimFormat = format{"webcachesim", fitWebcachesim, readWebcachesim}

func readWebcachesim(in *input, b *builder) error { return readLines(in, b, parseWebcachesim) }

// fitWebcachesim asks for half of the lines, as any text may have a line of numbers. It gives way
// to csv, as a table with tabs may start with three such cells too.
func fitWebcachesim(in *input) float64 {
	if fit := fitLines(in, parseWebcachesim); fit >= 0.5 {
		return 0.9 * fit
	}
	return 0
}

var errNotWebcachesim = errors.New("the line is not: time, id, size")

func parseWebcachesim(line []byte, r *record) error {
	time, rest := word(line)
	id, rest := word(rest)
	size, rest := word(rest)
	if _, ok := spelling.Plain(time); !ok || isBlank(size) {
		return errNotWebcachesim
	}
	if r.url = id; len(rest) > 0 {
		r.warning = "The columns were read as time, id and size, and the others were not used; --format csv --columns can map them."
	}
	return cmp.Or(r.parseTime(time), r.parseSize(size))
}
