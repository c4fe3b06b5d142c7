package traces

import (
	"bytes"
	"errors"

	"github.com/hitpoint-cache/hitpoint/traces/internal/jsonscan"
	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
)

// formats lists the readers. Where two fit a file equally well, the earlier one reads it.
// Several may share a name.
func formats() []format {
	return []format{
		recordingFormat,
		oracleFormat,
		harFormat,
		w3cFormat,
		lineFormat("clf", newCLFParser),
		lineFormat("epa", newEPAParser),
		lineFormat("bu", newBUParser),
		lineFormat("squid", newSquidParser),
		jsonlFormat,
		webcachesimFormat,
		csvFormat,
	}
}

// formatNames repeats the names, so that a program that only offers or checks options, as the
// page does before a file is chosen, links no reader. A test holds the two lists equal.
const formatNames = "bu clf csv epa har jsonl oracle-general squid w3c webcachesim"

// format reads one kind of file.
type format struct {
	name string
	// fit says, from 0 to 1, how well the start of a file fits the format. It reads nothing.
	fit func(in *input) float64
	// read gives each record to the builder's add or reject. An error ends the whole reading.
	read func(in *input, b *builder) error
}

func findFormat(in *input) (*format, error) {
	var best *format
	bestFit := 0.0
	for _, f := range formats() {
		if in.options.Format != "" && in.options.Format != f.name {
			continue
		}
		// Of the readers with the name that the user gave, the last is the general one.
		if fit := f.fit(in); fit > bestFit || bestFit == 0 && in.options.Format != "" {
			best, bestFit = &f, fit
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
	return &ChoiceError{Cause: "the file is in no known trace format: it starts " + quote(in.sample[0]), Option: "format", Choices: Choices("format")}
}
