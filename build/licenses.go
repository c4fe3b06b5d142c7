package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// shipped maps the name of each work that went into a built file, so far, to its folder.
// compileWasm and bundle fill it, so that no dependency can be left out of the notices.
var shipped = map[string]string{}

var (
	npmPackage  = regexp.MustCompile(`node_modules/((?:@[^/"]+/)?[^/"]+)/`)
	licenseName = regexp.MustCompile(`(?i)^(licen[sc]e|copying|notice)`)
)

func shipPackages(metafile string) {
	for _, match := range npmPackage.FindAllStringSubmatch(metafile, -1) {
		shipped[match[1]] = match[0]
	}
}

func shipModules(goos, pkg string) error {
	list, err := output("GOOS="+goos, "GOARCH=wasm", "go", "list", "-deps", "-f",
		"{{if .Standard}}Go\t{{.Root}}{{else if not .Module.Main}}{{.Module.Path}}\t{{.Module.Dir}}{{end}}", pkg)
	for line := range strings.Lines(list) {
		if name, folder, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok {
			shipped[name] = folder
		}
	}
	return err
}

// licenseLibrary must come before the page is built, whose dependencies the library does not have.
func licenseLibrary() error {
	return writeLicenses(filepath.Join(dist, "lib", "hitpoint-licenses.txt"))
}

func licenseSite() error { return writeLicenses(filepath.Join(dist, "licenses.txt")) }

func writeLicenses(out string) error {
	text, err := licenseOf("Hitpoint", ".")
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(shipped)) {
		license, err := licenseOf(name, shipped[name])
		if err != nil {
			return err
		}
		text += license
	}
	return writeFile(out, []byte(text))
}

func licenseOf(name, folder string) (string, error) {
	folders := []string{folder}
	if name == "Go" { // Homebrew and Debian move the file out of GOROOT
		folders = append(folders, filepath.Dir(folder), "/usr/share/doc/golang-go")
	}
	var text string
	for _, folder := range folders {
		files, _ := os.ReadDir(folder)
		for _, file := range files {
			if !file.IsDir() && (licenseName.MatchString(file.Name()) || file.Name() == "copyright") {
				content, err := os.ReadFile(filepath.Join(folder, file.Name()))
				if err != nil {
					return "", err
				}
				text += strings.TrimSpace(string(content)) + "\n\n"
			}
		}
		if text != "" {
			return fmt.Sprintf("%s\n%s\n\n%s\n", name, strings.Repeat("=", len(name)), text), nil
		}
	}
	return "", fmt.Errorf("%s is bundled, but %s holds no licence file", name, folder)
}
