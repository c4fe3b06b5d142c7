package traces_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/traces"
)

var csvExamples = []example{
	{name: "all columns", file: lines("time,client,url,size,delay,type", "1709294400.5,c,/a,5,0.25,text/html"), want: list("12:00:00.5 c /a 5 250ms html")},
	{name: "some, in any order", file: lines("size,url", "5,/a"), want: list("/a 5")},
	{name: "URLs alone", file: lines("url", "/a,b", "/c"), want: list("/a,b 1", "/c 1")},
	{name: "other names", file: lines("timestamp,key,bytes", "1709294400,user:7,5"), want: list("12:00:00 user:7 5")},
	{name: "id is the URL only for want of a better", file: lines("id,uri", "1,/a"), want: list("/a 1")},
	{name: "headings in capitals and padded", file: lines(` Time , "URL" ,  Size (bytes), Delay (ms)`, ` 1709294400 , "/a" , 5 , 20`), want: list("12:00:00 /a 5 20ms")},
	{name: "tabs", file: lines("client\turl\tsize", "\t/a,b\t5"), want: list("/a,b 5")},
	{name: "semicolons and decimal commas", file: lines("time;url;size;delay", "1709294400,5;/a;1.234;0,25"), want: list("12:00:00.5 /a 1234 250ms")},
	{
		name: "thousands separators", file: lines("url,size", `/a,"1,234"`, `/b,"1,234,567"`, "/c,1 234", "/d,1'234", "/e,1\u202f234"),
		want: list("/a 1234", "/b 1234567", "/c 1234", "/d 1234", "/e 1234"),
	},
	{name: "a later row settles the decimal mark", file: lines("url;delay", "/a;1,500", "/b;0,5"), want: list("/a 1 1.5s", "/b 1 500ms")},
	{name: "an unquoted thousands separator", file: lines("url,size", "/a,1,234", "/b,5"), want: list("/b 5"), skipped: skips{traces.Malformed: 1}},
	{name: "a title and empty rows", file: lines("Requests, by time", "", ",,", "time,url,size", ",,", "1709294400,/a,5", ""), want: list("12:00:00 /a 5")},
	{name: "Excel's sep line", file: lines("sep=;", "url;size", "/a;5"), want: list("/a 5")},
	{name: "files joined with their headers", file: lines("url,size", "/a,5", "\ufeffurl,size", "/b,6"), want: list("/a 5", "/b 6")},
	{name: "quotes", file: lines("url,note,size", `"/a,""b""","two`, `lines",5`, `/c"d,,6`), want: list(`/a,"b" 5`, `/c"d 6`)},
	{name: "an unclosed quote", file: lines("url,size", "/a,5", `"/b,6`, "/c,7"), fails: "file:3: a quote opens here and is not closed"},
	{name: "method and status", file: lines("method,url,status", "GET,/a,200", "PUT,/a,200", "get,/a,404"), want: list("/a 1"), skipped: skips{traces.Method: 1, traces.Status: 1}},
	{
		name: "bad values", file: lines("time,url,size", "1709294400,/a,5", "soon,/a,5", "1709294400,,5", "1709294400,/a,-3", "1709294400,/a,0.5", "1709294400,/a,99999999999999999999"),
		want: list("12:00:00 /a 5"), skipped: skips{traces.Malformed: 5},
	},
	{name: "a stray byte leaves the rest of its line alone", file: lines("client,url", "\xeb,/café"), want: list("ë /café 1")},
	{name: "an unknown column", file: lines("url,weight", "/a,5"), want: list("/a 1"), warning: `"weight" were not used`},

	{name: "no header", file: lines("1709294400,c,/a,5,0.25,image/png"), want: list("12:00:00 c /a 5 250ms image"), warning: "read as time,client,url,size,delay,type"},
	{name: "columns in order", file: lines("5,x,7"), options: traces.Options{Columns: "size,-,url"}, want: list("7 5")},
	{name: "columns by heading and number", file: lines("Adresse,Taille,time", "/a,5,1709294400"), options: traces.Options{Columns: "url=adresse,size=2"}, want: list("12:00:00 /a 5")},
	{name: "a column that is not there", file: lines("url,size", "/a,5"), options: traces.Options{Columns: "delay=wait"}, fails: `there is no column "wait"`},

	{name: "a date and a time apart", file: lines("date,time,url", "2024-03-01,12:00:00,/a"), want: list("12:00:00 /a 1")},
	{name: "a later row shows the day to be first", file: lines("time,url", "01/03/2024 12:00,/a", "13/03/2024 12:00,/b"), want: list("12:00:00 /a 1", "2024-03-13T12:00:00 /b 1")},
	{name: "or the month", file: lines("time,url", "03/01/2024 12:00,/a", "03/13/2024 12:00,/b"), want: list("12:00:00 /a 1", "2024-03-13T12:00:00 /b 1")},
}

