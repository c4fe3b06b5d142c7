package main

import "path/filepath"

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
		return run(append([]string{"npx", "playwright", "test"}, t.Playwright...)...)
	})
}

func buildCommand() error {
	return run("go", "build", "-o", generated+string(filepath.Separator), "./cmd/hitpoint")
}
