package state

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/internal/experiment"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

// Action is the name of a control that does more than change the setting of that name.
type Action string

// The actions, with what their values are.
const (
	AddPolicies     Action = "add-policies"   // policy strings, with commas
	ComparePolicy   Action = "compare-policy" // a policy string, to be added if it is missing
	EditPolicy      Action = "edit-policy"    // with the argument position: a policy string
	EditParam       Action = "edit-param"     // with the arguments position and parameter: its value
	RemovePolicy    Action = "remove-policy"  // a position
	Unfold          Action = "unfold"         // a position
	Sort            Action = "sort"           // with the argument table: a column, after a minus for the worst first
	NameColumn      Action = "name-column"    // with the argument number: what that column of a file holds
	RunExperiment   Action = "run-experiment" // its name
	Visit           Action = "visit"          // a view
	Ship            Action = "ship"           // a policy string, to be picked on the way to its view
	Pick            Action = "pick"           // a policy string
	Download        Action = "download"       // json or csv
	DownloadChart   Action = "download-chart" // the chart's id
	Copy            Action = "copy"           // a Snippet
	Cancel          Action = "cancel"
	Resume          Action = "resume"
	Back            Action = "back"
	Dismiss         Action = "dismiss"
	LeaveExperiment Action = "leave-experiment"

	WatchStory    Action = "watch-story"    // paper or trace
	WatchParam    Action = "watch-param"    // with the argument parameter: its value
	WatchCapacity Action = "watch-capacity" // a size
	WatchSeek     Action = "watch-seek"     // a position
	WatchNextRun  Action = "watch-next-run"
	WatchPlay     Action = "watch-play"
)

// With returns the name of a control that gives the action arguments.
func (a Action) With(arguments ...string) Action {
	return a + Action("/"+strings.Join(arguments, "/"))
}

// Do carries out what a control with a name and a value stands for.
func (s *State) Do(name, value string) {
	if key := settings.Key(name); settings.Known(key) {
		s.set(key, value)
		return
	}
	words := append(strings.Split(name, "/"), "", "")
	switch action := Action(words[0]); action {
	case AddPolicies, ComparePolicy, EditPolicy, EditParam, RemovePolicy:
		s.editPolicies(action, words[1], words[2], value)
	case Unfold:
		if position, _ := strconv.Atoi(value); position != s.Unfolded {
			s.Unfolded = position
		} else {
			s.Unfolded = 0
		}
	case Sort:
		column, reversed := strings.CutPrefix(value, "-")
		s.Orders[words[1]] = Order{column, reversed}
	case NameColumn:
		number, _ := strconv.Atoi(words[1])
		s.Reading.nameColumn(number, value)
	case RunExperiment:
		s.runExperiment(value)
	case Visit:
		s.visit(value)
	case Ship:
		s.visit("ship")
		s.shipped = value
	case Pick:
		s.shipped = value
	case Download:
		s.download(value)
	case DownloadChart:
		s.browser.SaveChart(value, "hitpoint-"+value+".svg")
	case Copy:
		s.copy(Snippet(value))
	case Cancel, Resume:
		s.Cancelled, s.Crash = action == Cancel, ""
		s.dispatch()
	case Back:
		s.goBack()
	case Dismiss:
		s.Notice = ""
	case LeaveExperiment:
		s.change(s.Applied.Without(ofExperiment...))
	default:
		s.watch(action, words[1], value)
	}
}

func (s *State) set(key settings.Key, value string) {
	switch key {
	case settings.View:
		// A field with a fault may not be in the next view, where it could not be put right.
		s.shipped, s.Watch.Playing = "", false
		s.apply(s.Applied.With(key, value))
	case settings.Metric, settings.Diff, settings.Budget:
		typed := s.Typed.With(key, value)
		s.apply(s.Applied.With(key, value))
		s.Typed = typed
	case settings.Trace:
		s.change(forAnotherTrace(s.Applied).With(key, value))
	case settings.Policy, settings.Size, settings.PerClient, settings.Train, settings.TrainUntil, settings.NextDay, settings.Filter:
		s.change(s.Typed.Without(settings.Experiment).With(key, value))
	default:
		s.change(s.Typed.With(key, value))
	}
}

func (s *State) visit(view string) {
	s.set(settings.View, view)
	s.browser.ShowTabs()
}

func (s *State) editPolicies(action Action, position, param, value string) {
	policies := s.Typed.List(settings.Policy)
	at := func(position string) int {
		n, _ := strconv.Atoi(position)
		return min(max(n, 1), len(policies)) - 1
	}
	switch action {
	case ComparePolicy:
		defer s.visit("compare")
		if !slices.Contains(policies, value) {
			policies = append(policies, value)
		}
	case AddPolicies:
		if policies = append(policies, value); !strings.Contains(value, ",") {
			s.Unfolded = len(policies)
		}
	case EditPolicy:
		policies[at(position)] = value
	case EditParam:
		policies[at(position)] = settings.WithParam(policies[at(position)], param, value)
	case RemovePolicy:
		policies, s.Unfolded = slices.Delete(policies, at(value), at(value)+1), 0
	}
	// The list is never left empty.
	if list := strings.Join(policies, ","); strings.Trim(list, ", ") != "" {
		s.set(settings.Policy, list)
	}
}

// ofExperiment are the settings that a paper's experiment takes over.
var ofExperiment = []settings.Key{
	settings.Experiment, settings.Policy, settings.Size, settings.PerClient, settings.Filter, settings.NextDay,
	settings.Train, settings.TrainUntil, settings.Overhead, settings.Budget, settings.Metric, settings.Diff,
}

func (s *State) runExperiment(name string) {
	e, err := experiment.Find(name)
	if err != nil {
		return
	}
	next := s.Applied.Without(ofExperiment...).Without(settings.View).
		With(settings.Experiment, name).With(settings.Filter, e.Filter).
		With(settings.Policy, strings.Join(e.Policies, ",")).With(settings.Size, strings.Join(e.Sizes, ","))
	if e.PerClient {
		next = next.With(settings.PerClient, "1")
	}
	if e.NextDay {
		next = next.With(settings.NextDay, "1")
	}
	if e.Train > 0 {
		next = next.With(settings.Train, strconv.FormatFloat(e.Train, 'f', -1, 64))
	}
	s.Unfolded = 0
	s.change(next)
	s.browser.ShowTabs()
}

// goBack returns to the last trace that could be read, with the settings that it had.
func (s *State) goBack() {
	if s.Previous == nil {
		s.change(nil)
		return
	}
	if s.Previous.Files != nil {
		s.files = s.Previous.Files
	}
	s.change(s.Previous.settings)
}

func (s *State) copy(snippet Snippet) {
	s.browser.Copy(s.Text(snippet), func(ok bool) {
		if !ok {
			s.Notice = "The browser does not let this page use the clipboard. Select the text, or the address, and copy it yourself."
			return
		}
		s.Copied = string(snippet)
		s.browser.After(2*time.Second, func() {
			if s.Copied == string(snippet) {
				s.Copied = ""
			}
		})
	})
}
