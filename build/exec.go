package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// run runs a program on the terminal. As in a shell, leading NAME=value words set its environment.
func run(words ...string) error {
	cmd := command(words)
	cmd.Stdout = os.Stdout
	return blame(words, cmd.Run())
}

// output is run, but returns what the program prints, trimmed.
func output(words ...string) (string, error) {
	text, err := command(words).Output()
	return strings.TrimSpace(string(text)), blame(words, err)
}

func command(words []string) *exec.Cmd {
	env := os.Environ()
	for ; strings.Contains(words[0], "="); words = words[1:] {
		env = append(env, words[0])
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Env, cmd.Stderr = env, os.Stderr
	return cmd
}

func blame(words []string, err error) error {
	if err != nil {
		return fmt.Errorf("%s: %w", strings.Join(words, " "), err)
	}
	return nil
}

// inOrder runs steps until one fails.
func inOrder(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}
