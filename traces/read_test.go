package traces_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/hitpoint-cache/hitpoint/core/portable"
	"github.com/hitpoint-cache/hitpoint/internal/realtraces"
	"github.com/hitpoint-cache/hitpoint/traces"
)

func TestFilters(t *testing.T) {
	file := lines(clf+`"GET /a" 200 1`, clf+`"HEAD /b" 200 1`, clf+`"GET /c" 203 1`, clf+`"GET /a" 304 99`, clf+`"GET /d" 404 1`,
		clf+`"GET ftp://f.example/e" 200 1`, clf+`"GET /f?x" 200 1`, clf+`"GET /cgi-bin/g" 200 1`, clf+`"GET /h.cgi" 200 1`, clf+`"GET /i" 200 0`, "junk")
	of := func(urls string) (want []string) {
		for url := range strings.FieldsSeq(urls) {
			want = append(want, "12:00:00 c "+url+" 1")
		}
		return want
	}
	check(t, "clf", []example{
		{name: "http", file: file, want: of("/a /c /a /f?x /cgi-bin/g /h.cgi"), skipped: skips{"malformed": 1, "method": 1, "status": 1, "scheme": 1, "no-size": 1}},
		{
			name: "classic", file: file, options: traces.Options{Filter: "classic"},
			want: of("/a"), skipped: skips{"malformed": 1, "method": 1, "status": 3, "scheme": 1, "dynamic": 3, "no-size": 1},
		},
		{
			name: "none", file: file, options: traces.Options{Filter: "none"},
			want: of("/a /b /c /a /d ftp://f.example/e /f?x /cgi-bin/g /h.cgi"), skipped: skips{"malformed": 1, "no-size": 1},
		},
	})
}

func TestFromRecordsToRequests(t *testing.T) {
	at := func(seconds int64) *int64 { return new((noon + seconds) * 1e6) }
	three := lines("time,url", "1709294400,/a", "1709294401,/b", "1709294402,/c")
	check(t, "csv", []example{
		{
			name: "URLs are normalised", file: lines("url", "HTTP://A.Example:80/X#top", "https://a.example:443", "https://Jo@A.example:80/x"),
			want: list("http://a.example/X 1", "https://a.example/ 1 html", "https://Jo@a.example:80/x 1"),
		},
		{name: "the commonest size", file: lines("url,size", "/a,9", "/a,5", "/a,5", "/a,0"), want: list("/a 5", "/a 5", "/a 5", "/a 5")},
		{name: "the larger on a tie", file: lines("url,size", "/a,5", "/a,9", "/a,7"), want: list("/a 9", "/a 9", "/a 9")},
		{
			name: "changing sizes", file: lines("url,size", "/a,-", "/a,5", "/a,9", "/a,-"), options: traces.Options{Sizes: "changing"},
			want: list("/a 5", "/a 5", "/a 9", "/a 9"),
		},
		{
			name: "a missing delay is the object's mean, or else the trace's", file: lines("url,size,delay", "/a,5,", "/a,5,1", "/b,5,5", "/c,5,"),
			want: list("/a 5 1s", "/a 5 1s", "/b 5 5s", "/c 5 3s"),
		},
		{name: "from is in and to is out", file: three, options: traces.Options{From: at(1), To: at(2)}, want: list("12:00:01 /b 1"), skipped: skips{traces.OutOfRange: 2}},
		{name: "dates that leave nothing", file: three, options: traces.Options{From: at(9)}, fails: "3 records, skipped: outside the chosen dates"},
		{name: "dates without times", file: lines("url", "/a"), options: traces.Options{To: at(0)}, fails: "has no times"},
	})
}

func TestFaultsHaveLineNumbers(t *testing.T) {
	_, report := mustRead(t, "\n"+lines(clf+`"GET /a" 200 5`, clf+`"GET /a" 200`)+strings.Repeat("junk\n", 9), traces.Options{})
	same(t, "faults", len(report.Faults), 5)
	same(t, "the first", report.Faults[0].String(), "file:3: no size after the status; is the line cut off?")
	same(t, "skips", report.Skips(), "10 malformed")
}

// samples has a file for each text format. Each has two requests, the first for /café.
var samples = map[string]string{
	"csv":         lines("time,client,url,size,delay", "1709294400,c,/café,1500,0.5", "1709294401,d,/b,6,1.5"),
	"clf":         lines(clf+`"GET /café HTTP/1.1" 200 1500`, clf+`"GET /b HTTP/1.1" 200 6`),
	"epa":         lines(`a [30:09:36:04] "GET /café HTTP/1.0" 200 1500`, `b [30:09:36:05] "GET /b HTTP/1.0" 200 6`),
	"bu":          lines(bu+`"/café" 1500 0.5`, bu+`"/b" 6 1.5`),
	"squid":       lines(squid+`TCP_MISS/200 1500 GET /café - DIRECT/- -`, squid+`TCP_MISS/200 6 GET /b - DIRECT/- -`),
	"w3c":         lines("#Fields: date time cs-uri-stem sc-bytes", "2024-03-01 12:00:00 /café 1500", "2024-03-01 12:00:01 /b 6"),
	"har":         har(entry(0, "/café", fiveBytes), entry(1, "/b", fiveBytes)),
	"jsonl":       lines(`{"ts":1709294400,"url":"/café","size":1500}`, `{"ts":1709294401,"url":"/b","size":6}`),
	"webcachesim": lines("1 /café 1500", "2 /b 6"),
}

