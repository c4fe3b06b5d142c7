package traces

import (
	"bytes"
	"errors"
	"slices"

	"github.com/hitpoint-cache/hitpoint/traces/internal/jsonscan"
	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
)

// formats lists the readers. Where two fit a file equally well, the earlier one reads it.
// Several may share a name.
var formats = []format{
	recordingFormat,
	oracleFormat,
	harFormat,
	w3cFormat,
	clfFormat,
	epaFormat,
	buFormat,
	squidFormat,
	jsonlFormat,
	webcachesimFormat,
	csvFormat,
}

// format reads one kind of file.
type format struct {
	name string
	// fit says, from 0 to 1, how well the start of a file fits the format. It reads nothing.
	fit func(in *input) float64
	// read gives each record to the builder's add or reject. An error ends the whole reading.
	read func(in *input, b *builder) error
}

func formatNames() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func findFormat(in *input) (*format, error) {
	var best *format
	bestFit := 0.0
	for i, f := range formats {
		if in.options.Format != "" && in.options.Format != f.name {
			continue
		}
		// Of the readers with the name that the user gave, the last is the general one.
		if fit := f.fit(in); fit > bestFit || bestFit == 0 && in.options.Format != "" {
			best, bestFit = &formats[i], fit
		}
		if bestFit == 1 {
			break
		}
	}
	if best == nil {
		return nil, notTraceError{whyUnknown(in)}
	}
	return best, nil
}

func whyUnknown(in *input) error {
	var json jsonscan.Scanner
	json.Reset(in.head)
	nested := json.At('{') || json.At('[')
	switch json.Skip(); {
	case json.Err() == jsonscan.ErrDeep:
		return jsonscan.ErrDeep
	case !in.whole && len(in.head) > text.MaxLine && len(in.sample) < 8:
		in.Line = 1 + bytes.Count(in.head, []byte("\n"))
		return text.ErrLongLine
	case nested && json.Err() == jsonscan.ErrCutOff && in.whole:
		return jsonscan.ErrCutOff
	case nested && (json.Err() == nil || json.Err() == jsonscan.ErrCutOff):
		return errOtherJSON
	case len(in.sample) == 0 && bytes.IndexByte(in.head, 0) < 0:
		return errors.New("the file starts with nothing but blank lines")
	case bytes.IndexByte(in.head, 0) >= 0:
		return errors.New("the file is binary, and not an oracle-general trace")
	}
	return &ChoiceError{Cause: "the file is in no known trace format: it starts " + quote(in.sample[0]), Option: "format", Choices: formatNames()}
}
