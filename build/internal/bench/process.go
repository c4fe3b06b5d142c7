package bench

import (
	"bytes"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// usage is what a whole process took: seconds of wall and CPU time, and its peak memory in MiB.
type usage struct{ wall, cpu, memory float64 }

// execute runs a program in a folder, and returns what it printed and what it took.
func execute(folder string, words ...string) ([]byte, usage, error) {
	var complaints bytes.Buffer
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Stderr = folder, &complaints
	start := time.Now()
	out, err := cmd.Output()
	if err != nil {
		return nil, usage{}, fmt.Errorf("%s: %w\n%s%s", strings.Join(words, " "), err, out, &complaints)
	}
	state := cmd.ProcessState
	return out, usage{time.Since(start).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakMiB(state)}, nil
}

// race runs the programs in turn, round after round, so that a slow spell of the machine falls on
// all of them. It returns the medians of each.
func (b *Bench) race(programs ...[]string) ([]usage, error) {
	taken := make([][]usage, len(programs))
	for range b.Rounds {
		for i, words := range programs {
			_, took, err := execute(b.Scratch, words...)
			if err != nil {
				return nil, err
			}
			taken[i] = append(taken[i], took)
		}
	}
	medians := make([]usage, len(programs))
	for i, rounds := range taken {
		medians[i] = usage{
			median(rounds, func(u usage) float64 { return u.wall }),
			median(rounds, func(u usage) float64 { return u.cpu }),
			median(rounds, func(u usage) float64 { return u.memory }),
		}
	}
	return medians, nil
}

func median[T any](rounds []T, value func(T) float64) float64 {
	values := make([]float64, len(rounds))
	for i, round := range rounds {
		values[i] = value(round)
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
