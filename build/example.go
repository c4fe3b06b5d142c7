package main

import (
	"fmt"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
)

const picturesPerAlbum = 10

// buildExample writes the example app to dist/example. It needs dist/lib.
func buildExample() error {
	folder := filepath.Join(dist, "example")
	albums := map[string][]string{}
	for a, palette := range palettes {
		for i := range picturesPerAlbum {
			path := fmt.Sprintf("%s/%d.svg", palette.album, i+1)
			albums[palette.album] = append(albums[palette.album], path)
			if err := writeFile(filepath.Join(folder, path), landscape(palette, uint64(a*picturesPerAlbum+i))); err != nil {
				return err
			}
		}
	}
	return inOrder(
		func() error { return copyFile("sw/example/index.html", filepath.Join(folder, "index.html")) },
		func() error { return copyFile("ui/web/icon.svg", filepath.Join(folder, "icon.svg")) },
		func() error {
			return bundle("sw/example/app.css", filepath.Join(folder, "app.css"), api.FormatDefault, nil, withFont("inter"))
		},
		func() error {
			return bundleWith("sw/example/app.ts", filepath.Join(folder, "app.js"), api.FormatESModule, "ALBUMS", albums)
		},
		func() error {
			return bundleWorker("sw/example/sw.js", folder, "index.html", "icon.svg", "app.css", "app.js", "inter.woff2")
		},
	)
}
