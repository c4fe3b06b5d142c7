package main

import (
	"encoding/json"
	"path/filepath"
	"slices"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// buildLibrary writes the Service Worker's files to dist/lib, and the example app.
func buildLibrary() error {
	lib := filepath.Join(dist, "lib")
	wasm := filepath.Join(lib, "hitpoint.wasm")
	// The core is on no response's path, so its size counts for more than its speed: nothing is inlined.
	if err := compileWasm("wasip1", "./wasm/worker", wasm, "-buildmode=c-shared", "-gcflags=all=-l"); err != nil {
		return err
	}
	if err := joinSegments(wasm); err != nil {
		return err
	}
	hash, err := hashFile(wasm)
	if err != nil {
		return err
	}
	built, err := json.Marshal(map[string]any{"catalogue": workerCatalogue(), "wasmHash": hash})
	if err != nil {
		return err
	}
	script := func(entry, name string, format api.Format) func() error {
		return func() error {
			return bundle(entry, filepath.Join(lib, name), format, map[string]string{"BUILT": string(built)}, shortenPrivateNames)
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

// workerCatalogue is as much of the catalogue as sw/worker/check.ts needs to check a policy string.
func workerCatalogue() any {
	type param struct {
		Name    string      `json:"name"`
		Kind    policy.Kind `json:"kind"`
		Min     float64     `json:"min"`
		Max     float64     `json:"max"`
		Choices []string    `json:"choices,omitempty"`
	}
	type entry struct {
		Names       []string `json:"names"`
		Clairvoyant bool     `json:"clairvoyant,omitempty"`
		Params      []param  `json:"params,omitempty"`
	}
	var entries []entry
	for _, e := range policy.Catalogue() {
		names := slices.DeleteFunc([]string{e.Name, e.Alias}, func(name string) bool { return name == "" })
		var params []param
		for _, p := range e.Params {
			params = append(params, param{p.Name, p.Kind, p.Min, p.Max, p.Choices})
		}
		entries = append(entries, entry{names, e.Clairvoyant, params})
	}
	return entries
}
