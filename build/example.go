package main

import (
	"encoding/json"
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
	withFont := func(build *api.BuildOptions) {
		build.Loader, build.AssetNames = map[string]api.Loader{".woff2": api.LoaderFile}, "inter"
	}
	return inOrder(
		func() error { return copyFile("sw/example/index.html", filepath.Join(folder, "index.html")) },
		func() error { return copyFile("ui/web/icon.svg", filepath.Join(folder, "icon.svg")) },
		func() error {
			return bundle("sw/example/app.css", filepath.Join(folder, "app.css"), api.FormatDefault, nil, withFont)
		},
		func() error {
			return bundleWith("sw/example/app.ts", filepath.Join(folder, "app.js"), api.FormatESModule, "ALBUMS", albums)
		},
		func() error {
			var precache []map[string]string
			for _, name := range []string{"index.html", "icon.svg", "app.css", "app.js", "inter.woff2"} {
				hash, err := hashFile(filepath.Join(folder, name))
				if err != nil {
					return err
				}
				precache = append(precache, map[string]string{"url": name, "revision": hash[:10]})
			}
			return bundleWith("sw/example/sw.js", filepath.Join(folder, "sw.js"), api.FormatIIFE, "PRECACHE", precache)
		},
	)
}

// bundleWith is bundle, with a value in the place of one global name.
func bundleWith(entry, out string, format api.Format, name string, value any, options ...func(*api.BuildOptions)) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return bundle(entry, out, format, map[string]string{name: string(text)}, options...)
}
