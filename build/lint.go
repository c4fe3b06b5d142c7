package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
)

type lintTask struct{}

// Run goes on after a failed check, so that one run shows every fault.
func (lintTask) Run() error {
	// The type checker reads what the build generates.
	if err := buildSite(); err != nil {
		return err
	}
	return errors.Join(checkFormat(), checkGo(), run("npx", "biome", "ci", "--error-on-warnings"), checkTypes())
}

func checkFormat() error {
	files, err := sourceFiles("*.go")
	if err != nil {
		return err
	}
	unformatted, err := output(append([]string{"gofmt", "-l"}, files...)...)
	if unformatted != "" {
		return fmt.Errorf("gofmt would change:\n%s", unformatted)
	}
	return err
}

// checkGo looks at the code once for each platform, as each hides files from the others.
func checkGo() error {
	staticcheck, err := output("go", "tool", "-n", "staticcheck")
	if err != nil {
		return err
	}
	var faults []error
	for _, target := range []struct{ env, packages []string }{
		{nil, []string{"./..."}},
		{[]string{"GOOS=js", "GOARCH=wasm"}, []string{"./wasm/...", "./ui/..."}},
		{[]string{"GOOS=wasip1", "GOARCH=wasm"}, []string{"./wasm/..."}},
	} {
		faults = append(faults,
			run(slices.Concat(target.env, []string{"go", "vet"}, target.packages)...),
			run(slices.Concat(target.env, []string{staticcheck}, target.packages)...))
	}
	return errors.Join(faults...)
}

// checkTypes checks each tsconfig.json. Pages and workers have different globals, so each has its own.
func checkTypes() error {
	projects, err := sourceFiles("tsconfig.json")
	for _, project := range projects {
		err = errors.Join(err, run("npx", "tsc", "--project", project))
	}
	return err
}

// sourceFiles lists the project's own files whose names match a pattern.
func sourceFiles(pattern string) (files []string, err error) {
	skipped := []string{".git", "node_modules", "testdata", "test-results", dist, generated, packaged}
	err = filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains(skipped, entry.Name()) {
			return filepath.SkipDir
		}
		if match, _ := filepath.Match(pattern, entry.Name()); match {
			files = append(files, path)
		}
		return nil
	})
	return files, err
}
