// Package traces reads request logs into traces that package sim replays, and writes them.
//
// A file goes through shared layers: it is unpacked, decoded to lines of UTF-8, and given to the
// format that its content suggests. A format only turns lines into records. The builder filters
// those, numbers their objects, and settles sizes, delays and order.
package traces

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces/internal/text"
	"github.com/hitpoint-cache/hitpoint/traces/internal/unpack"
)

// Read merges the sources into one trace, in order of time. It fails with a *ChoiceError where an
// option would settle an unclear file, with a *TooLargeError beyond the limits, and if there is
// nothing to replay.
func Read(ctx context.Context, sources []Source, options Options) (*sim.Trace, *Report, error) {
	if err := options.Validate(); err != nil {
		return nil, nil, err
	}
	if len(sources) == 0 {
		return nil, nil, errors.New("no file was given")
	}
	r := reading{builder: newBuilder(options), text: text.NewReader()}
	if !slices.ContainsFunc(sources, func(s Source) bool { return s.Size == 0 && !s.Optional }) {
		for _, source := range sources {
			r.total += source.Size
		}
	}
	for _, source := range sources {
		if err := r.readSource(ctx, source); err != nil {
			return nil, nil, err
		}
	}
	if err := r.reportStrays(); err != nil {
		return nil, nil, err
	}
	name := sources[0].Name
	if len(sources) > 1 {
		name += " and " + counted(len(sources)-1, "other file")
	}
	trace, err := r.builder.finish(ctx, name)
	if err != nil {
		return nil, nil, err
	}
	return trace, r.builder.report, nil
}

// reading is the state that the files of one trace share.
type reading struct {
	builder     *builder
	text        *text.Reader
	read, total int64
	// strays are the files in folders and archives that are no traces, and empty the first empty file.
	strays []error
	empty  string
}

func (r *reading) readSource(ctx context.Context, source Source) error {
	content, err := source.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	metered := meter(content, source.Size, func(bytes int) {
		if r.read += int64(bytes); r.total > 0 {
			r.read = min(r.read, r.total) // parts of a zip file are read twice
		}
		if progress := r.builder.options.Progress; progress != nil {
			progress(r.read, r.total)
		}
	})
	return unpack.Walk(ctx, source.Name, metered, func(file unpack.File) error {
		err := r.readFile(file)
		if errors.As(err, &notTraceError{}) && (file.Member || source.Optional) {
			r.strays = append(r.strays, err)
			return nil
		}
		return err
	})
}

func (r *reading) readFile(file unpack.File) error {
	in := &input{Reader: r.text, name: file.Name, options: &r.builder.options}
	format, err := in.start(file)
	if err != nil {
		return in.locate(err)
	}
	if format == nil {
		if r.empty == "" {
			r.empty = file.Name
		}
		return nil
	}
	if err := format.read(in, r.builder); err != nil {
		return in.locate(err)
	}
	r.builder.report.addFormat(format.name)
	return in.locate(r.builder.err)
}

// reportStrays warns of the files that were left out, or fails if there were no others.
func (r *reading) reportStrays() error {
	const shown = 5
	report := r.builder.report
	switch {
	case report.Format == "" && len(r.strays) > 0:
		return r.strays[0]
	case report.Format == "" && r.empty != "":
		return fmt.Errorf("%s: the file is empty", r.empty)
	}
	for _, stray := range r.strays[:min(shown, len(r.strays))] {
		cause := stray.Error()
		if choice, ok := errors.AsType[*ChoiceError](stray); ok {
			cause = choice.Cause
		}
		report.warn("Left out " + cause + ".")
	}
	if more := len(r.strays) - shown; more > 0 {
		report.warn("Left out " + counted(more, "more such file") + ".")
	}
	return nil
}
