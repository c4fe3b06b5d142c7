package main

import (
	"cmp"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// buildLibrary writes the Service Worker's files to dist/lib.
func buildLibrary() error {
	lib := filepath.Join(dist, "lib")
	wasm := filepath.Join(lib, "hitpoint.wasm")
	// The core is on no response's path, so its size counts for more than its speed: nothing is inlined.
	// Go's runtime, which sees none of the input, also goes without bounds checks.
	if err := compileWasm("wasip1", "./wasm/worker", wasm, "-buildmode=c-shared", "-gcflags=all=-l", "-gcflags=runtime=-l -B"); err != nil {
		return err
	}
	if err := joinSegments(wasm); err != nil {
		return err
	}
	hash, err := hashFile(wasm)
	if err != nil {
		return err
	}
	built := map[string]any{"catalogue": workerCatalogue(), "wasmHash": hash}
	script := func(entry, name string, format api.Format) func() error {
		return func() error {
			return bundleWith(entry, filepath.Join(lib, name), format, "BUILT", built, shortenPrivateNames)
		}
	}
	return inOrder(
		script("sw/worker/classic.ts", "hitpoint-sw.js", api.FormatIIFE),
		script("sw/worker/index.ts", "hitpoint-sw.mjs", api.FormatESModule),
		script("sw/worker/classic-workbox.ts", "hitpoint-workbox.js", api.FormatIIFE),
		script("sw/worker/workbox.ts", "hitpoint-workbox.mjs", api.FormatESModule),
		script("sw/page/hitpoint.ts", "hitpoint.js", api.FormatESModule),
	)
}

// shortenPrivateNames minifies the members that http-cache-semantics marks as private.
func shortenPrivateNames(options *api.BuildOptions) {
	options.MangleProps, options.ReserveProps = "^_", "^_initialize$"
}

// workerCatalogue is as much of the catalogue as it takes to check a policy string, as sw/worker/built.ts reads it.
func workerCatalogue() map[string]map[string][]any {
	entries := map[string]map[string][]any{}
	for _, e := range policy.Catalogue() {
		var params map[string][]any
		if !e.Clairvoyant {
			params = map[string][]any{}
			for _, p := range e.Params {
				if params[p.Name] = []any{p.Kind, p.Min, p.Max}; p.Kind == policy.Choice {
					params[p.Name] = []any{p.Choices}
				}
			}
		}
		entries[e.Name], entries[cmp.Or(e.Alias, e.Name)] = params, params
	}
	return entries
}
