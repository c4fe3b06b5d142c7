package traces_test

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/traces"
)

func har(entries ...string) string {
	return `{"log": {"version": "1.2", "creator": {"name": "test"},` + "\n" + `"entries": [` + strings.Join(entries, ",\n") + "]}}\n"
}

// entry is a GET that starts some seconds after noon and takes 20 ms.
func entry(second int, url, response string) string {
	return fmt.Sprintf(`{"startedDateTime": "2024-03-01T13:00:%02d.000+01:00", "time": 20, "request": {"method": "GET", "url": "%s", `+
		`"headers": [{"name": "Cache-Control", "value": "no-store"}]}, "response": {%s}}`, second, url, response)
}

const fiveBytes = `"status": 200, "content": {"size": 5}`

var harExamples = []example{
	{name: "a byte-order mark, and entries out of order", file: "\ufeff" + har(entry(2, "/b", fiveBytes), entry(1, "/a", fiveBytes)), want: list("12:00:01 /a 5 20ms", "12:00:02 /b 5 20ms")},
	{
		name: "version 1.1, with the entries first", file: `{"log":{"entries":[` + entry(0, "/a", fiveBytes) + `],"version":"1.1"}}`, want: list("12:00:00 /a 5 20ms"),
	},
	{
		name: "the size is content.size, else bodySize, else Content-Length",
		file: har(
			entry(0, "/a", `"status": 200, "content": {"size": 1}, "bodySize": 2, "headers": [{"name": "Content-Length", "value": "3"}]`),
			entry(0, "/b", `"status": 200, "content": {"size": -1}, "bodySize": 2, "headers": [{"name": "Content-Length", "value": "3"}]`),
			entry(0, "/c", `"status": 200, "content": {"size": 0}, "bodySize": -1, "headers": [{"value": "3", "name": "content-length"}]`),
			entry(0, "/d", `"status": 304, "content": {"size": 4}, "bodySize": 0`),
			entry(0, "/e", `"status": 304, "content": {}, "bodySize": 200`)),
		want: list("12:00:00 /a 1 20ms", "12:00:00 /b 2 20ms", "12:00:00 /c 3 20ms", "12:00:00 /d 4 20ms"), skipped: skips{traces.NoSize: 1},
	},
	{
		name: "status 0, no-store, a data URL and an entry without a request",
		file: har(entry(0, "/a", `"status": 0`), entry(0, "/b", fiveBytes+`, "headers": [{"name": "cache-control", "value": "private, No-Store"}]`),
			entry(0, "data:image/png;base64,AAAA", fiveBytes), `{}`, entry(0, "/c", fiveBytes)),
		want: list("12:00:00 /c 5 20ms"), skipped: skips{traces.Status: 1, traces.NoStore: 1, traces.Scheme: 1, traces.Malformed: 1},
	},
	{
		name: "a hit in the browser takes the delay of the download",
		file: har(entry(0, "/a", fiveBytes), strings.Replace(entry(1, "/a", fiveBytes), `"time": 20`, `"time": 0.1, "_fromCache": "memory"`, 1)),
		want: list("12:00:00 /a 5 20ms", "12:00:01 /a 5 20ms"),
	},
	{
		name: "escapes and types", file: har(entry(0, `\/caf\u00e9\ud83d\ude00\"`, `"status": 200, "content": {"size": 5, "mimeType": "image/webp", "text": "\\\"}]"}`)),
		want: list(`12:00:00 /café😀" 5 20ms image`),
	},
	{name: "cut off", file: strings.TrimSuffix(har(entry(0, "/a", fiveBytes)), "]}}\n"), fails: "file:2: the JSON is cut off"},
	{name: "a missing comma", file: har(entry(0, "/a", fiveBytes) + "\n{}"), fails: `file:3: the JSON has "{}]}}\n" where a comma or ] should be`},
	{name: "one POST", file: har(strings.Replace(entry(0, "/a", fiveBytes), "GET", "POST", 1)), fails: "1 record, skipped: not a GET"},
	{name: "no entries", file: har(), fails: "nothing to replay: no records"},
	{name: "other JSON", file: `{"a": 1}`, options: traces.Options{Format: "har"}, fails: "no list log.entries"},
}

func TestHAR(t *testing.T) { check(t, "har", harExamples) }

func TestHARBodiesAreNotHeld(t *testing.T) {
	before, after, _ := strings.Cut(har(entry(0, "/a", `"status": 200, "content": {"text": "BODY", "size": 5}`)), "BODY")
	parts, megabyte := []io.Reader{strings.NewReader(before)}, strings.Repeat(`abcdef\"`, 1<<17)
	for range 32 {
		parts = append(parts, strings.NewReader(megabyte))
	}
	source := traces.FromReader("file", io.MultiReader(append(parts, strings.NewReader(after))...))

	var start, end runtime.MemStats
	runtime.ReadMemStats(&start)
	trace, _, err := traces.Read(t.Context(), []traces.Source{source}, traces.Options{})
	if runtime.ReadMemStats(&end); err != nil {
		t.Fatal(err)
	}
	same(t, "requests", spell(trace), list("12:00:00 /a 5 20ms"))
	if taken := end.TotalAlloc - start.TotalAlloc; taken > 4<<20 {
		t.Errorf("a body of 32 MiB took %d bytes", taken)
	}
}

