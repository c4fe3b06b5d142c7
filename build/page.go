package main

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// buildPage writes the simulator page to dist.
func buildPage() error {
	goroot, err := output("go", "env", "GOROOT")
	if err != nil {
		return err
	}
	withGo := func(build *api.BuildOptions) {
		build.Inject = []string{filepath.Join(goroot, "lib", "wasm", "wasm_exec.js")}
	}
	hashed := assets{}
	return inOrder(
		hashed.add("page.wasm", func(out string) error { return compileWasm("js", "./wasm/page", out, compactFlags()...) }),
		hashed.add("reader.wasm", func(out string) error { return compileWasm("js", "./wasm/reader", out) }),
		hashed.add("engine.js", func(out string) error { return bundle("ui/web/engine.ts", out, api.FormatIIFE, nil, withGo) }),
		hashed.add("start.js", func(out string) error {
			return bundle("ui/web/start.ts", out, api.FormatESModule, map[string]string{
				"PAGE_URL":   strconv.Quote(hashed["assets/page.wasm"]),
				"READER_URL": strconv.Quote(hashed["assets/reader.wasm"]),
				"ENGINE_URL": strconv.Quote(hashed["assets/engine.js"]),
			}, withGo)
		}),
		hashed.add("chart.js", func(out string) error { return bundle("ui/web/chart.ts", out, api.FormatESModule, nil) }),
		hashed.add("page.css", func(out string) error {
			return bundle("ui/styles/page.css", out, api.FormatDefault, nil, withFont("inter-[hash]"))
		}),
		hashed.add("icon.svg", func(out string) error { return copyFile("ui/web/icon.svg", out) }),
		hashed.writeShell,
		writePageWorker,
	)
}

// compactFlags turn off inlining where speed does not matter. That keeps the first visit under 2 MB.
func compactFlags() (flags []string) {
	for _, pattern := range []string{
		"./ui/...", "./traces/...", "./internal/...", "maragu.dev/...", "compress/...", "crypto/...", "encoding/json", "fmt", "reflect", "time",
	} {
		flags = append(flags, "-gcflags="+pattern+"=-l")
	}
	return flags
}

// assets maps the address by which the source knows a file to the one that holds its hash.
// With hashes, a cached page never meets the script or the module of another build.
type assets map[string]string

// add returns the step that builds an asset and renames it.
func (a assets) add(name string, build func(out string) error) func() error {
	return func() error {
		plain := path.Join("assets", name)
		if err := build(filepath.Join(dist, plain)); err != nil {
			return err
		}
		hash, err := hashFile(filepath.Join(dist, plain))
		if err != nil {
			return err
		}
		a[plain] = strings.TrimSuffix(plain, path.Ext(name)) + "-" + hash[:10] + path.Ext(name)
		return os.Rename(filepath.Join(dist, plain), filepath.Join(dist, a[plain]))
	}
}

func (a assets) writeShell() error {
	source, err := os.ReadFile("index.html")
	if err != nil {
		return err
	}
	shell := string(source)
	for plain, hashed := range a {
		shell = strings.ReplaceAll(shell, plain, hashed)
	}
	return writeFile(filepath.Join(dist, "index.html"), []byte(shell))
}

// writePageWorker writes the Service Worker that keeps the page, and the library that it offers, for use offline.
func writePageWorker() error {
	files, err := fs.Glob(os.DirFS(dist), "assets/*")
	if err != nil {
		return err
	}
	library := []string{"lib/hitpoint-sw.js", "lib/hitpoint.js", "lib/hitpoint.wasm"}
	return bundleWorker("ui/web/sw.js", dist, slices.Concat([]string{"index.html"}, files, library)...)
}
