package traces_test

import (
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/traces"
)

func written(t *testing.T, format string, stream traces.Stream) string {
	t.Helper()
	var file strings.Builder
	if err := traces.Write(&file, format, stream); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func streamOf(t *testing.T, file string) traces.Stream {
	trace, report := mustRead(t, file, traces.Options{})
	return traces.StreamOf(trace, report.Has)
}

func TestCSVLosesNothing(t *testing.T) {
	for _, examples := range [][]example{
		csvExamples, clfExamples, epaExamples, buExamples, squidExamples, w3cExamples, harExamples, jsonlExamples, webcachesimExamples, oracleExamples,
	} {
		for _, e := range examples {
			if e.fails != "" {
				continue
			}
			trace, report := mustRead(t, e.file, e.options)
			again, second := mustRead(t, written(t, "csv", traces.StreamOf(trace, report.Has)), traces.Options{Sizes: e.options.Sizes})
			same(t, e.name, spell(again), e.want)
			same(t, e.name+": facts", again.Facts, trace.Facts)
			same(t, e.name+": what it has", second.Has, report.Has)
		}
	}
}

func TestASpreadsheetRunsNoCell(t *testing.T) {
	file := written(t, "csv", streamOf(t, lines(`{"client":"@c","url":"=1+1"}`, `{"client":"'-d","url":"/a;=1"}`)))
	same(t, "file", file, lines("client,url,type", "'@c,'=1+1,other", `''-d,"/a;=1",other`))
	trace, _ := mustRead(t, file, traces.Options{})
	same(t, "requests", spell(trace), list("@c =1+1 1", "'-d /a;=1 1"))
}

func TestOracleGeneralHasEachNextUse(t *testing.T) {
	stream := streamOf(t, lines("time,url,size", "1709294400.9,/a,5", "1709294401,/b,6", "1709294402,/a,5"))
	same(t, "file", written(t, "oracle-general", stream), oracle(noon, 1, 5, 3)+oracle(noon+1, 2, 6, -1)+oracle(noon+2, 1, 5, -1))
	wantError(t, traces.Write(new(strings.Builder), "oracle-general", streamOf(t, lines("url,size", "/a,5000000000"))), "sizes below 4 GiB")
}

func TestWritingCLF(t *testing.T) {
	same(t, "file", written(t, "clf", streamOf(t, lines("time,client,url,size", `1709294400,c,/a "b,5`))), lines(clf+`"GET /a%20%22b HTTP/1.1" 200 5`))
}

func TestAnonymizingKeepsHostsSectionsAndTypesApart(t *testing.T) {
	trace, report := mustRead(t, lines("client,url,size", "jo,http://a.example/img/x.png,1", "al,http://b.example/img/y.png,2",
		"jo,http://a.example/img/z,3", "jo,http://a.example/index.html,4", "al,http://a.example/img/x.png,1"), traces.Options{})
	same(t, "file", written(t, "csv", traces.Anonymized(trace, report.Has)), lines("client,url,size,type",
		"c1,http://h1.example/s1/o1,1,image", "c2,http://h2.example/s2/o2,2,image", "c1,http://h1.example/s1/o3,3,other",
		"c1,http://h1.example/s3/o4,4,html", "c2,http://h1.example/s1/o1,1,image"))
}