const caddy = `{"level":"info","ts":1709294400.25,"logger":"http.log.access.log0","msg":"handled request","request":{"remote_ip":"192.0.2.9","client_ip":"192.0.2.1",` +
	`"method":"GET","host":"a.example","uri":"/x?q=1","headers":{"Content-Type":["video/mp4"]},"tls":{"resumed":false}},"duration":0.0125,"size":900,"status":200,` +
	`"resp_headers":{"Content-Type":["image/png"],"Cache-Control":["public","max-age=5"]}}`

const fromCaddy = "12:00:00.25 192.0.2.1 https://a.example/x?q=1 900 12.5ms image"

var jsonlExamples = []example{
	{name: "Caddy", file: caddy, want: list(fromCaddy)},
	{name: "a prefix", file: "caddy  | " + caddy, want: list(fromCaddy)},
	{
		name: "other records in between",
		file: lines(`{"level":"info","ts":1709294399,"msg":"serving"}`, caddy, `{"ts":1709294401,"logger":"http.log.error","request":{"method":"GET","uri":"/y"},"status":502}`,
			"a line of text", caddy[:100], strings.Replace(caddy, "public", "no-store", 1)),
		want: list(fromCaddy), skipped: skips{traces.Malformed: 2, traces.NoStore: 1}, warning: "not from an access log",
	},
	{
		name: "an older Caddy, with a port and a spelt duration",
		file: `{"ts":"2024-03-01T12:00:00Z","request":{"remote_addr":"[2001:db8::1]:5123","method":"GET","host":"a.example","uri":"/x"},"duration":"1.5ms","size":5,"status":200}`,
		want: list("12:00:00 2001:db8::1 http://a.example/x 5 1.5ms"),
	},
	{
		name: "nginx, with a request line and numbers in strings",
		file: `{"time_local":"01/Mar/2024:13:00:00 +0100","remote_addr":"c","request":"GET /x?a HTTP/1.1","uri":"/index.php","status":"200","bytes_sent":"305","body_bytes_sent":"5","request_time":"0.250"}`,
		want: list("12:00:00 c /x?a 5 250ms"),
	},
	{
		name: "nginx, with a path and its arguments",
		file: `{"msec":"1709294400.123","request_method":"GET","scheme":"https","host":"a.example","uri":"/x\x22","args":"b=1","status":200,"body_bytes_sent":5,"http_host":""}`,
		want: list(`12:00:00.123 https://a.example/x"?b=1 5`),
	},
	{name: "a line that lacks the time", file: lines(`{"time":1709294400,"url":"/a","size":5}`, `{"url":"/a","size":5}`), want: list("12:00:00 /a 5"), skipped: skips{traces.Malformed: 1}},
	{name: "in an array", file: "[\n" + strings.ReplaceAll(caddy, `,"`, ",\n\"") + ", 7]", want: list(fromCaddy), skipped: skips{traces.Malformed: 1}},
	{name: "a cut-off array", file: "[" + caddy + ",", fails: "the JSON is cut off"},
	{name: "whole numbers with a point", file: `{"url":"/a","status":200.0,"size":5.0}`, want: list("/a 5")},
	{name: "no line can be read", file: `{"url":"/a","size":"big"}`, fails: `malformed (file:1: the size "big" is not a number)`},
	{name: "no access log", file: lines(`{"a":1}`, `{"a":2}`), fails: "file: the file is JSON, but neither a HAR nor an access log"},
	{name: "a document", file: "{\n \"a\": {\"b\": 1},\n \"c\": 2\n}\n", fails: "the file is JSON, but neither"},
}

func TestJSONL(t *testing.T) { check(t, "jsonl", jsonlExamples) }

func TestJSONNestsUpTo200Deep(t *testing.T) {
	nest := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	const refusal = "nested deeper than the limit of 200"
	check(t, "", []example{
		{name: "200", file: `{"url":"/a","x":` + nest(199) + `}`, want: list("/a 1")},
		{name: "201", file: `{"url":"/a","x":` + nest(200) + `}`, fails: refusal},
		{name: "arrays", file: nest(100_000), fails: refusal},
		{name: "objects", file: strings.Repeat(`{"a":`, 100_000), fails: refusal},
		{name: "in a HAR", file: har(nest(100_000)), fails: refusal},
		{name: "in a log", file: lines(caddy, `{"a":`+nest(100_000)+`}`), fails: "file:2: the JSON is " + refusal},
	})
}
