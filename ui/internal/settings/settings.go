// Package settings holds what a visitor has chosen, as the text that they typed, and writes it as a link.
package settings

import (
	"maps"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Settings has the values that differ from their defaults. It is never changed in place.
// The methods that return anything but text need settings that are Valid.
type Settings map[Key]string

// Get returns a value or its default.
func (s Settings) Get(key Key) string {
	if value, set := s[key]; set {
		return value
	}
	return find(key).preset
}

// AtDefault reports whether a value is the default.
func (s Settings) AtDefault(key Key) bool { return s.Get(key) == find(key).preset }

// With returns a copy with one value changed. An empty value restores the default.
func (s Settings) With(key Key, value string) Settings {
	changed := Settings{}
	maps.Copy(changed, s)
	if changed[key] = strings.TrimSpace(value); changed[key] == "" {
		delete(changed, key)
	}
	return changed
}

// Without returns a copy with some values at their defaults.
func (s Settings) Without(keys ...Key) Settings {
	changed := maps.Clone(s)
	for _, key := range keys {
		delete(changed, key)
	}
	return changed
}

// On returns the value of a switch.
func (s Settings) On(key Key) bool { return s.Get(key) == "1" }

// Int returns the value of a whole number.
func (s Settings) Int(key Key) int {
	n, _ := strconv.Atoi(s.Get(key))
	return n
}

// Number returns the value of a number.
func (s Settings) Number(key Key) float64 {
	n, _ := strconv.ParseFloat(s.Get(key), 64)
	return n
}

// List returns the items of a value with commas.
func (s Settings) List(key Key) (items []string) {
	for item := range strings.SplitSeq(s.Get(key), ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// Problem says what is wrong with a value, if anything.
func (s Settings) Problem(key Key) error {
	if s[key] == "" {
		return nil
	}
	return find(key).check(s, key)
}

// Valid reports whether no value has a Problem.
func (s Settings) Valid() bool {
	for key := range s {
		if s.Problem(key) != nil {
			return false
		}
	}
	return true
}

// ReadOptions says how to read the trace.
func (s Settings) ReadOptions() traces.Options {
	return traces.Options{
		Format: s.Get(Format), Filter: s.Get(Filter), Sizes: s.Get(Sizes), Columns: s.Get(Columns),
		DateOrder: s.Get(DateOrder), Decimal: s.Get(Decimal), TimeUnit: s.Get(TimeUnit), DelayUnit: s.Get(DelayUnit),
		From: s.time(From), To: s.time(To),
	}
}

// ReplayOptions says how to replay it.
func (s Settings) ReplayOptions() sim.Options {
	overhead, _ := parseOverhead(s.Get(Overhead))
	return sim.Options{PerClient: s.On(PerClient), Overhead: overhead, Train: s.Number(Train), TrainUntil: s.time(TrainUntil)}
}

func (s Settings) time(key Key) *int64 {
	if t, err := traces.ParseTime(s.Get(key)); err == nil {
		return &t
	}
	return nil
}

func parseOverhead(text string) (int64, error) {
	if text == "0" {
		return 0, nil
	}
	size, err := sim.ParseSize(text)
	return size.Bytes(0), err
}
