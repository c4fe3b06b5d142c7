package state

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

// Reading is a trace as it is read under some settings, with every answer that the engines gave about it.
type Reading struct {
	// Files is nil for a generated trace.
	Files *Files
	// Until Loaded or Failure is set, the trace is being read.
	Loaded  *engine.Loaded
	Failure *engine.Failure
	// Roles is what the visitor has said so far that the columns hold, by their numbers.
	Roles map[int]string

	load engine.Job
	// settings are the last that were used with it.
	settings settings.Settings
	answers  map[engine.Job]*engine.Reply
}

func newReading(files *Files, chosen settings.Settings) *Reading {
	return &Reading{
		Files: files, Roles: map[int]string{}, settings: chosen, answers: map[engine.Job]*engine.Reply{},
		load: engine.Job{Kind: engine.Load, Settings: chosen.Only(settings.Reading)},
	}
}

func (r *Reading) is(files *Files, chosen settings.Settings) bool {
	return r != nil && r.Files == files && r.load.Settings == chosen.Only(settings.Reading)
}

// Name is what the page calls the trace.
func (r *Reading) Name() string {
	switch {
	case r.Files != nil:
		return r.Files.Name()
	case r.settings.Get(settings.Trace) == "zipf":
		return "Zipf popularity"
	}
	return "People browsing"
}

// nameColumn gives a role to one column, and takes it from any other.
func (r *Reading) nameColumn(number int, role string) {
	maps.DeleteFunc(r.Roles, func(other int, held string) bool { return other == number || held == role })
	if role != "" {
		r.Roles[number] = role
	}
}

// Columns returns Roles as a value of settings.Columns. It is empty until they include the URL.
func (r *Reading) Columns() string {
	var roles []string
	for _, number := range slices.Sorted(maps.Keys(r.Roles)) {
		roles = append(roles, r.Roles[number]+"="+strconv.Itoa(number))
	}
	if columns := strings.Join(roles, ","); strings.Contains(columns, "url=") {
		return columns
	}
	return ""
}

// adoptRecording sets the page up as the worker that made the recording was, beside the other policies.
func (s *State) adoptRecording() {
	recording, files := s.Reading.Loaded.Recording, s.Reading.Files
	if recording == nil || files.adopted {
		return
	}
	files.adopted = true
	policies := slices.DeleteFunc(s.Applied.List(settings.Policy), func(text string) bool { return text == recording.Policy })
	policies = slices.Insert(policies[:min(len(policies), settings.MostPolicies-1)], 0, recording.Policy)
	var sizes []string
	for _, eighths := range []int64{1, 2, 4, 8, 16, 32} {
		sizes = append(sizes, settings.Spell(max(1, recording.Capacity*eighths/8)))
	}
	next := s.Applied.Without(settings.Train, settings.TrainUntil, settings.PerClient, settings.Experiment).
		With(settings.Policy, strings.Join(policies, ",")).
		With(settings.Size, strings.Join(slices.Compact(sizes), ",")).
		With(settings.Budget, settings.Spell(recording.Capacity)).
		With(settings.Overhead, strconv.FormatInt(recording.Overhead, 10))
	if next.Valid() {
		s.change(next)
		s.Notice = "This is a worker’s recording, so the run now has that worker’s policy (" + recording.Policy +
			"), budget and overhead. The policy starts from the cache that the worker had; the others start empty."
	}
}
