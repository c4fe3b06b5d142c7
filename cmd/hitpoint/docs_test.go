//go:build unix

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const root = "../.."

func shell(t *testing.T, folder, line string) (string, error) {
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func load(t *testing.T, path string) string {
	content, err := os.ReadFile(filepath.Join(root, path))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func save(t *testing.T, path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func fences(language string) *regexp.Regexp {
	return regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
}

// Each console block runs in its page's folder, and must print what the page shows.
// "cat" of a file that is not there yet makes that file.
func TestTheDocsShowWhatTheCommandPrints(t *testing.T) {
	for _, page := range []string{"docs/command.md", "docs/traces.md"} {
		folder, shown, commands := t.TempDir(), load(t, page), 0
		printed := fences("console").ReplaceAllStringFunc(shown, func(block string) string {
			result := "```console\n"
			for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(strings.TrimSuffix(block, "```"), -1)[1:] {
				line, content, _ := strings.Cut(step, "\n")
				if name, ok := strings.CutPrefix(line, "cat "); ok {
					if _, err := os.Stat(filepath.Join(folder, name)); err != nil {
						save(t, filepath.Join(folder, name), content)
					}
				}
				output, _ := shell(t, folder, line)
				result, commands = result+"$ "+line+"\n"+output, commands+1
			}
			return result + "```"
		})
		if *update {
			save(t, filepath.Join(root, page), printed)
		} else if diff := cmp.Diff(shown, printed); diff != "" || commands == 0 {
			t.Errorf("%s, in %d commands (-shown +printed); go test -update rewrites it:\n%s", page, commands, diff)
		}
	}
}

func TestTheExamplesInTheHelpRun(t *testing.T) {
	folder := t.TempDir()
	const setUp = "mkdir logs && hitpoint generate --clients 2 --days 10 --output clf -o access.log.gz && cp access.log.gz logs"
	if output, err := shell(t, folder, setUp); err != nil {
		t.Fatal(output)
	}
	for _, command := range []string{"", "sim", "policies", "stats", "convert", "generate", "experiment"} {
		help, _ := shell(t, folder, "hitpoint "+command+" --help")
		examples := regexp.MustCompile(`(?m)^    hitpoint .*`).FindAllString(help, -1)
		if examples == nil {
			t.Errorf("the help has no example:\n%s", help)
		}
		for _, example := range examples {
			if output, err := shell(t, folder, example); err != nil {
				t.Errorf("%s: %v\n%s", example, err, output)
			}
		}
		for _, flag := range regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)`).FindAllStringSubmatch(help, -1) {
			if !strings.Contains(load(t, "docs/command.md"), "`"+flag[1]) {
				t.Errorf("docs/command.md lacks %s", flag[1])
			}
		}
	}
}

// The steps of "Add a format" are laid over the source, which stays as it is.
func TestTheDocsFormatCanBeAdded(t *testing.T) {
	folder, page := t.TempDir(), load(t, "docs/traces.md")
	source, _ := filepath.Abs(filepath.Join(root, "traces"))
	overlay := map[string]string{}
	for name, content := range map[string]string{
		"arrow.go":   fences("go").FindStringSubmatch(page)[1],
		"formats.go": strings.Replace(load(t, "traces/formats.go"), "csvFormat,", `csvFormat, lineFormat("arrow", newArrowParser),`, 1),
	} {
		overlay[filepath.Join(source, name)] = filepath.Join(folder, name)
		save(t, filepath.Join(folder, name), content)
	}
	settings, _ := json.Marshal(map[string]any{"Replace": overlay})
	save(t, filepath.Join(folder, "overlay.json"), string(settings))

	cmd := exec.CommandContext(t.Context(), "go", "run", "-overlay", filepath.Join(folder, "overlay.json"), ".", "convert", "-")
	cmd.Stdin = strings.NewReader("1709294400 -> /logo.png 2048\n")
	if output, err := cmd.CombinedOutput(); !strings.HasPrefix(string(output), "arrow: ") || !strings.HasSuffix(string(output), "1709294400,,/logo.png,2048,image\n") {
		t.Errorf("%v:\n%s", err, output)
	}
}
