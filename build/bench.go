package main

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/hitpoint-cache/hitpoint/build/internal/bench"
)

type benchTask struct {
	Only   []string `enum:"command,growth,reading,page,worker" default:"command,growth,reading,page,worker" help:"Which parts to measure: command, growth, reading, page, worker."`
	Rounds int      `default:"5" help:"How many times each native measure is taken. The median counts."`
	Peer   string   `env:"CACHESIM" type:"existingfile" help:"The path of libCacheSim's cachesim. Without it the peer is a plain LRU in Go."`
}

func (t benchTask) Run() error {
	scratch, err := os.MkdirTemp("", "hitpoint-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	command, err := filepath.Abs(filepath.Join(generated, "hitpoint"))
	if err != nil {
		return err
	}
	steps := []func() error{buildCommand}
	if slices.Contains(t.Only, "page") || slices.Contains(t.Only, "worker") {
		steps = append(steps, buildSite, installBrowsers)
	}
	b := bench.Bench{Command: command, Cachesim: t.Peer, Scratch: scratch, Rounds: max(1, t.Rounds), Out: os.Stdout}
	return inOrder(append(steps, func() error { return b.Run(t.Only) })...)
}
