// Package engine is the part of the page that runs in a Web Worker: it reads one trace, and then
// answers one job at a time. Jobs and replies travel as JSON.
package engine

import (
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/experiment"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/ui/internal/watch"
)

// Kind is what a Job asks for.
type Kind int

// The kinds of job. Load comes first, once.
const (
	// Rest only drops the job in hand, as every job does.
	Rest Kind = iota
	Load
	Replay
	Describe
	Excerpt
)

// Job is a piece of work. Equal jobs on one trace have equal answers.
type Job struct {
	Kind Kind
	// Settings are those of the job's stage, from settings.Only.
	Settings string
	// Policy is in its canonical spelling.
	Policy   string
	Capacity int64
}

// Reply is the answer to a Job, in the one field that its kind fills, or a word on its progress.
type Reply struct {
	Job  Job
	Done bool
	// Share is how much is done, from 0 to 1.
	Share float64

	Failure *Failure        `json:",omitempty"`
	Loaded  *Loaded         `json:",omitempty"`
	Cell    *Cell           `json:",omitempty"`
	Profile *report.Profile `json:",omitempty"`
	Story   *watch.Story    `json:",omitempty"`
}

// Failure says why a job has no answer.
type Failure struct {
	Message string
	// Choice is set if a setting would settle the matter.
	Choice *traces.ChoiceError
}

// Loaded describes a trace that has been read.
type Loaded struct {
	Report *traces.Report
	// Has, Warnings and Faults are what Report leaves out of its JSON.
	Has              policy.Need
	Warnings, Faults []string
	// Clients is the number of clients.
	Clients int
	// Days is set if the trace was cut down to its two busiest days.
	Days *experiment.Days
	// Recording has the settings of the worker that recorded the trace, if one did.
	Recording *sim.Recording
	// Memory is the number of bytes that the engine took to read the trace.
	Memory int64
}

// Cell is one policy at one capacity.
type Cell struct {
	Result sim.Result
	// Timeline cuts the measured requests into spans of equal length.
	Timeline []Span
}

// Span is a run of requests.
type Span struct {
	// Last is the index of its last request, and Time that request's.
	Last           int
	Time           int64
	Requests, Hits int
}
