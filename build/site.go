package main

import "os"

const (
	dist = "dist"
	// generated holds what the build makes for itself and for the tests.
	generated = ".generated"
)

type siteTask struct{}

func (siteTask) Run() error { return buildSite() }

func buildSite() error {
	return inOrder(
		installPackages,
		func() error { return os.RemoveAll(dist) },
		buildLibrary,
		licenseLibrary,
		buildExample,
		buildPage,
		licenseSite,
	)
}
