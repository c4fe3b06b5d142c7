package state

import (
	"slices"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

// Grid is every policy at every size, as far as the results are in.
type Grid struct {
	Rows []Row
	// Ladder is the capacities, rising, and Chosen the index of the visitor's budget.
	Ladder []int64
	Chosen int
	// LRU is what differences are taken from. It is run only where one is shown.
	LRU Row
	// Failures are the distinct reasons for which cells will stay empty.
	Failures []string
}

// Row is one policy. A cell is nil until it is in.
type Row struct {
	Spec policy.Spec
	// Index is the policy's place in the visitor's list, which gives it its colour.
	Index int
	Cells []*engine.Cell
}

var lru, _ = policy.Parse("lru")

// Grid returns the results so far. The trace must be loaded.
func (s *State) Grid() Grid {
	unique, job := s.Reading.Loaded.Report.UniqueBytes, s.cellJobs()
	grid := Grid{Ladder: s.Applied.Ladder(unique)}
	grid.Chosen = slices.Index(grid.Ladder, s.Applied.Chosen(unique))
	row := func(index int, spec policy.Spec) Row {
		row := Row{spec, index, make([]*engine.Cell, len(grid.Ladder))}
		for i, capacity := range grid.Ladder {
			if answer := s.Reading.answers[job(spec, capacity)]; answer == nil {
				continue
			} else if row.Cells[i] = answer.Cell; answer.Failure != nil && !slices.Contains(grid.Failures, answer.Failure.Message) {
				grid.Failures = append(grid.Failures, answer.Failure.Message)
			}
		}
		return row
	}
	for i, spec := range s.Applied.Specs() {
		grid.Rows = append(grid.Rows, row(i, spec))
	}
	grid.LRU = row(0, lru)
	return grid
}

// Complete reports whether every result of the settings on show is in.
func (s *State) Complete() bool {
	return s.Reading.Loaded != nil && s.Typed.Valid() &&
		!slices.ContainsFunc(s.Grid().Rows, func(row Row) bool { return slices.Contains(row.Cells, nil) })
}

// HeatEvict and HeatMax are the values of hp's parameters that the heat map tries.
var (
	HeatEvict = []int{0, 5, 10, 25, 50, 75}
	HeatMax   = []int{1, 2, 3, 5, 10, 20}
)

// Heat returns hp at the budget, a row for each of HeatMax and in it a Row of one cell for each
// of HeatEvict. The other parameters are those of the visitor's first hp.
func (s *State) Heat() (heat [][]Row) {
	base := "hp"
	for _, spec := range slices.Backward(s.Applied.Specs()) {
		if spec.Entry.Name == "hp" {
			base = spec.Text
		}
	}
	job, budget := s.cellJobs(), s.Applied.Chosen(s.Reading.Loaded.Report.UniqueBytes)
	for _, most := range HeatMax {
		var rows []Row
		for _, evict := range HeatEvict {
			spec, _ := policy.Parse(settings.WithParam(settings.WithParam(base, "max", strconv.Itoa(most)), "evict", strconv.Itoa(evict)))
			rows = append(rows, Row{Spec: spec, Cells: []*engine.Cell{s.answer(job(spec, budget)).Cell}})
		}
		heat = append(heat, rows)
	}
	return heat
}

// Profile describes the trace, and is nil until it is in.
func (s *State) Profile() *report.Profile { return s.answer(engine.Job{Kind: engine.Describe}).Profile }

func (s *State) answer(job engine.Job) *engine.Reply {
	if answer := s.Reading.answers[job]; answer != nil {
		return answer
	}
	return &engine.Reply{}
}

// cellJobs returns the function that names the job for a cell.
func (s *State) cellJobs() func(policy.Spec, int64) engine.Job {
	replaying := s.Applied.Only(settings.Replaying)
	return func(spec policy.Spec, capacity int64) engine.Job {
		return engine.Job{Kind: engine.Replay, Settings: replaying, Policy: spec.Canonical(), Capacity: capacity}
	}
}

// needed lists the jobs behind what is on show, the most urgent first. It may repeat one.
func (s *State) needed() (jobs []engine.Job) {
	if s.Reading.Loaded == nil {
		return nil
	}
	view, unique := s.Applied.Get(settings.View), s.Reading.Loaded.Report.UniqueBytes
	job, budget, specs := s.cellJobs(), s.Applied.Chosen(unique), s.Applied.Specs()
	if view == "watch" && s.Watch.OnTrace {
		jobs = append(jobs, s.excerptJob())
	}
	if view == "understand" {
		jobs = append(jobs, engine.Job{Kind: engine.Describe}, job(lru, budget))
	}
	if s.Applied.On(settings.Diff) {
		specs = slices.Insert(specs, 0, lru)
	}
	for _, capacity := range slices.Insert(s.Applied.Ladder(unique), 0, budget) {
		for _, spec := range specs {
			jobs = append(jobs, job(spec, capacity))
		}
	}
	if view == "understand" {
		for _, row := range slices.Concat(s.Heat()...) {
			jobs = append(jobs, job(row.Spec, budget))
		}
	}
	return jobs
}
