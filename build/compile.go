package main

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// compileWasm builds a main package for goos, which is js or wasip1.
func compileWasm(goos, pkg, out string, flags ...string) error {
	words := []string{"GOOS=" + goos, "GOARCH=wasm", "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", out}
	if err := run(append(append(words, flags...), pkg)...); err != nil {
		return err
	}
	return shipModules(goos, pkg)
}

// bundle writes an entry point and all that it imports as one minified file.
// define maps global names to the JSON that replaces them.
func bundle(entry, out string, format api.Format, define map[string]string, options ...func(*api.BuildOptions)) error {
	build := api.BuildOptions{
		EntryPoints:       []string{entry},
		Outfile:           out,
		Format:            format,
		Define:            define,
		Target:            api.ES2022,
		Bundle:            true,
		Write:             true,
		Metafile:          true,
		MinifyWhitespace:  true,
		MinifyIdentifiers: true,
		MinifySyntax:      true,
	}
	for _, option := range options {
		option(&build)
	}
	result := api.Build(build)
	if faults := append(result.Errors, result.Warnings...); len(faults) > 0 {
		return errors.New(strings.Join(api.FormatMessages(faults, api.FormatMessagesOptions{}), ""))
	}
	shipPackages(result.Metafile)
	return nil
}

// bundleWith is bundle, with a value in the place of one global name.
func bundleWith(entry, out string, format api.Format, name string, value any, options ...func(*api.BuildOptions)) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return bundle(entry, out, format, map[string]string{name: string(text)}, options...)
}

// bundleWorker writes a folder's sw.js, with the named files of that folder as its PRECACHE.
func bundleWorker(entry, folder string, urls ...string) error {
	var precache []map[string]string
	for _, url := range urls {
		hash, err := hashFile(filepath.Join(folder, url))
		if err != nil {
			return err
		}
		precache = append(precache, map[string]string{"url": url, "revision": hash[:10]})
	}
	return bundleWith(entry, filepath.Join(folder, "sw.js"), api.FormatIIFE, "PRECACHE", precache)
}

// withFont copies a style sheet's typeface beside it, under a name in esbuild's pattern.
func withFont(name string) func(*api.BuildOptions) {
	return func(build *api.BuildOptions) {
		build.Loader, build.AssetNames = map[string]api.Loader{".woff2": api.LoaderFile}, name
	}
}

// hashFile returns the SHA-256 of a file, in hexadecimal.
func hashFile(path string) (string, error) {
	data, err := os.ReadFile(path)
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]), err
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return writeFile(to, data)
}
