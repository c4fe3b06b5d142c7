package traces_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

const aRecording = `{"hitpoint":1,"policy":"lru","budget":1000,"overhead":10}
{"group":1,"name":"a.example"}
{"object":1,"url":"https://a.example/x","host":1,"section":1,"type":"image","hash":"ff"}
{"outcome":"miss","time":1000,"object":1,"size":300,"delay":20}
{"event":"removed","time":0,"object":1,"size":0,"delay":0}
{"outcome":"miss","time":3000,"object":1,"size":400,"delay":30}
`

func readRecorded(t *testing.T, text string, options traces.Options) (*sim.Trace, *traces.Report, error) {
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewBufferString(text)), nil }
	return traces.Read(t.Context(), []traces.Source{{Name: "r.jsonl", Open: open}}, options)
}

func TestARecordingKeepsItsSettingsEventsAndSizes(t *testing.T) {
	for _, text := range []string{aRecording, "# Monday\n" + aRecording, "\ufeff" + strings.ReplaceAll(aRecording, "\n", "\r\n\r\n")} {
		trace, _, err := readRecorded(t, text, traces.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := []any{trace.Recording, trace.Request(0), trace.Request(1), trace.Facts[1], trace.URL(1)}
		want := []any{
			&sim.Recording{Policy: "lru", Capacity: 1000, Overhead: 10, Events: []sim.Event{{Before: 1, Request: cache.Request{ID: 1}}}},
			cache.Request{ID: 1, Size: 300, Time: 1e6, Delay: 20e3},
			cache.Request{ID: 1, Size: 400, Time: 3e6, Delay: 30e3},
			cache.Facts{Hash: 255, Host: 1, Section: 1, Type: cache.Image},
			"https://a.example/x",
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestPartOfARecordingIsAPlainTraceAndSaysSo(t *testing.T) {
	for name, c := range map[string]struct {
		text    string
		options traces.Options
	}{
		"cut short":         {aRecording[:len(aRecording)-9], traces.Options{}},
		"an unknown object": {strings.Replace(aRecording, `3000,"object":1`, `3000,"object":2`, 1), traces.Options{}},
		"chosen by date":    {aRecording, traces.Options{From: new(int64(2e6))}},
	} {
		trace, report, err := readRecorded(t, c.text, c.options)
		if err != nil || trace.Len() != 1 || report.Records != 2 || trace.Recording != nil || len(report.Warnings) != 1 {
			t.Errorf("%s: got %+v, %v", name, report, err)
		}
	}
}

func TestADamagedRecordingIsRefusedByLine(t *testing.T) {
	for want, text := range map[string]string{
		"r.jsonl:1: the recording has format 2":     strings.Replace(aRecording, `"hitpoint":1`, `"hitpoint":2`, 1),
		"r.jsonl:1: the recording's budget":         strings.Replace(aRecording, `"budget":1000`, `"budget":-1`, 1),
		"r.jsonl:1: the recording's first line":     "[" + aRecording,
		"r.jsonl:2: group 7 stands where group 1":   strings.Replace(aRecording, `"group":1`, `"group":7`, 1),
		"r.jsonl:3: object 1 is in a group":         strings.Replace(aRecording, `"host":1`, `"host":2`, 1),
		"r.jsonl:7: a second recording starts here": aRecording + aRecording,
		"r.jsonl: nothing to replay: no records":    aRecording[:strings.Index(aRecording, "\n")],
	} {
		if _, _, err := readRecorded(t, text, traces.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
