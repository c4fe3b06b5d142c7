package traces_test

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/traces"
)

// noon is 12:00 UTC on 1 March 2024, in seconds.
const noon = 1709294400

// clf starts a line at noon.
const clf = `c - - [01/Mar/2024:12:00:00 +0000] `

var clfExamples = []example{
	{name: "common", file: `c - frank [01/Mar/2024:07:00:01 -0500] "GET /a.gif HTTP/1.0" 200 2326`, want: list("12:00:01 c /a.gif 2326 image")},
	{name: "combined", file: clf + `"GET /a HTTP/1.1" 200 5 "http://r.example/" "Agent [en] \"x\" 404 7"`, want: list("12:00:00 c /a 5")},
	{
		name: "a dash for a size", file: lines(clf+`"GET /a HTTP/1.0" 304 -`, clf+`"GET /a HTTP/1.0" 200 5`, clf+`"GET /b HTTP/1.0" 200 -`),
		want: list("12:00:00 c /a 5", "12:00:00 c /a 5"), skipped: skips{traces.NoSize: 1},
	},
	{name: "spaces in the request", file: clf + `"GET /a b c HTTP/1.0" 200 5`, want: list("12:00:00 c /a b c 5")},
	{name: "a quote in the request", file: clf + `"GET /a" b"> HTTP/1.0" 200 5`, want: list(`12:00:00 c /a" b"> 5`)},
	{name: "an escaped quote before what looks like a status", file: clf + `"GET /a\" 404 1 HTTP/1.0" 200 5`, want: list(`12:00:00 c /a\" 404 1 5`)},
	{name: "no protocol", file: clf + `"GET /a" 200 5`, want: list("12:00:00 c /a 5")},
	{name: "an unclosed last quote", file: lines(clf+`"GET /a HTTP/1.1" 200 5 "-" "Agent`, clf+`"GET /b HTTP/1.1" 200 6`), want: list("12:00:00 c /a 5", "12:00:00 c /b 6")},
	{
		name: "a virtual host in front", file: lines("A.example:80 "+clf+`"GET /a HTTP/1.1" 200 5`, "b.example:443 "+clf+`"GET /a HTTP/1.1" 200 6`),
		want: list("12:00:00 c http://a.example/a 5", "12:00:00 c https://b.example/a 6"),
	},
	{name: "a user with a space is no virtual host", file: `c - Jo Doe [01/Mar/2024:12:00:00 +0000] "GET /a" 200 5`, want: list("12:00:00 c /a 5")},
	{name: "forwarded addresses", file: "192.0.2.1, " + clf + `"GET /a" 200 5`, want: list("12:00:00 192.0.2.1 /a 5")},
	{name: "a container's prefix", file: "web-1  | " + clf + `"GET /a" 200 5`, want: list("12:00:00 c /a 5")},
	{name: "a syslog header", file: "Mar  1 12:00:00 box nginx[7]: " + clf + `"GET /a" 200 5`, want: list("12:00:00 c /a 5")},
	{name: "extra fields behind", file: clf + `"GET /a HTTP/2.0" 200 5 "-" "-" 0.003 HIT`, want: list("12:00:00 c /a 5")},
	{name: "IPv6", file: `2001:db8:: - - [01/Mar/2024:12:00:00 +0000] "GET http://[2001:DB8::2]:80/a HTTP/1.1" 200 5`, want: list("12:00:00 2001:db8:: http://[2001:db8::2]/a 5")},
	{
		name: "time running backwards, and a change of zone",
		file: lines(`x - - [01/Mar/2024:12:00:09 +0000] "GET /a" 200 1`, `y - - [01/Mar/2024:12:00:05 +0000] "GET /b" 200 2`,
			`z - - [01/Mar/2024:13:00:05 +0100] "GET /c" 200 3`, `x - - [29/Feb/2024:13:00:05 +0100] "GET /d" 200 4`),
		want: list("2024-02-29T12:00:05 x /d 4", "12:00:05 y /b 2", "12:00:05 z /c 3", "12:00:09 x /a 1"),
	},
	{
		name: "broken lines", file: lines(clf+`"GET /a" 200 5`, clf+`"-" 408 -`, clf+`"GET /a" 200`, clf+`"GET /a`, `c - - [01/Mar/2024:25:00:00 +0000] "GET /a" 200 5`),
		want: list("12:00:00 c /a 5"), skipped: skips{traces.Malformed: 4},
	},
}

func TestCLF(t *testing.T) { check(t, "clf", clfExamples) }

