package traces_test

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/traces/generate"
)

// The benchmarks that need a whole process, for its time and memory, are in cmd/hitpoint.

// BenchmarkCLF gives the speed of reading as a multiple of a regular expression's and a map's.
func BenchmarkCLF(b *testing.B) {
	compareReaders(b, "clf", generate.Zipf{Requests: 1_000_000, Objects: 100_000, Clients: 1000}, "x-regexp", readWithRegexp)
}

// BenchmarkOracleGeneral does the same against a loop with a map.
func BenchmarkOracleGeneral(b *testing.B) {
	compareReaders(b, "oracle-general", generate.Zipf{Requests: 5_000_000, Objects: 500_000, Clients: 1}, "x-map", readWithMap)
}

// BenchmarkCSV has no peer.
func BenchmarkCSV(b *testing.B) {
	compareReaders(b, "csv", generate.Zipf{Requests: 1_000_000, Objects: 100_000, Clients: 1000}, "", nil)
}

// compareReaders runs the two in turn, and reports medians. -short takes a tenth of the work.
func compareReaders(b *testing.B, format string, zipf generate.Zipf, unit string, peer func([]byte) []plainRequest) {
	if zipf.Alpha = 0.9; testing.Short() {
		zipf.Requests, zipf.Objects = zipf.Requests/10, zipf.Objects/10
	}
	var file bytes.Buffer
	stream, err := zipf.Stream()
	if err != nil || traces.Write(&file, format, stream) != nil {
		b.Fatal("cannot generate the file", err)
	}
	timed := func(read func() int) float64 {
		runtime.GC()
		began := time.Now()
		if n := read(); n != zipf.Requests {
			b.Fatalf("read %d of %d requests", n, zipf.Requests)
		}
		return time.Since(began).Seconds()
	}
	var ours, theirs []float64
	for b.Loop() {
		ours = append(ours, timed(func() int {
			trace, _, err := traces.Read(b.Context(), []traces.Source{traces.FromReader("generated", bytes.NewReader(file.Bytes()))}, traces.Options{})
			if err != nil {
				b.Fatal(err)
			}
			return trace.Len()
		}))
		if peer != nil {
			theirs = append(theirs, timed(func() int { return len(peer(file.Bytes())) }))
		}
	}
	b.ReportMetric(median(ours)*1e9, "ns/op")
	b.ReportMetric(float64(file.Len())/1e6/median(ours), "MB/s")
	b.ReportMetric(float64(zipf.Requests)/1e6/median(ours), "Mreq/s")
	if peer != nil {
		b.ReportMetric(median(theirs)/median(ours), unit)
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

type plainRequest struct {
	time, size     int64
	object, client int
}

func numberOf[Key comparable](numbers map[Key]int, key Key) int {
	n, known := numbers[key]
	if !known {
		n = len(numbers)
		numbers[key] = n
	}
	return n
}

func readWithRegexp(file []byte) (requests []plainRequest) {
	pattern := regexp.MustCompile(`^(\S+) \S+ \S+ \[([^\]]+)\] "(\S+) (\S+)[^"]*" (\d{3}) (\d+|-)`)
	objects, clients := map[string]int{}, map[string]int{}
	for lines := bufio.NewScanner(bytes.NewReader(file)); lines.Scan(); {
		if m := pattern.FindStringSubmatch(lines.Text()); m != nil && m[3] == "GET" && m[5] == "200" {
			when, _ := time.Parse("02/Jan/2006:15:04:05 -0700", m[2])
			size, _ := strconv.ParseInt(m[6], 10, 64)
			requests = append(requests, plainRequest{when.UnixMicro(), size, numberOf(objects, m[4]), numberOf(clients, m[1])})
		}
	}
	return requests
}

func readWithMap(file []byte) (requests []plainRequest) {
	objects, le := map[uint64]int{}, binary.LittleEndian
	for record := range slices.Chunk(file, 24) {
		requests = append(requests, plainRequest{time: int64(le.Uint32(record)), size: int64(le.Uint32(record[12:])), object: numberOf(objects, le.Uint64(record[4:]))})
	}
	return requests
}
