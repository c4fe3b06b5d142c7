package bench

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/policy"
)

var (
	peerPolicies = []string{"lru", "sieve", "s3fifo", "gdsf"}
	sweepShares  = []float64{0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4}
)

// workload is a generated trace in a file.
type workload struct {
	path        string
	uniqueBytes int64
}

// zipf generates Zipf(0.9) requests over 500,000 objects, unless it already has.
func (b *Bench) zipf(format string, requests, clients int) (w workload, err error) {
	w.path = filepath.Join(b.Scratch, fmt.Sprintf("zipf-%d-%d.%s", requests, clients, format))
	if _, missing := os.Stat(w.path); missing != nil {
		_, _, err = execute(b.Scratch, b.Command, "generate", "zipf", "--objects=500000", "--alpha=0.9", "--output", format,
			"--requests", strconv.Itoa(requests), "--clients", strconv.Itoa(clients), "--file", w.path)
	}
	if err != nil {
		return w, err
	}
	out, _, err := execute(b.Scratch, b.Command, "sim", w.path, "--policy=fifo", "--size=1", "--output=json")
	if err != nil {
		return w, err
	}
	var report struct {
		Trace struct {
			UniqueBytes int64 `json:"unique_bytes"`
		}
	}
	err = json.Unmarshal(out, &report)
	return workload{w.path, report.Trace.UniqueBytes}, err
}

func (b *Bench) standard() (workload, error) { return b.zipf("oracle-general", 5_000_000, 1) }

// sizes gives shares of the unique bytes as bytes, so that both programs get the same caches.
func (w workload) sizes(shares ...float64) string {
	var sizes []string
	for _, share := range shares {
		sizes = append(sizes, strconv.FormatInt(int64(share*float64(w.uniqueBytes)), 10))
	}
	return strings.Join(sizes, ",")
}

func (b *Bench) ours(w workload, policies, sizes string, flags ...string) []string {
	return append([]string{b.Command, "sim", w.path, "--policy", policies, "--size", sizes}, flags...)
}

// peer returns the words that make the peer do the same work. The plain LRU is built on first use.
func (b *Bench) peer(w workload, policies, sizes string) ([]string, error) {
	if b.Cachesim != "" {
		return []string{b.Cachesim, w.path, "oracleGeneral", policies, sizes}, nil
	}
	plain := filepath.Join(b.Scratch, "plainlru.exe")
	_, _, err := execute("", "go", "build", "-o", plain, "./build/internal/bench/plainlru")
	words := []string{plain, w.path}
	for range strings.SplitSeq(policies, ",") {
		words = append(words, strings.Split(sizes, ",")...)
	}
	return words, err
}

// duel races the command against the peer.
func (b *Bench) duel(w workload, policies, sizes string) (ours, peer usage, err error) {
	theirs, err := b.peer(w, policies, sizes)
	if err != nil {
		return ours, peer, err
	}
	took, err := b.race(b.ours(w, policies, sizes), theirs)
	if err != nil {
		return ours, peer, err
	}
	return took[0], took[1], nil
}

func (b *Bench) command() error {
	w, err := b.standard()
	if err != nil {
		return err
	}
	for _, name := range peerPolicies {
		ours, peer, err := b.duel(w, name, w.sizes(0.1))
		if err != nil {
			return err
		}
		b.againstCachesim(faster("`"+name+"`, CPU time", ours.cpu, peer.cpu, 4))
		b.againstCachesim(within("`"+name+"`, peak memory", ours.memory, peer.memory, "MiB", 0.5))
	}
	ours, peer, err := b.duel(w, strings.Join(peerPolicies, ","), w.sizes(sweepShares...))
	if err != nil {
		return err
	}
	b.againstCachesim(faster("Those four at eight sizes, wall time on all cores", ours.wall, peer.wall, 10))
	return b.learners(w)
}

func (b *Bench) learners(w workload) error {
	gdsf, err := b.peer(w, "gdsf", w.sizes(0.1))
	if err != nil {
		return err
	}
	names, programs := []string{"gdsf"}, [][]string{gdsf}
	for _, entry := range policy.Catalogue() {
		if entry.Learns || entry.Name == "hp-auto" || entry.Name == "lhd" {
			names, programs = append(names, entry.Name), append(programs, b.ours(w, entry.Name, w.sizes(0.1)))
		}
	}
	took, err := b.race(programs...)
	for i := 1; i < len(took); i++ {
		b.againstCachesim(faster("`"+names[i]+"` against the peer's GDSF, CPU time", took[i].cpu, took[0].cpu, 1))
	}
	return err
}

// growth compares the command with itself on less work.
func (b *Bench) growth() error {
	for _, c := range []struct {
		measure, format   string
		requests, clients int
		times             float64
	}{
		{"50 million requests against 5 million, CPU time", "oracle-general", 50_000_000, 1, 13},
		{"1,000 clients against one, a cache each, CPU time", "csv", 5_000_000, 1000, 2},
	} {
		small, err := b.zipf(c.format, 5_000_000, 1)
		if err != nil {
			return err
		}
		large, err := b.zipf(c.format, c.requests, c.clients)
		if err != nil {
			return err
		}
		took, err := b.race(b.ours(large, "lru", large.sizes(0.1/float64(c.clients)), "--per-client"), b.ours(small, "lru", small.sizes(0.1), "--per-client"))
		if err != nil {
			return err
		}
		b.print(within(c.measure, took[0].cpu, took[1].cpu, "s", c.times))
	}
	return nil
}
