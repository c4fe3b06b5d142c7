package engine

import (
	"context"
	"runtime"
	"time"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/internal/experiment"
	"github.com/hitpoint-cache/hitpoint/internal/report"
	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/traces/generate"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
)

// WebAssembly has 4 GiB in all, and reading leaves garbage beside what it keeps.
const (
	mostRequests = 50_000_000
	mostMemory   = 2 << 30
)

func (e *Engine) load(chosen settings.Settings, sources []traces.Source) error {
	options := chosen.ReadOptions()
	options.MaxRequests, options.MaxMemory = mostRequests, mostMemory
	told := time.Now()
	options.Progress = func(read, total int64) {
		if total > 0 && time.Since(told) > pulse {
			told = time.Now()
			e.Send(Reply{Job: e.job, Share: float64(read) / float64(total)})
		}
	}
	trace, imported, err := e.read(chosen, sources, options)
	if err != nil {
		return err
	}
	loaded := &Loaded{}
	if chosen.On(settings.NextDay) {
		days, err := experiment.BusiestDays(trace)
		if err != nil {
			return err
		}
		loaded.Days, options.From, options.To = &days, &days.From, &days.To
		if trace, imported, err = e.read(chosen, sources, options); err != nil {
			return err
		}
	}

	loaded.Report, loaded.Has, loaded.Clients = imported, imported.Has, len(trace.Clients)
	loaded.Warnings = report.Warnings(trace, imported, nil)
	for _, fault := range imported.Faults {
		loaded.Faults = append(loaded.Faults, fault.String())
	}
	if r := trace.Recording; r != nil {
		loaded.Recording = &sim.Recording{Policy: r.Policy, Capacity: r.Capacity, Overhead: r.Overhead}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	loaded.Memory = int64(memory.HeapSys)
	e.trace, e.loaded = trace, loaded
	return nil
}

func (e *Engine) read(chosen settings.Settings, sources []traces.Source, options traces.Options) (*sim.Trace, *traces.Report, error) {
	seed, clients := uint64(chosen.Int(settings.Seed)), chosen.Int(settings.Clients)
	generator := generate.Browsing{Seed: seed, Clients: clients, Days: chosen.Int(settings.Days)}.Stream
	switch chosen.Get(settings.Trace) {
	case settings.File:
		return e.Read(context.Background(), sources, options)
	case "zipf":
		generator = generate.Zipf{
			Seed: seed, Clients: clients, Alpha: chosen.Number(settings.Alpha),
			Requests: chosen.Int(settings.Requests), Objects: chosen.Int(settings.Objects),
		}.Stream
	}
	stream, err := generator()
	if err != nil {
		return nil, nil, err
	}
	return traces.Collect(context.Background(), stream, options)
}
