package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
)

// installPackages installs the npm packages, unless those of the present lock file are there.
func installPackages() error {
	const stamp = "node_modules/.installed-lock.json"
	lock, err := os.ReadFile("package-lock.json")
	if err != nil {
		return err
	}
	if installed, _ := os.ReadFile(stamp); bytes.Equal(installed, lock) {
		return nil
	}
	if _, err := exec.LookPath("npm"); err != nil {
		return errors.New("npm is not on the PATH; install Node.js 20.19 or later")
	}
	if err := run("npm", "ci", "--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"); err != nil {
		return err
	}
	return os.WriteFile(stamp, lock, 0o644)
}

// installBrowsers sets CHROMIUM and FIREFOX for the browser tests, installing what it can.
// Chromium is required. Without Firefox its tests skip.
func installBrowsers() error {
	chromium := findOrInstall("CHROMIUM", "chromium", "google-chrome", "chromium-browser",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
	if !chromium {
		// With CHROMIUM unset, Playwright uses its own build.
		if err := run("npx", "playwright", "install", "chromium"); err != nil {
			return fmt.Errorf("no Chromium: install it, or set CHROMIUM to its path (%w)", err)
		}
	}
	if !findOrInstall("FIREFOX", "firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox") {
		fmt.Fprintln(os.Stderr, "No Firefox, so its tests will be skipped. Install it, or set FIREFOX to its path.")
	}
	return nil
}

// findOrInstall points a variable at the first of the programs that exists. Failing that it
// tries Debian's package of the first name.
func findOrInstall(variable string, programs ...string) bool {
	find := func() bool {
		return slices.ContainsFunc(programs, func(program string) bool {
			path, err := exec.LookPath(program)
			return err == nil && os.Setenv(variable, path) == nil
		})
	}
	return os.Getenv(variable) != "" || find() || aptInstall(programs[0]) == nil && find()
}

func aptInstall(name string) error {
	if _, err := exec.LookPath("apt-get"); err != nil {
		return err
	}
	apt := []string{"env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"}
	if os.Geteuid() != 0 {
		apt = append([]string{"sudo", "--non-interactive"}, apt...)
	}
	fmt.Fprintf(os.Stderr, "Installing %s with apt-get.\n", name)
	if err := run(append(apt, "update")...); err != nil {
		return err
	}
	return run(append(apt, "install", "-y", "--no-install-recommends", name)...)
}
