package generate_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/traces/generate"
)

type generator interface{ Stream() (traces.Stream, error) }

func csvOf(t *testing.T, g generator) []byte {
	var file bytes.Buffer
	if stream, err := g.Stream(); err != nil || traces.Write(&file, "csv", stream) != nil {
		t.Fatal("cannot generate", err)
	}
	return file.Bytes()
}

func collect(t *testing.T, g generator) (*sim.Trace, *traces.Report) {
	stream, err := g.Stream()
	if err != nil {
		t.Fatal(err)
	}
	trace, read, err := traces.Collect(t.Context(), stream, traces.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return trace, read
}

// People publish results by seed, so a change to any of these bytes is a change of interface.
func TestASeedAlwaysGivesTheSameTrace(t *testing.T) {
	for g, want := range map[generator]string{
		generate.Browsing{Seed: 1, Clients: 3, Days: 5}:                              "805d40b3898d",
		generate.Browsing{Seed: 2, Clients: 3, Days: 5}:                              "ff1cead89c13",
		generate.Zipf{Seed: 1, Requests: 1000, Objects: 100, Clients: 3, Alpha: 0.9}: "87b274cd3ac5",
	} {
		if got := fmt.Sprintf("%.6x", sha256.Sum256(csvOf(t, g))); got != want {
			t.Errorf("%+v has the hash %s, want %s", g, got, want)
		}
	}
}

func TestCollectingEqualsWritingAndReading(t *testing.T) {
	g := generate.Browsing{Seed: 7, Clients: 4, Days: 4}
	collected, _ := collect(t, g)
	read, _, err := traces.Read(t.Context(), []traces.Source{traces.FromReader("file", bytes.NewReader(csvOf(t, g)))}, traces.Options{})
	if err != nil || read.Len() != collected.Len() || !slices.Equal(read.Facts, collected.Facts) {
		t.Fatal("the objects differ", err)
	}
	for i := range read.Len() {
		if diff := cmp.Diff(read.Request(i), collected.Request(i)); diff != "" {
			t.Fatal(i, diff)
		}
	}
}

func TestZipfFollowsItsLaw(t *testing.T) {
	const requests, objects = 200_000, 50
	for _, alpha := range []float64{0, 0.5, 0.9, 2} {
		stream, _ := generate.Zipf{Requests: requests, Objects: objects, Clients: 1, Alpha: alpha}.Stream()
		var counts [objects + 1]float64
		for r := range stream.Requests {
			counts[r.ID]++
		}
		var sum, chiSquare float64
		for rank := 1.0; rank <= objects; rank++ {
			sum += math.Pow(rank, -alpha)
		}
		for rank := 1; rank <= objects; rank++ {
			expected := requests * math.Pow(float64(rank), -alpha) / sum
			chiSquare += math.Pow(counts[rank]-expected, 2) / expected
		}
		if chiSquare > 85.4 { // the 99.9th percentile at 49 degrees of freedom
			t.Errorf("alpha %v: χ² is %.1f", alpha, chiSquare)
		}
	}
}

func TestZipfSizesAreLognormalAndClientsAllTakePart(t *testing.T) {
	trace, _ := collect(t, generate.Zipf{Requests: 50_000, Objects: 10_000, Clients: 100})
	sizes := slices.Sorted(slices.Values(trace.Sizes[1:]))
	median, oneSigmaUp := float64(sizes[len(sizes)/2]), float64(sizes[len(sizes)*841/1000])
	if sigma := math.Log(oneSigmaUp / median); math.Abs(median/4096-1) > 0.06 || math.Abs(sigma-1.5) > 0.08 || len(trace.Clients) != 100 {
		t.Errorf("median %v, σ %v, %d clients", median, sigma, len(trace.Clients))
	}
}

// The real figures are those of the two Boston University traces.
func TestBrowsingIsLikeRealBrowsing(t *testing.T) {
	trace, read := collect(t, generate.Browsing{Seed: 1, Clients: 20, Days: 30})
	p := report.Describe(trace, read)
	for name, v := range map[string]struct{ got, low, high float64 }{
		"objects requested once":          {p.OnceRatio, 0.415, 0.460},
		"hit ratio of an infinite cache":  {p.InfiniteHitRatio, 0.857, 0.885},
		"host seen the day before":        {*p.HostYesterdayRatio, 0.289, 0.398},
		"host seen by the client the day": {*p.OwnHostYesterdayRatio, 0.056, 0.163},
	} {
		if v.got < v.low-0.05 || v.got > v.high+0.05 {
			t.Errorf("%s: %.3f is more than five points from the real %v to %v", name, v.got, v.low, v.high)
		}
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for g, want := range map[generator]string{
		generate.Browsing{Clients: 1}:                                 "days must be from 1",
		generate.Zipf{Requests: 1, Objects: -1, Clients: 1}:           "objects must be from 1",
		generate.Zipf{Requests: 1, Objects: 1, Clients: 1, Alpha: -1}: "alpha must be from 0",
	} {
		if _, err := g.Stream(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v", g, err)
		}
	}
}

func ExampleZipf() {
	stream, err := generate.Zipf{Seed: 1, Requests: 3, Objects: 10, Clients: 2, Alpha: 0.9}.Stream()
	if err != nil {
		log.Fatal(err)
	}
	if err := traces.Write(os.Stdout, "csv", stream); err != nil {
		log.Fatal(err)
	}
	// Output:
	// time,client,url,size,type
	// 1704067200,c2,/generated/4,1770,other
	// 1704067200,c2,/generated/1,2545,other
	// 1704067200,c1,/generated/3,9015,other
}
