package settings

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/experiment"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Key names a setting in links and in controls. Where the command has the same setting, this is its flag.
type Key string

// The settings. docs/page.md says what each means.
const (
	Trace    Key = "trace"
	Seed     Key = "seed"
	Clients  Key = "clients"
	Days     Key = "days"
	Requests Key = "requests"
	Objects  Key = "objects"
	Alpha    Key = "alpha"

	Format    Key = "format"
	Columns   Key = "columns"
	DateOrder Key = "date-order"
	Decimal   Key = "decimal"
	TimeUnit  Key = "time-unit"
	DelayUnit Key = "delay-unit"
	Filter    Key = "filter"
	Sizes     Key = "sizes"
	From      Key = "from"
	To        Key = "to"
	NextDay   Key = "next-day"

	PerClient  Key = "per-client"
	Train      Key = "train"
	TrainUntil Key = "train-until"
	Overhead   Key = "overhead"

	Policy     Key = "policy"
	Size       Key = "size"
	Experiment Key = "experiment"
	View       Key = "view"
	Metric     Key = "metric"
	Diff       Key = "diff"
	Budget     Key = "budget"
)

// File is the value of Trace while the visitor's own files are the trace.
const File = "file"

// MostPolicies and mostSizes keep the chart legible and a link from asking for endless work.
const (
	MostPolicies = 40
	mostSizes    = 32
)

// Stage is the part of the work that has to be done again when a setting changes.
type Stage int

// The stages.
const (
	Showing Stage = iota
	Reading
	Replaying
)

type field struct {
	key    Key
	stage  Stage
	preset string
	// ofFile marks a setting that describes one file, and so is in no link.
	ofFile bool
	check  func(Settings, Key) error
}

// fields is in the order of a link.
var fields []field

// The checks read fields, so it cannot have an initialiser.
func init() {
	fields = []field{
		{key: Trace, stage: Reading, preset: "browsing", check: oneOf("browsing", "zipf", File)},
		{key: Seed, stage: Reading, preset: "1", check: between(0, 1<<31-1)},
		{key: Clients, stage: Reading, preset: "20", check: between(1, 500)},
		{key: Days, stage: Reading, preset: "30", check: between(1, 365)},
		{key: Requests, stage: Reading, preset: "100000", check: between(1, 20_000_000)},
		{key: Objects, stage: Reading, preset: "10000", check: between(1, 2_000_000)},
		{key: Alpha, stage: Reading, preset: "0.9", check: checkAlpha},
		{key: Policy, preset: "hp-auto,hp,lru,gdsf,sieve", check: checkPolicies},
		{key: Size, check: checkSizes},
		{key: PerClient, stage: Replaying, preset: "0", check: oneOf("0", "1")},
		{key: Train, stage: Replaying, check: checkTrain},
		{key: TrainUntil, stage: Replaying, check: checkTrain},
		{key: Overhead, stage: Replaying, preset: "0", check: checkOverhead},
		{key: Filter, stage: Reading, preset: "http", check: checkChoice},
		{key: Sizes, stage: Reading, preset: "fixed", check: checkChoice},
		{key: From, stage: Reading, check: checkRange},
		{key: To, stage: Reading, check: checkRange},
		{key: NextDay, stage: Reading, preset: "0", check: oneOf("0", "1")},
		{key: Experiment, check: checkExperiment},
		{key: View, preset: "compare", check: oneOf("compare", "understand", "papers", "watch", "ship")},
		{key: Metric, preset: "hits", check: oneOf("hits", "bytes", "latency", "runs")},
		{key: Diff, preset: "0", check: oneOf("0", "1")},
		{key: Budget, check: checkSizes},
		{key: Format, stage: Reading, ofFile: true, check: checkChoice},
		{key: Columns, stage: Reading, ofFile: true, check: checkColumns},
		{key: DateOrder, stage: Reading, ofFile: true, check: checkChoice},
		{key: Decimal, stage: Reading, ofFile: true, check: checkChoice},
		{key: TimeUnit, stage: Reading, ofFile: true, check: checkChoice},
		{key: DelayUnit, stage: Reading, ofFile: true, check: checkChoice},
	}
}

