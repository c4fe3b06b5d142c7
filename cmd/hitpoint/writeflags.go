package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/hitpoint-cache/hitpoint/traces"
)

// writeFlags is embedded in each command that writes a trace.
type writeFlags struct {
	Output string `enum:"csv,clf,oracle-general" default:"csv" placeholder:"FORMAT" help:"csv (the default), which loses nothing; clf; or oracle-general, for libCacheSim."`
	File   string `short:"o" default:"-" placeholder:"FILE" help:"Write here and not to standard output. A name that ends in .gz or .zst is compressed."`
}

// losses says what each format cannot hold.
var losses = map[string]string{
	"clf":            "delays, MIME types and fractions of a second",
	"oracle-general": "URLs, and so hosts and types; clients; delays; and fractions of a second",
}

func (f *writeFlags) check() error {
	if f.Output == "oracle-general" && f.File == "-" && isTerminal(os.Stdout) {
		return errors.New("oracle-general is binary; name a file with -o, or redirect the output")
	}
	return nil
}

// write writes a stream of a number of requests, which is 0 if it is unknown.
func (f *writeFlags) write(ctx context.Context, con *console, stream traces.Stream, requests int) error {
	if lost := losses[f.Output]; lost != "" {
		con.note("warning: " + f.Output + " drops " + lost + ".")
	}
	if f.Output == "oracle-general" {
		requests *= 2 // it takes two passes
	}
	show := con.progress("Writing")
	defer con.endProgress()
	if f.File == "-" && isTerminal(os.Stdout) {
		show = func(float64) {}
	}
	stream = watch(ctx, stream, requests, show)
	write := func(w io.Writer) error { return cmp.Or(traces.Write(w, f.Output, stream), ctx.Err()) }
	if f.File == "-" {
		return write(con.out)
	}
	err := replaceFile(ctx, f.File, func(file io.Writer) error { return compress(file, f.File, write) })
	if failed, ok := errors.AsType[*os.PathError](err); ok {
		return fmt.Errorf("%s: %w", f.File, failed.Err)
	}
	return err
}

// watch makes a stream show its progress, and end early once ctx is done.
func watch(ctx context.Context, stream traces.Stream, total int, show func(float64)) traces.Stream {
	done := 0
	return traces.Stream{Has: stream.Has, Requests: func(yield func(*traces.Request) bool) {
		for r := range stream.Requests {
			if done++; done%4096 == 0 {
				if ctx.Err() != nil {
					return
				} else if total > 0 {
					show(float64(done) / float64(total))
				} else {
					show(-1)
				}
			}
			if !yield(r) {
				return
			}
		}
	}}
}

func compress(w io.Writer, name string, write func(io.Writer) error) (err error) {
	var packed io.WriteCloser
	switch filepath.Ext(name) {
	case ".gz":
		packed = gzip.NewWriter(w)
	case ".zst":
		if packed, err = zstd.NewWriter(w); err != nil {
			return err
		}
	default:
		return write(w)
	}
	return cmp.Or(write(packed), packed.Close())
}

// replaceFile writes beside a path and then renames, so that a failure or an interrupt leaves
// neither half a trace nor a damaged older file. Devices and pipes are written in place.
func replaceFile(ctx context.Context, path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return writeFile(path, os.O_WRONLY, 0, write)
	}
	mode := os.FileMode(0o666)
	if err == nil {
		mode = old.Mode().Perm()
	}
	draft := filepath.Join(filepath.Dir(path), ".hitpoint-"+rand.Text())
	discard := func() { os.Remove(draft) }
	defer discard()
	defer context.AfterFunc(ctx, discard)() // the process may end before write returns
	if err := writeFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode, write); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

func writeFile(path string, flag int, mode os.FileMode, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, flag, mode)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}
