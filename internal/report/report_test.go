package report

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

func read(t *testing.T, file string) (*sim.Trace, *traces.Report) {
	trace, read, err := traces.Read(t.Context(), []traces.Source{traces.FromReader("file", strings.NewReader(file))}, traces.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return trace, read
}

const fourDays = `time,client,url,size,delay
2024-03-01,jo,http://a.example/1,10,1
2024-03-02,al,http://a.example/1,10,1
2024-03-02,jo,http://a.example/2,50,1
2024-03-02,jo,http://b.example/3,20,1
2024-03-04,jo,http://a.example/1,10,1
`

func TestProfile(t *testing.T) {
	want := Profile{
		Clients: 2, Hosts: 2, Days: new(3.0), OnceRatio: 2.0 / 3, InfiniteHitRatio: 0.4, InfiniteByteHitRatio: 0.2,
		HostYesterdayRatio: new(0.4), OwnHostYesterdayRatio: new(0.2),
	}
	if diff := cmp.Diff(want, Describe(read(t, fourDays))); diff != "" {
		t.Error(diff)
	}
	if p := Describe(read(t, "url\n/a\n")); p.Days != nil || p.HostYesterdayRatio != nil {
		t.Errorf("a trace without times gave %+v", p)
	}
}

func TestWarningsNameWhatIsMissingAndWhoNeedsIt(t *testing.T) {
	var specs []policy.Spec
	for _, text := range []string{"lru", "size", "hp", "gds:cost=delay"} {
		spec, err := policy.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		specs = append(specs, spec)
	}
	for file, wants := range map[string][]string{
		fourDays:    nil,
		"url\n/a\n": {"makes size and gds:cost=delay meaningless", "makes hp meaningless", "makes gds:cost=delay meaningless", "one host"},
		"time,url,size,delay\n2024-03-01,http://a.example/,1,1\n2024-03-01 23:59,http://b.example/,1,1\n": {"single UTC day"},
	} {
		trace, read := read(t, file)
		got := Warnings(trace, read, specs)
		if !cmp.Equal(got, wants, cmp.Comparer(func(a, b string) bool { return strings.Contains(a, b) || strings.Contains(b, a) })) {
			t.Errorf("%q gave %q, want %q", file, got, wants)
		}
	}
}

func TestCSVLeavesOutRatiosThatAreUnknownAndRunsNoFormula(t *testing.T) {
	var file strings.Builder
	if err := CSV(&file, []sim.Result{{Policy: "=mine", Capacity: 9, Requests: 2, Hits: 1, HitRatio: new(0.5)}}); err != nil {
		t.Fatal(err)
	}
	if _, row, _ := strings.Cut(file.String(), "\n"); row != "'=mine,9,2,1,0,0,0.5,,,0,0,0,0,,0,false\n" {
		t.Errorf("the row is %q", row)
	}
}

func TestSizesComeBackAsTheyWereTyped(t *testing.T) {
	for n, want := range map[int64]string{
		0: "0 B", 999: "999 B", 1000: "1 KB", 4096: "4 KiB", 102400: "100 KiB", 2_400_000: "2.4 MB", 1e10: "10 GB", 1_234_567: "1.18 MiB", 1 << 62: "4 EiB",
	} {
		if got := Bytes(n); got != want {
			t.Errorf("%d is %q, want %q", n, got, want)
		}
	}
}