var epaExamples = []example{
	{name: "plain", file: `a.example [30:09:36:04] "GET /x HTTP/1.0" 200 512`, want: list("1995-08-30T09:36:04 a.example /x 512")},
	{
		name: "no size", file: lines(`a [30:09:36:04] "GET /x HTTP/1.0" 200 512`, `a [30:09:36:05] "GET /y HTTP/1.0" 404`, `a [30:09:36:06] "GET /x HTTP/1.0" 304`),
		want: list("1995-08-30T09:36:04 a /x 512", "1995-08-30T09:36:06 a /x 512"), skipped: skips{traces.Status: 1},
	},
	{
		name: "into the next month", file: lines(`a [31:23:59:58] "GET /x" 200 1`, `a [01:00:00:01] "GET /z" 200 1`, `a [31:23:59:59] "GET /y" 200 1`),
		want: list("1995-08-31T23:59:58 a /x 1", "1995-08-31T23:59:59 a /y 1", "1995-09-01T00:00:01 a /z 1"),
	},
}

func TestEPA(t *testing.T) { check(t, "epa", epaExamples) }

const bu = `cs9 1709294400 0 `

var buExamples = []example{
	{name: "the third field is microseconds", file: `cs9 1709294400 9201 "http://a.example/" 2009 0.51`, want: list("12:00:00.009201 cs9 http://a.example/ 2009 510ms html")},
	{
		name: "a hit in the browser takes the size and mean delay of the downloads",
		file: lines(bu+`"/a" 0 0.0`, bu+`"/a" 7 1.0`, bu+`"/a" 7 2.0`, bu+`"/b" 8 9.0`),
		want: list("12:00:00 cs9 /a 7 1.5s", "12:00:00 cs9 /a 7 1s", "12:00:00 cs9 /a 7 2s", "12:00:00 cs9 /b 8 9s"),
	},
	{
		name: "spaces, quotes, Latin-1 and other schemes",
		file: lines(bu+`"/a "b" " 1 1.0`, bu+"\"/caf\xe9\" 2 1.0", bu+`"gopher://g.example/" 3 1.0`, bu+`"news:alt.x" 3 1.0`),
		want: list(`12:00:00 cs9 /a "b"  1 1s`, "12:00:00 cs9 /café 2 1s"), skipped: skips{traces.Scheme: 2},
	},
	{
		name: "the user is in the file's name, and files may be empty",
		file: tarred("d/con8.cs9.785526125", bu+`"/a" 1 1.0`, "d/con9.cs9.785526126", "", "d/con8.cs2.785526127", `cs2 1709294401 0 "/a" 1 1.0`, "d/con12.cs9.785526128", bu+`"/a" 1 1.0`),
		want: list("12:00:00 user8 /a 1 1s", "12:00:00 user12 /a 1 1s", "12:00:01 user8 /a 1 1s"),
	},
}

func TestBU(t *testing.T) { check(t, "bu", buExamples) }

const squid = `1709294400.337    198 10.0.0.2 `

var squidExamples = []example{
	{name: "padded columns", file: squid + `TCP_MISS/200 3815 GET http://a.example/x - DIRECT/- image/png`, want: list("12:00:00.337 10.0.0.2 http://a.example/x 3815 198ms image")},
	{
		name: "CONNECT, no response and a size of -1",
		file: lines(squid+`TCP_TUNNEL/200 99 CONNECT a.example:443 - DIRECT/- -`, squid+`NONE/000 0 GET http://a.example/x - NONE/- -`,
			squid+`TCP_MISS/200 -1 GET http://a.example/x - DIRECT/- -`, squid+`TCP_MISS/200 5 GET http://a.example/x - DIRECT/- -`),
		want:    list("12:00:00.337 10.0.0.2 http://a.example/x 5 198ms", "12:00:00.337 10.0.0.2 http://a.example/x 5 198ms"),
		skipped: skips{traces.Method: 1, traces.Status: 1},
	},
	{
		name: "a hit takes the delay of the download",
		file: lines(squid+`TCP_MISS/200 5 GET /x - DIRECT/- -`, `1709294401.000 1 c TCP_MEM_HIT/200 5 GET /x - NONE/- -`),
		want: list("12:00:00.337 10.0.0.2 /x 5 198ms", "12:00:01 c /x 5 198ms"),
	},
	{name: "cut queries", file: squid + `TCP_MISS/200 5 GET /x? - DIRECT/- -`, want: list("12:00:00.337 10.0.0.2 /x? 5 198ms"), warning: "strip_query_terms off"},
}

func TestSquid(t *testing.T) { check(t, "squid", squidExamples) }

