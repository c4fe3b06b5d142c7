package bench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
)

func (b *Bench) page() error {
	w, err := b.standard()
	if err != nil {
		return err
	}
	peer, err := b.peer(w, "lru", w.sizes(0.1))
	if err != nil {
		return err
	}
	words, err := json.Marshal(peer)
	if err != nil {
		return err
	}
	return b.script("ui/bench/run.js", "BENCH_TRACE="+w.path, "BENCH_SIZE="+w.sizes(0.1), "BENCH_PEER="+string(words), "BENCH_ROUNDS="+strconv.Itoa(b.Rounds))
}

func (b *Bench) worker() error { return b.script("sw/bench/run.js") }

// script runs a browser benchmark, and prints its rows.
func (b *Bench) script(path string, env ...string) error {
	out, _, err := execute("", append(append([]string{"env"}, env...), "node", path)...)
	if err != nil {
		return err
	}
	for line := range bytes.Lines(out) {
		var row Row
		if err := json.Unmarshal(line, &row); err != nil {
			return fmt.Errorf("%s printed %q, which is not a row: %w", path, line, err)
		}
		b.print(row)
	}
	return nil
}
