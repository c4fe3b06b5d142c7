package traces_test

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// fuzz reads any file in a format, or with "" in the one that it finds. Whatever is accepted must
// add up, and must come back the same from csv.
func fuzz(f *testing.F, format string, seeds []example) {
	for _, e := range seeds {
		f.Add(e.file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		options := traces.Options{Format: format, MaxRequests: 100_000}
		trace, report, err := read(t, file, options)
		if err != nil {
			return
		}
		checkTotals(t, trace, report)
		var written strings.Builder
		if err := traces.Write(&written, "csv", traces.Anonymized(trace, report.Has)); err != nil {
			t.Fatal(err)
		}
		if trace.Recording == nil {
			_, again := mustRead(t, written.String(), traces.Options{})
			same(t, "requests, objects and bytes from csv", [3]int64{again.Requests, again.Objects, again.Bytes}, [3]int64{report.Requests, report.Objects, report.Bytes})
		}
	})
}

func FuzzCSV(f *testing.F)           { fuzz(f, "csv", csvExamples) }
func FuzzCLF(f *testing.F)           { fuzz(f, "clf", clfExamples) }
func FuzzEPA(f *testing.F)           { fuzz(f, "epa", epaExamples) }
func FuzzBU(f *testing.F)            { fuzz(f, "bu", buExamples) }
func FuzzSquid(f *testing.F)         { fuzz(f, "squid", squidExamples) }
func FuzzW3C(f *testing.F)           { fuzz(f, "w3c", w3cExamples) }
func FuzzHAR(f *testing.F)           { fuzz(f, "har", harExamples) }
func FuzzJSONL(f *testing.F)         { fuzz(f, "jsonl", jsonlExamples) }
func FuzzWebcachesim(f *testing.F)   { fuzz(f, "webcachesim", webcachesimExamples) }
func FuzzOracleGeneral(f *testing.F) { fuzz(f, "oracle-general", oracleExamples) }

// FuzzAnyFile covers unpacking, decoding and finding the format.
func FuzzAnyFile(f *testing.F) {
	log := samples["clf"]
	seeds := []example{{file: gzipped(log)}, {file: zstded(log)}, {file: tarred("a", log)}, {file: zipped("a", log)}, {file: "\xff\xfeu\x00r\x00l\x00\n\x00a\x00"}}
	for _, format := range traces.Choices("format") {
		seeds = append(seeds, example{file: samples[format]})
	}
	fuzz(f, "", seeds)
}

// FuzzRecording also replays what it reads, under the recording's own settings.
func FuzzRecording(f *testing.F) {
	f.Add(aRecording)
	f.Add(strings.Replace(aRecording, `"lru"`, `"hp-auto"`, 1) + `{"event":"resized","time":4000,"size":350}` + "\n" + `{"event":"adopted","time":5000,"object":1,"size":9}`)
	spec, _ := policy.Parse("hp")
	used := cache.New(cache.Config{Capacity: 1000, Overhead: 10, Directory: &cache.Directory{Facts: make([]cache.Facts, 2)}}, spec.New)
	used.Access(&cache.Request{ID: 1, Size: 300})
	state, _ := used.Snapshot()
	head, rest, _ := strings.Cut(strings.Replace(aRecording, `"lru"`, `"hp"`, 1), "\n")
	f.Add(head + "\n" + `{"state":"` + base64.StdEncoding.EncodeToString(state) + `"}` + "\n" + rest)

	f.Fuzz(func(t *testing.T, file string) {
		trace, _, err := read(t, file, traces.Options{MaxRequests: 100_000})
		if err != nil || trace.Recording == nil {
			return
		}
		spec, err := policy.Parse(trace.Recording.Policy)
		simulator, unfit := sim.New(trace, sim.Options{Overhead: trace.Recording.Overhead})
		if err != nil || unfit != nil {
			return
		}
		if results, err := simulator.Sweep(t.Context(), []policy.Spec{spec}, []int64{trace.Recording.Capacity}, nil); err == nil {
			same(t, "requests replayed", results[0].Requests, int64(trace.Len()))
		}
	})
}
