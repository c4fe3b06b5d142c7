// Package state is all that the page knows, and what each of a visitor's actions does to it.
// It reaches the browser only through an interface, and so is tested without one.
package state

import (
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

// Browser is what the state needs of the outside. It calls back one function at a time.
type Browser interface {
	// Spawn starts a worker that runs an engine. It calls neither function once the worker is stopped.
	Spawn(forFiles bool, hear func(engine.Reply), crashed func(cause string)) Worker
	// Capacity says how many workers can run at once, and how many bytes they may take in all.
	Capacity() (cores int, memory int64)
	After(time.Duration, func())
	Save(name, mime string, content []byte)
	SaveChart(id, name string)
	Copy(text string, done func(ok bool))
	// Address is that of the page, without a fragment.
	Address() string
	// ShowTabs moves the focus, and with it the window, to the open tab.
	ShowTabs()
}

// Worker is an engine on a thread of its own.
type Worker interface {
	// Send starts a job. files is nil but for the Load of a visitor's files.
	Send(job engine.Job, files *Files)
	Stop()
}

// State is the page. Views read it; only its methods change it.
type State struct {
	// Typed is what the controls show. Applied is the last of those that was valid, and what the results are for.
	Typed, Applied settings.Settings
	// Reading is the trace in hand, and Previous the last one before it that could be read.
	Reading, Previous *Reading
	// Notice is a message that the visitor can dismiss.
	Notice string
	// Crash is the cause if a worker has crashed. That stops the work, as Cancelled does.
	Crash     string
	Cancelled bool

	// Unfolded is the position, from 1, of the policy whose parameters are shown.
	Unfolded int
	// Orders has the order of each table that the visitor has sorted.
	Orders map[string]Order
	// Copied names what has just been put on the clipboard.
	Copied string
	// shipped is the policy string that the visitor has picked to ship.
	shipped string
	Watch   Watch

	browser Browser
	files   *Files
	pool    pool
}

// Order is that of a table's rows.
type Order struct {
	Column   string
	Reversed bool
}

// New returns a page that has not been opened.
func New(browser Browser) *State {
	return &State{browser: browser, Orders: map[string]Order{}, Watch: paperWatch()}
}

// Open takes the settings from a link's fragment.
func (s *State) Open(fragment string) {
	opened, err := settings.Open(fragment)
	s.Notice = ""
	if err != nil {
		s.Notice = "This link is damaged: " + err.Error() + ". The defaults stand in for what could not be read."
	}
	if opened.Get(settings.Trace) == settings.File && s.files == nil {
		opened = forAnotherTrace(opened).Without(settings.Trace)
		s.Notice = strings.TrimSpace(s.Notice + " This link was made with a file, and files are never part of a link. " +
			"Its settings are shown on generated traffic until you choose the file.")
	}
	s.change(opened)
}

// Tell shows a notice.
func (s *State) Tell(notice string) { s.Notice = notice }

// Choose makes files the trace.
func (s *State) Choose(files *Files) {
	if len(files.Members) == 0 {
		s.Notice = "There is no file in what you chose. Choose a HAR, a log or a CSV, or a folder that holds some."
		return
	}
	s.files, s.Notice = files, ""
	next := forAnotherTrace(s.Applied)
	if view := next.Get(settings.View); view == "watch" || view == "papers" {
		next = next.Without(settings.View)
	}
	s.change(next.With(settings.Trace, settings.File))
}

// forAnotherTrace drops what was said of the last trace's columns and dates.
func forAnotherTrace(last settings.Settings) settings.Settings {
	return last.Without(settings.OfFile()...).Without(settings.From, settings.To, settings.TrainUntil)
}

// Files returns those that the visitor chose last, if any.
func (s *State) Files() *Files { return s.files }

// change shows settings and, if they are valid, runs them, also after a cancel or a crash.
func (s *State) change(next settings.Settings) {
	if s.Typed = next; next.Valid() {
		s.Cancelled, s.Crash = false, ""
		s.apply(next)
	}
}

func (s *State) apply(next settings.Settings) {
	s.Typed, s.Applied = next, next
	var files *Files
	if next.Get(settings.Trace) == settings.File {
		files = s.files
	}
	if !s.Reading.is(files, next) {
		s.pool.stop()
		last, earlier := s.Reading, s.Previous
		if last != nil && last.Loaded != nil {
			s.Previous = last
		}
		if s.Reading = earlier; !earlier.is(files, next) {
			s.Reading = newReading(files, next)
		} else if s.Previous == earlier {
			s.Previous = nil
		}
		s.Watch.leaveTrace()
	}
	s.Reading.settings = next
	s.dispatch()
}