func TestAFileSavedAnotherWayGivesTheSameTrace(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(file string) string {
			file, _ = e.NewEncoder().String(file)
			return file
		}
	}
	ways := map[string]func(string) string{
		"byte-order mark":       encoded(unicode.UTF8BOM),
		"UTF-16LE":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":              encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 without a mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":          encoded(charmap.Windows1252),
		"CRLF":                  strings.NewReplacer("\n", "\r\n").Replace,
		"CR":                    strings.NewReplacer("\n", "\r").Replace,
		"empty rows":            func(file string) string { return "\n" + strings.ReplaceAll(file, "\n", "\n \n\n") },
		"padding":               strings.NewReplacer("\n", "  \n  ").Replace,
		"no last line end":      strings.TrimSpace,
		"gzip":                  gzipped,
		"two gzip members":      func(file string) string { return gzipped(file[:20]) + gzipped(file[20:]) },
		"zstd":                  zstded,
		"tar.gz":                func(file string) string { return gzipped(tarred("a/b", file, "a/._b", "junk")) },
		"gzip in a zip":         func(file string) string { return zipped("b.gz", gzipped(file), "__MACOSX/b", "junk") },
	}
	for format, file := range samples {
		trace, _ := mustRead(t, file, traces.Options{})
		want := spell(trace)
		if len(want) != 2 || !strings.Contains(want[0], "/café") {
			t.Fatalf("%s gave %q", format, want)
		}
		for way, save := range ways {
			check(t, format, []example{{name: format + " " + way, file: save(file), want: want}})
		}
		check(t, format, []example{{name: format + " by name", file: file, options: traces.Options{Format: format}, want: want}})
	}
}

func TestWhatIsNoTraceIsRefusedWithTheCause(t *testing.T) {
	var long strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&long, "%s\"GET /%d\" 200 5\n", clf, portable.Mix(uint64(i)))
	}
	cut := func(file string, bytes int) string { return file[:len(file)-bytes] }
	damaged := []byte(gzipped(long.String()))
	damaged[len(damaged)-6] ^= 1
	nested := samples["csv"]
	for range 7 {
		nested = gzipped(nested)
	}
	longest := clf + `"GET /a" 200 5 `
	longest += strings.Repeat("x", 1<<20-len(longest))
	check(t, "", []example{
		{name: "empty", file: "", fails: "file: the file is empty"},
		{name: "blank", file: gzipped("\ufeff \r\n"), fails: "the file is empty"},
		{name: "a header alone", file: "time,url\n", fails: "no records"},
		{name: "a picture", file: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", fails: "the file is a picture"},
		{name: "a spreadsheet", file: zipped("[Content_Types].xml", "<Types/>"), fails: "save it as CSV"},
		{name: "xz", file: "\xfd7zXZ\x00", fails: "in xz, which cannot be opened"},
		{name: "binary", file: strings.Repeat("\x00\xfe\x93\x81\x07", 99), fails: "the file is binary"},
		{name: "prose", file: "Dear reader, this is\nno trace at all.\n", fails: "no known trace format"},
		{name: "the wrong format", file: samples["squid"], options: traces.Options{Format: "clf"}, fails: "2 records, skipped: malformed (file:1: no [time]"},
		{name: "a cut-off gzip", file: cut(gzipped(long.String()), 1000), fails: "the gzip file is cut off"},
		{name: "a gzip without its last byte", file: cut(gzipped(samples["clf"]), 1), fails: "the gzip file is cut off"},
		{name: "a damaged gzip", file: string(damaged), fails: "invalid checksum"},
		{name: "a cut-off zstd", file: cut(zstded(long.String()), 1000), fails: "the zstd file is cut off"},
		{name: "a cut-off tar", file: cut(tarred("a", long.String()), 5000), fails: "the tar file is cut off"},
		{name: "a tar cut between files", file: cut(tarred("a", samples["clf"]), 1024), fails: "the tar file is cut off"},
		{name: "a cut-off zip", file: cut(zipped("a", long.String()), 50), fails: "the zip file is cut off"},
		{name: "archives within archives", file: nested, fails: "nested more than 6 deep"},
		{name: "a line of 1 MiB", file: longest + "\r\n", want: list("12:00:00 c /a 5")},
		{name: "a longer line", file: samples["clf"] + longest + "x\n", fails: "file:3: the line is longer than the limit of 1 MiB"},
		{name: "one endless line", file: gzipped(strings.Repeat("a", 4<<20)), fails: "file:1: the line is longer than the limit of 1 MiB"},
		{name: "an endless line of zeros", file: gzipped(strings.Repeat("\x00", 4<<20)), fails: "the line is longer than the limit of 1 MiB"},
		{name: "an endless line of JSON", file: gzipped(`{"a":"` + strings.Repeat("a", 4<<20)), fails: "the line is longer than the limit of 1 MiB"},
	})
	for _, limit := range []traces.Options{{MaxRequests: 4999}, {MaxMemory: 100_000}} {
		if _, _, err := read(t, long.String(), limit); !errors.As(err, new(*traces.TooLargeError)) {
			t.Errorf("%+v gave %v", limit, err)
		}
	}
	mustRead(t, long.String(), traces.Options{MaxRequests: 5000})
}

