package main

import (
	"os"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
)

// packaged holds the built files of the npm package, which package.json names.
const packaged = "lib"

type packTask struct {
	Prepare bool `hidden:"" help:"Only build the package's files. npm asks for this, with the packages installed, on an install from git."`
}

func (t packTask) Run() error {
	if t.Prepare {
		return inOrder(buildLibrary, licenseLibrary, buildPackage)
	}
	return inOrder(installPackages, buildLibrary, licenseLibrary, func() error { return pack(".") })
}

// pack writes the package's tarball to a folder, from the library in dist.
func pack(folder string) error {
	return inOrder(buildPackage, func() error {
		return run("npm", "pack", "--ignore-scripts", "--loglevel=warn", "--pack-destination", folder)
	})
}

func buildPackage() error {
	types := func(project string) func() error {
		return func() error {
			return run("npx", "tsc", "--project", project, "--noEmit", "false", "--declaration", "--emitDeclarationOnly",
				"--rootDir", "sw", "--outDir", filepath.Join(packaged, "types"))
		}
	}
	return inOrder(
		func() error { return os.RemoveAll(packaged) },
		func() error { return os.CopyFS(packaged, os.DirFS(filepath.Join(dist, "lib"))) },
		types("sw/tsconfig.json"),
		types("sw/worker/tsconfig.json"),
		func() error {
			return bundle("npm/cli.ts", filepath.Join(packaged, "cli.js"), api.FormatESModule, nil, func(build *api.BuildOptions) {
				build.Platform, build.Banner = api.PlatformNode, map[string]string{"js": "#!/usr/bin/env node"}
			})
		},
	)
}