func TestCSV(t *testing.T) { check(t, "csv", csvExamples) }

func TestEachSpellingOfATimeIsTheSameTime(t *testing.T) {
	var examples []example
	for _, spelt := range []string{
		"1711890005", "1711890005000", "1711890005000000", "1711890005000000000", "1.711890005E+09", "1,711,890,005", "20240331130005",
		"2024-03-31T13:00:05Z", "2024-03-31 13:00:05", "2024-03-31T15:00:05.000+02:00", "2024/03/31 13:00:05", "20240331T130005Z",
		"31/03/2024 13:00:05", "3/31/2024 1:00:05 PM", "31.03.2024 13:00:05", "31-Mar-24 13:00:05", "March 31, 2024 at 1:00:05 p.m.",
		"Sun, 31 Mar 2024 13:00:05 GMT", "31/Mar/2024:09:00:05 -0400", "Sun Mar 31 2024 15:00:05 GMT+0200 (Central European Summer Time)",
		"2024-03-31 15:00:05 +0200 CEST", "Sun Mar 31 09:00:05 EDT 2024",
	} {
		examples = append(examples, example{name: spelt, file: lines("time,url", `"`+spelt+`",/a`), want: list("2024-03-31T13:00:05 /a 1")})
	}
	check(t, "csv", examples)
}

func TestAnUnclearFileNamesTheOptionThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		file, cause, option string
		settled             traces.Options
		want                string
	}{
		{lines("time,url", "03/04/2024 12:00,/a"), `file:2: the time "03/04/2024 12:00" may have the day or the month first`, "date-order", traces.Options{DateOrder: "mdy"}, "2024-03-04T12:00:00 /a 1"},
		{lines("time,url", "03/04/2024 12:00,/a"), "day or the month", "date-order", traces.Options{DateOrder: "dmy"}, "2024-04-03T12:00:00 /a 1"},
		{lines("url;delay", "/a;1,500"), "a decimal mark or a thousands separator", "decimal", traces.Options{Decimal: "comma"}, "/a 1 1.5s"},
		{lines("time,url", "45352.5,/a"), "a spreadsheet's days", "time-unit", traces.Options{TimeUnit: "days"}, "12:00:00 /a 1"},
		{lines("time,url", "20240301,/a"), "be a date", "time-unit", traces.Options{TimeUnit: "date"}, "00:00:00 /a 1"},
		{lines("5,6,7"), "no header", "columns", traces.Options{Columns: "client,url,size"}, "5 6 7"},
		{lines("url,size,size", "/a,5,6"), `two columns are headed "size"`, "columns", traces.Options{Columns: "size=3"}, "/a 6"},
		{lines("time,page", "1709294400,/a"), "no heading", "columns", traces.Options{Columns: "url=page"}, "12:00:00 /a 1"},
	} {
		_, _, err := read(t, c.file, traces.Options{})
		choice, ok := errors.AsType[*traces.ChoiceError](err)
		if !ok || choice.Option != c.option || !strings.Contains(choice.Cause, c.cause) || !strings.Contains(err.Error(), "--"+c.option) {
			t.Errorf("%q gave %v, want %q and --%s", c.file, err, c.cause, c.option)
		}
		trace, _ := mustRead(t, c.file, c.settled)
		same(t, c.file, spell(trace), list(c.want))
	}
}