func TestAFolderIsOneTraceMergedByTime(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{
		"a.log":      lines("time,client,url,size", "1709294399,x,/x,1", "1709294402,x,/a,5"),
		"old/b.png":  gzipped(lines(clf + `"GET /a" 304 -`)),
		"old/c.zip":  zipped("c", oracle(noon+1, 7, 3, -1)),
		"README":     "These are the logs.\nThey are from March.\n",
		".git/index": lines(clf + `"GET /hidden" 200 1`),
	} {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	var done, total int64
	trace, report := readPath(t, folder, traces.Options{Progress: func(read, of int64) { done, total = read, of }})
	same(t, "requests", spell(trace), list("11:59:59 x /x 1", "12:00:00 c /a 5", "12:00:01 7 3", "12:00:02 x /a 5"))
	same(t, "format", report.Format, "csv+clf+oracle-general")
	if len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], "README") || done == 0 || done != total {
		t.Errorf("warnings %q; progress %d of %d", report.Warnings, done, total)
	}
}

// The model is a stable sort and a count of sizes, over enough records to fill many batches.
func TestReadingEqualsAPlainModel(t *testing.T) {
	type record struct{ time, client, object, size int }
	random, records, votes := portable.Random(1), []record{}, map[int]map[int]int{}
	text, binary := "time,client,url,size\n", ""
	for i := range 3000 {
		r := record{noon + i/10 + random.Below(40), random.Below(5), random.Below(1500), random.Below(4)}
		records = append(records, r)
		text += fmt.Sprintf("%d,c%d,%d,%d\n", r.time, r.client, r.object, r.size)
		binary += oracle(uint32(r.time), uint64(r.object), uint32(r.size), -1)
		if r.size > 0 {
			if votes[r.object] == nil {
				votes[r.object] = map[int]int{}
			}
			votes[r.object][r.size]++
		}
	}
	slices.SortStableFunc(records, func(a, b record) int { return a.time - b.time })
	var withClients, without []string
	for _, r := range records {
		if of := votes[r.object]; of != nil {
			size := slices.MaxFunc(slices.Collect(maps.Keys(of)), func(a, b int) int { return cmp.Or(of[a]-of[b], a-b) })
			clock := fmt.Sprintf("12:%02d:%02d", (r.time-noon)/60, r.time%60)
			withClients = append(withClients, fmt.Sprintf("%s c%d %d %d", clock, r.client, r.object, size))
			without = append(without, fmt.Sprintf("%s %d %d", clock, r.object, size))
		}
	}
	skipped := skips{traces.NoSize: int64(len(records) - len(without))}
	check(t, "", []example{{name: "csv", file: text, want: withClients, skipped: skipped}, {name: "oracle-general", file: binary, want: without, skipped: skipped}})
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	source := traces.FromReader("file", strings.NewReader(strings.Repeat(samples["clf"], 50_000)))
	if _, _, err := traces.Read(ctx, []traces.Source{source}, traces.Options{Progress: func(int64, int64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

// The counts come from an independent reader.
func TestPublishedTraces(t *testing.T) {
	for name, want := range map[string][3]int64{
		"bu-272-sessions.tar.gz": {105_265, 15_774, 103_085}, "bu-b19-jan95.log.gz": {64_141, 7_903, 62_862},
		"epa-http.txt.gz": {40_483, 5_066, 33_638}, "nasa-jul95-200k.log.gz": {191_211, 2_852, 179_603},
		"firefox.har.gz": {9, 9, 6}, "firefox-no-sizes.har.gz": {9, 9, 9}, "safari.har.gz": {14, 12, 9},
	} {
		path := realtraces.Path(t, "raw/"+name)
		trace, report := readPath(t, path, traces.Options{})
		_, classic := readPath(t, path, traces.Options{Filter: "classic"})
		same(t, name+": requests, objects, classic requests", [3]int64{report.Requests, report.Objects, classic.Requests}, want)
		checkTotals(t, trace, report)
		if clients, known := map[string]int{"bu-272-sessions.tar.gz": 49, "bu-b19-jan95.log.gz": 32}[name]; known {
			same(t, name+": clients", len(trace.Clients), clients)
		}
	}
	sources, _ := traces.FromPaths(realtraces.Path(t, "raw/chrome-bom.har.gz"))
	_, _, err := traces.Read(t.Context(), sources, traces.Options{})
	wantError(t, err, "1 record, skipped: not a GET")
}
