// Package statetest runs the page's state on real engines without a browser, one message at a time.
package statetest

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

// Page is a state with the Browser that it runs in.
type Page struct {
	*state.State
	Cores  int
	Memory int64
	// Workers are those that are running, and Jobs all that any was sent.
	Workers []*Worker
	Jobs    []engine.Job
	// Saved is the last download.
	Saved string

	messages, timers []func()
}

// Open returns a page that has opened a link, and whose workers have done nothing yet.
func Open(link string) *Page {
	p := &Page{Cores: 2, Memory: 1 << 50}
	p.State = state.New(p)
	p.State.Open(link)
	return p
}

// Drop chooses files, given by path and content. The workers read the map itself.
func (p *Page) Drop(files map[string]string) {
	p.Choose(state.NewFiles(slices.Collect(maps.Keys(files)), files))
}

// Step delivers one message, and reports whether there was any.
func (p *Page) Step() bool {
	if len(p.messages) == 0 {
		return false
	}
	next := p.messages[0]
	p.messages = p.messages[1:]
	next()
	return true
}

// Settle delivers messages until there are none.
func (p *Page) Settle() *Page {
	for p.Step() {
	}
	return p
}

// Tick fires the timers that are waiting.
func (p *Page) Tick() {
	due := p.timers
	p.timers = nil
	for _, fire := range due {
		fire()
	}
}

// Worker is an engine that works when its page delivers a message.
type Worker struct {
	// Crash tells the page that the worker has crashed.
	Crash  func(cause string)
	page   *Page
	engine engine.Engine
}

func (p *Page) Spawn(_ bool, hear func(engine.Reply), crashed func(string)) state.Worker {
	w := &Worker{Crash: crashed, page: p}
	w.engine = engine.Engine{Read: traces.Read, Send: func(reply engine.Reply) {
		var heard engine.Reply
		if text, err := json.Marshal(reply); err != nil || json.Unmarshal(text, &heard) != nil {
			panic("a reply does not survive JSON")
		}
		w.post(func() { hear(heard) })
	}}
	p.Workers = append(p.Workers, w)
	return w
}

func (w *Worker) post(deliver func()) {
	w.page.messages = append(w.page.messages, func() {
		if slices.Contains(w.page.Workers, w) {
			deliver()
		}
	})
}

func (w *Worker) Send(job engine.Job, files *state.Files) {
	w.page.Jobs = append(w.page.Jobs, job)
	w.post(func() {
		var sources []traces.Source
		if files != nil {
			for _, member := range files.Members {
				content := files.Handle.(map[string]string)[member.Path]
				sources = append(sources, member.Source(strings.NewReader(content), int64(len(content))))
			}
		}
		for w.engine.Start(job, sources); w.engine.Continue(); {
		}
	})
}

func (w *Worker) Stop() {
	w.page.Workers = slices.DeleteFunc(w.page.Workers, func(other *Worker) bool { return other == w })
}

func (p *Page) Capacity() (int, int64)             { return p.Cores, p.Memory }
func (p *Page) After(_ time.Duration, fire func()) { p.timers = append(p.timers, fire) }
func (p *Page) Save(_, _ string, content []byte)   { p.Saved = string(content) }
func (p *Page) SaveChart(_, _ string)              {}
func (p *Page) Copy(_ string, done func(bool))     { done(false) }
func (p *Page) Address() string                    { return "https://a.example/" }
func (p *Page) ShowTabs()                          {}