func find(key Key) *field {
	if i := slices.IndexFunc(fields, func(f field) bool { return f.key == key }); i >= 0 {
		return &fields[i]
	}
	return nil
}

// Known reports whether a key names a setting.
func Known(key Key) bool { return find(key) != nil }

// OfFile lists the settings that describe one file.
func OfFile() (keys []Key) {
	for _, f := range fields {
		if f.ofFile {
			keys = append(keys, f.key)
		}
	}
	return keys
}

func mustBe(s Settings, key Key, what string) error {
	return fmt.Errorf("%s must be %s, not %.40q", key, what, s.Get(key))
}

func oneOf(values ...string) func(Settings, Key) error {
	return func(s Settings, key Key) error {
		if !slices.Contains(values, s.Get(key)) {
			return mustBe(s, key, "one of "+strings.Join(values, ", "))
		}
		return nil
	}
}

func between(least, most int) func(Settings, Key) error {
	return func(s Settings, key Key) error {
		if n, err := strconv.Atoi(s.Get(key)); err != nil || n < least || n > most {
			return mustBe(s, key, fmt.Sprintf("a whole number from %d to %d", least, most))
		}
		return nil
	}
}

func checkChoice(s Settings, key Key) error { return oneOf(traces.Choices(string(key))...)(s, key) }

func checkColumns(s Settings, key Key) error { return traces.Options{Columns: s.Get(key)}.Validate() }

func checkExperiment(s Settings, key Key) error {
	_, err := experiment.Find(s.Get(key))
	return err
}

func checkAlpha(s Settings, key Key) error {
	if n, err := strconv.ParseFloat(s.Get(key), 64); err != nil || !(n >= 0 && n <= 5) {
		return mustBe(s, key, "a number from 0 to 5")
	}
	return nil
}

func checkList[T any](s Settings, key Key, most int, parse func(string) (T, error)) error {
	items := s.List(key)
	if len(items) == 0 || len(items) > most {
		return fmt.Errorf("%s must list from 1 to %d items, not %d", key, most, len(items))
	}
	for _, item := range items {
		if _, err := parse(item); err != nil {
			return err
		}
	}
	return nil
}

func checkPolicies(s Settings, key Key) error {
	return checkList(s, key, MostPolicies, func(text string) (policy.Spec, error) { return policy.Parse(text) })
}

func checkSizes(s Settings, key Key) error { return checkList(s, key, mostSizes, sim.ParseSize) }

func checkOverhead(s Settings, key Key) error {
	overhead, err := parseOverhead(s.Get(key))
	if err != nil || strings.Contains(s.Get(key), "%") {
		return mustBe(s, key, "a number of bytes such as 0, 512 or 1KiB")
	}
	return sim.Options{Overhead: overhead}.Validate()
}

func checkTrain(s Settings, key Key) error {
	if key == TrainUntil {
		if _, err := traces.ParseTime(s.Get(key)); err != nil {
			return err
		}
	} else if _, err := strconv.ParseFloat(s.Get(key), 64); err != nil {
		return mustBe(s, key, "a share from 0 to below 1, such as 0.5")
	}
	if s.On(NextDay) {
		return fmt.Errorf("%s and next-day both say where training ends; give one of them", key)
	}
	options := sim.Options{Train: s.Number(Train)}
	if key == TrainUntil {
		options.TrainUntil = s.time(key)
	}
	return options.Validate()
}

func checkRange(s Settings, key Key) error {
	if _, err := traces.ParseTime(s.Get(key)); err != nil {
		return err
	}
	if from, to := s.time(From), s.time(To); key == To && from != nil && *from >= *to {
		return errors.New("to must be after from; it is the first moment left out")
	}
	return nil
}
