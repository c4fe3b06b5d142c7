package main

import (
	"path/filepath"
	"slices"
)

type testTask struct {
	Only       string   `enum:"all,go,browser" default:"all" help:"Which tests to run: all, go or browser."`
	Playwright []string `arg:"" optional:"" passthrough:"all" help:"Arguments for Playwright, such as a file's name."`
}

func (t testTask) Run() error {
	if t.Only != "browser" {
		if err := run("go", "test", "./..."); err != nil || t.Only == "go" {
			return err
		}
	}
	return inOrder(buildSite, buildCommand, func() error { return pack(generated) }, installBrowsers, func() error {
		args := slices.DeleteFunc(t.Playwright, func(arg string) bool { return arg == "--" })
		return run(append([]string{"npx", "playwright", "test"}, args...)...)
	})
}

func buildCommand() error {
	return run("go", "build", "-o", generated+string(filepath.Separator), "./cmd/hitpoint")
}
