//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/klauspost/compress/gzip"
)

// These benchmarks measure whole processes. -short takes a hundredth of the work.

// costs are the CPU seconds and peak megabytes of several runs.
type costs struct{ seconds, megabytes []float64 }

// measure runs the command, which must succeed or, if refusal is set, fail and say that.
func (c *costs) measure(b *testing.B, refusal string, args ...string) {
	cmd := exec.CommandContext(b.Context(), "hitpoint", args...)
	output, err := cmd.CombinedOutput()
	if (err != nil) != (refusal != "") || !strings.Contains(string(output), refusal) {
		b.Fatalf("%v: %v\n%s", args, err, output)
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	c.seconds = append(c.seconds, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	c.megabytes = append(c.megabytes, peak/1e6)
}

func (c *costs) report(b *testing.B, prefix string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(c.seconds), prefix+"cpu-s")
	b.ReportMetric(median(c.megabytes), prefix+"peak-MB")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func scaled(n int) int {
	if testing.Short() {
		return n / 100
	}
	return n
}

func zipfFile(b *testing.B, format string, requests, clients int) string {
	path := filepath.Join(b.TempDir(), "generated")
	new(costs).measure(b, "", "generate", "zipf", "--output", format, "-o", path,
		"--requests", strconv.Itoa(requests), "--objects", strconv.Itoa(requests/10), "--clients", strconv.Itoa(clients))
	return path
}

// BenchmarkGrowth reads a file and one ten times as long, with ten times the objects. Next to
// nothing fits in a cache of 1 byte, so the replay adds little.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range []struct {
		format            string
		requests, clients int
	}{{"clf", 1_000_000, 1000}, {"csv", 1_000_000, 1000}, {"oracle-general", 5_000_000, 1}} {
		b.Run(c.format, func(b *testing.B) {
			short, long := zipfFile(b, c.format, scaled(c.requests), c.clients), zipfFile(b, c.format, scaled(10*c.requests), c.clients)
			var small, large costs
			for b.Loop() {
				small.measure(b, "", "sim", short, "--policy", "fifo", "--size", "1")
				large.measure(b, "", "sim", long, "--policy", "fifo", "--size", "1")
			}
			small.report(b, "small-")
			large.report(b, "large-")
			b.ReportMetric(median(large.seconds)/median(small.seconds), "x-time")
			b.ReportMetric(median(large.megabytes)/median(small.megabytes), "x-memory")
		})
	}
}

// BenchmarkRefusal gives the time and memory that it takes to refuse a hostile file.
func BenchmarkRefusal(b *testing.B) {
	zip := func(text string) []byte {
		var file bytes.Buffer
		w := gzip.NewWriter(&file)
		io.WriteString(w, text)
		w.Close()
		return file.Bytes()
	}
	// A gzip file may have many members, so 5 GB need not be compressed to make one.
	endless := func(start string) []byte {
		return append(zip(start), bytes.Repeat(zip(strings.Repeat("a", 1_000_000)), scaled(5000))...)
	}
	const line = `c - - [01/Mar/2024:12:00:00 +0000] "GET /a HTTP/1.1" 200 5` + "\n"
	log := bytes.Repeat(zip(strings.Repeat(line, 1000)), scaled(1000))
	for _, c := range []struct {
		name, cause string
		file        []byte
	}{
		{"line-of-5GB", "longer than the limit", endless("")},
		{"line-of-5GB-in-a-log", "longer than the limit", endless(strings.Repeat(line, 2000))},
		{"body-of-5GB-in-a-HAR", "the JSON is cut off", endless(`{"log":{"entries":[{"response":{"content":{"text":"`)},
		{"JSON-100000-deep", "nested deeper", []byte(`{"log":{"entries":` + strings.Repeat("[", 100_000))},
		{"cut-off-gzip", "cut off", log[:len(log)-20]},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "hostile")
			if err := os.WriteFile(path, c.file, 0o666); err != nil {
				b.Fatal(err)
			}
			var runs costs
			for b.Loop() {
				runs.measure(b, c.cause, "sim", path)
			}
			runs.report(b, "")
		})
	}
}
