package traces_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// example is a made-up file and what must come of it.
type example struct {
	name, file string
	options    traces.Options
	// want has a line for each request, as spell writes it.
	want    []string
	skipped skips
	// warning is a part of a warning, and fails a part of the error.
	warning, fails string
}

type skips = map[traces.Reason]int64

// check runs examples that are all to be found to be in one format, unless that is "".
func check(t *testing.T, format string, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			trace, report, err := read(t, e.file, e.options)
			if e.fails != "" {
				wantError(t, err, e.fails)
				return
			} else if err != nil {
				t.Fatal(err)
			}
			if format != "" && report.Format != format {
				t.Errorf("format %s, want %s", report.Format, format)
			}
			same(t, "requests", spell(trace), e.want)
			if !maps.Equal(report.Skipped, e.skipped) {
				t.Errorf("skipped %v, want %v; faults %v", report.Skipped, e.skipped, report.Faults)
			}
			if warnings := strings.Join(report.Warnings, "\n"); !strings.Contains(warnings, e.warning) {
				t.Errorf("the warnings %q lack %q", warnings, e.warning)
			}
			checkTotals(t, trace, report)
		})
	}
}

// checkTotals holds for every trace.
func checkTotals(t testing.TB, trace *sim.Trace, report *traces.Report) {
	t.Helper()
	records, bytes, objects := int64(trace.Len()), int64(0), map[string]bool{}
	for _, n := range report.Skipped {
		records += n
	}
	for i := range trace.Len() {
		r := trace.Request(i)
		if bytes, objects[trace.URL(r.ID)] = bytes+r.Size, true; i > 0 && r.Time < trace.Time.At(i-1) {
			t.Errorf("request %d is before the one before it", i)
		}
	}
	same(t, "records, requests, bytes", []int64{report.Records, report.Requests, report.Bytes}, []int64{records, int64(trace.Len()), bytes})
	if trace.Recording == nil && !strings.Contains(report.Format, "+") {
		same(t, "objects", report.Objects, int64(len(objects)))
	}
}

func read(t testing.TB, file string, options traces.Options) (*sim.Trace, *traces.Report, error) {
	return traces.Read(t.Context(), []traces.Source{traces.FromReader("file", strings.NewReader(file))}, options)
}

func mustRead(t testing.TB, file string, options traces.Options) (*sim.Trace, *traces.Report) {
	t.Helper()
	trace, report, err := read(t, file, options)
	if err != nil {
		t.Fatal(err)
	}
	return trace, report
}

// spell writes each request as "time client url size delay type". It leaves out what is zero or
// "other", and the day of a time on 1 March 2024.
func spell(trace *sim.Trace) (requests []string) {
	for i := range trace.Len() {
		r := trace.Request(i)
		when := strings.TrimPrefix(time.UnixMicro(r.Time).UTC().Format("2006-01-02T15:04:05.999999"), "2024-03-01T")
		parts := []string{
			when, trace.Clients[r.Client], trace.URL(r.ID), fmt.Sprint(r.Size),
			(time.Duration(r.Delay) * time.Microsecond).String(), resource.TypeName(trace.Facts[r.ID].Type),
		}
		requests = append(requests, strings.Join(slices.DeleteFunc(parts, func(part string) bool {
			return slices.Contains([]string{"", "1970-01-01T00:00:00", "0s", "other"}, part)
		}), " "))
	}
	return requests
}

func same[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func wantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("the error is %q, want one with %q", fmt.Sprint(err), part)
	}
}

func lines(each ...string) string { return strings.Join(each, "\n") + "\n" }

func list(each ...string) []string { return each }

func packed(content string, open func(io.Writer) io.WriteCloser) string {
	var file bytes.Buffer
	w := open(&file)
	io.WriteString(w, content)
	w.Close()
	return file.String()
}

func gzipped(content string) string {
	return packed(content, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
}

func zstded(content string) string {
	return packed(content, func(w io.Writer) io.WriteCloser {
		encoder, _ := zstd.NewWriter(w, zstd.WithEncoderLevel(zstd.SpeedFastest))
		return encoder
	})
}

// tarred and zipped take a name, its content, the next name, and so on.
func tarred(files ...string) string {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	for file := range slices.Chunk(files, 2) {
		w.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))})
		io.WriteString(w, file[1])
	}
	w.Close()
	return archive.String()
}

func zipped(files ...string) string {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for file := range slices.Chunk(files, 2) {
		member, _ := w.Create(file[0])
		io.WriteString(member, file[1])
	}
	w.Close()
	return archive.String()
}

func readPath(t testing.TB, path string, options traces.Options) (*sim.Trace, *traces.Report) {
	t.Helper()
	sources, err := traces.FromPaths(path)
	if err != nil {
		t.Fatal(err)
	}
	trace, report, err := traces.Read(t.Context(), sources, options)
	if err != nil {
		t.Fatal(err)
	}
	return trace, report
}
