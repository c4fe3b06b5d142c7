package main

import (
	"crypto/sha256"
	"encoding/hex"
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
