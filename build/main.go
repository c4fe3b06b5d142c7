// Command build installs what the project needs, and builds, serves and checks it.
// Run it from the project's root: go run ./build --help
package main

import (
	"errors"
	"os"

	"github.com/alecthomas/kong"
)

var tasks struct {
	Serve serveTask `cmd:"" help:"Build the site and serve it on this machine."`
	Site  siteTask  `cmd:"" help:"Build the static site into dist/."`
	Test  testTask  `cmd:"" help:"Run the Go tests and the browser tests."`
	Lint  lintTask  `cmd:"" help:"Run the formatters' checks, the linters and the type checker."`
	Pack  packTask  `cmd:"" help:"Make the npm package's tarball."`
	Bench benchTask `cmd:"" help:"Measure speed and memory beside the peers."`
}

func main() {
	ctx := kong.Parse(&tasks, kong.Name("go run ./build"), kong.UsageOnError())
	if _, err := os.Stat("build/main.go"); err != nil {
		ctx.FatalIfErrorf(errors.New("run this from the project's root, beside go.mod"))
	}
	ctx.FatalIfErrorf(ctx.Run())
}