var w3cExamples = []example{
	{
		name: "IIS, with CRLF and milliseconds",
		file: "#Software: Microsoft Internet Information Services 10.0\r\n#Fields: date time cs-method cs-uri-stem cs-uri-query s-port c-ip cs(User-Agent) cs-host sc-status sc-bytes time-taken\r\n" +
			"2024-03-01 12:00:00 GET /a q=1 443 c \"Agent+1 a.example 200 5 15\r\n2024-03-01 12:00:01 POST /a - 80 c - a.example 200 5 15\r\n",
		want: list("12:00:00 c https://a.example/a?q=1 5 15ms"), skipped: skips{traces.Method: 1},
	},
	{
		name: "the fields change, and some rows do not fit",
		file: lines("#Fields: date time cs-uri-stem sc-bytes", "2024-03-01 12:00:00 /a 5", "2024-03-01 12:00:00 /a b 5", "2024-03-01 12:00:00 /a",
			"#Fields: sc-bytes cs-uri-stem c-ip time date", "6 /b c 12:00:01 2024-03-01"),
		want: list("12:00:00 /a 5", "12:00:01 c /b 6"), skipped: skips{traces.Malformed: 2},
	},
	{name: "an unclear date", file: lines("#Fields: date time cs-uri", "01/03/2024 12:00:00 /a"), fails: "file:2: the time \"01/03/2024 12:00:00\" may have the day or the month first; say which with --date-order"},
	{name: "an unclear comma", file: lines("#Fields: cs-uri time-taken", "/a 0,015", "/b 1,500"), fails: "file:3: the delay \"1,500\" may have a decimal mark or a thousands separator; say which with --decimal"},
	{
		name: "both settled", file: lines("#Fields: date time cs-uri sc-bytes time-taken", "01/03/2024 12:00:00 /a 1.000 1,500"),
		options: traces.Options{DateOrder: "dmy", Decimal: "comma"}, want: list("12:00:00 /a 1000 1.5s"),
	},
	{name: "no sc-bytes", file: lines("#Fields: date time cs-uri-stem cs-bytes", "2024-03-01 12:00:00 /a 300"), want: list("12:00:00 /a 1")},
	{
		name: "CloudFront, with tabs and seconds",
		file: lines("#Version: 1.0", "#Fields: date time sc-bytes c-ip cs(Host) cs-uri-stem x-edge-result-type x-host-header cs-protocol time-taken sc-content-type",
			"2024-03-01\t12:00:00\t5\tc\td1.cloudfront.example\t/a\tMiss\ta.example\thttps\t2\ttext/html; charset=utf-8",
			"2024-03-01\t12:00:01\t5\tc\td1.cloudfront.example\t/a\tHit\ta.example\thttps\t0.001\t-"),
		want: list("12:00:00 c https://a.example/a 5 2s html", "12:00:01 c https://a.example/a 5 2s html"),
	},
	{
		name: "the day in a directive, and quoted fields",
		file: lines("#Date: 01-Mar-2024 00:00:00", "#Fields: time cs(User-Agent) cs-uri sc-bytes", `12:00:00 "An agent" /a 5`), want: list("12:00:00 /a 5"),
	},
}

func TestW3C(t *testing.T) { check(t, "w3c", w3cExamples) }

var webcachesimExamples = []example{
	{name: "further columns", file: lines("1 7 100 0 9", "2 8 200 0 9"), want: list("1970-01-01T00:00:01 7 100", "1970-01-01T00:00:02 8 200"), warning: "others were not used"},
	{name: "an id changes size", file: lines("0 7 100", "0 7 300", "0 7 100"), want: list("7 100", "7 100", "7 100")},
	{name: "as a new version", file: lines("0 7 100", "0 7 300"), options: traces.Options{Sizes: "changing"}, want: list("7 100", "7 300")},
}

func TestWebcachesim(t *testing.T) { check(t, "webcachesim", webcachesimExamples) }

func oracle(time uint32, id uint64, size uint32, next int64) string {
	le := binary.LittleEndian
	return string(le.AppendUint64(le.AppendUint32(le.AppendUint64(le.AppendUint32(nil, time), id), size), uint64(next)))
}

var oracleExamples = []example{
	{
		name: "in zstd", file: zstded(oracle(noon, 1<<63, 5, 3) + oracle(noon+1, 0, 6, -1) + oracle(noon+2, 1<<63, 5, -1)),
		want: list("12:00:00 9223372036854775808 5", "12:00:01 0 6", "12:00:02 9223372036854775808 5"),
	},
	{
		name: "sizes that change or are 0, out of order", file: oracle(noon+1, 1, 5, 2) + oracle(noon, 1, 6, 3) + oracle(noon, 2, 0, -1) + oracle(noon+2, 1, 0, -1),
		want: list("12:00:00 1 6", "12:00:01 1 6", "12:00:02 1 6"), skipped: skips{traces.NoSize: 1},
	},
	{
		name: "dates", file: oracle(noon, 1, 5, -1) + oracle(noon+1, 2, 5, -1), options: traces.Options{From: new(int64(noon+1) * 1e6)},
		want: list("12:00:01 2 5"), skipped: skips{traces.OutOfRange: 1},
	},
	{
		name: "the commonest size wins, for small numbers and large",
		file: strings.Repeat(oracle(noon, 1, 5, -1)+oracle(noon, 1<<21, 5, -1), 3) + strings.Repeat(oracle(noon, 1, 6, -1)+oracle(noon, 1<<21, 6, -1), 2),
		want: slices.Repeat(list("12:00:00 1 5", "12:00:00 2097152 5"), 5),
	},
	{name: "cut off", file: oracle(noon, 1, 5, -1) + "12345", fails: "cut off: its last record has 5 of 24 bytes"},
}

func TestOracleGeneral(t *testing.T) { check(t, "oracle-general", oracleExamples) }
