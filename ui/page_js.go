package ui

import (
	"time"

	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/settings"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
	"github.com/hitpoint-cache/hitpoint/ui/internal/view"
)

// redraw is the least time between two drawings of results that are coming in.
const redraw = 120 * time.Millisecond

// RunPage runs the page in a window, or an engine for generated traces in a Web Worker. It never returns.
func RunPage() {
	if inWindow() {
		new(page).start()
	} else {
		serve(&engine.Engine{})
	}
	select {}
}

// RunReader runs an engine for files in a Web Worker. It never returns.
func RunReader() {
	serve(&engine.Engine{Read: traces.Read})
	select {}
}

// page is the state's Browser. It draws after everything that it tells the state.
type page struct {
	*state.State
	// drawn is the markup of each region, as of drawnAt.
	drawn   map[string]string
	drawnAt time.Time
	due     bool
	// link is the settings that the address stands for.
	link string
	// settled says that the first run is over, so that the network and the cores are free.
	settled bool
}

func (p *page) start() {
	p.State, p.drawn = state.New(p), map[string]string{}
	p.open()
	p.listen()
}

// open follows the address.
func (p *page) open() {
	p.act(func() {
		if fragment() != "recording" {
			p.Open(fragment())
		} else if p.Open(""); !p.awaitRecording() {
			p.Tell("This link waits for a recording from the live example, but was not opened from there. Open the example, and send it again.")
		}
		p.link = p.Applied.Link()
	})
}

// act is for what the visitor did. It draws at once.
func (p *page) act(change func()) {
	change()
	p.draw()
}

// update is for what the visitor did not do. It draws soon, or at once if the work is over.
func (p *page) update(change func()) {
	change()
	if _, unfinished := p.Progress(); !unfinished {
		p.draw()
	} else if !p.due {
		p.due = true
		setTimeout(redraw-time.Since(p.drawnAt), func() {
			p.due = false
			p.draw()
		})
	}
}

func (p *page) draw() {
	for _, region := range view.Page(p.State) {
		if html, drawn := p.drawn[region.ID]; !drawn || html != region.HTML {
			p.drawn[region.ID] = region.HTML
			patch(region.ID, region.HTML)
		}
	}
	p.drawnAt = time.Now()
	if link := p.Applied.Link(); link != p.link {
		p.link = link
		if link == (settings.Settings{}).Link() {
			link = ""
		}
		setFragment(link)
	}
	if _, unfinished := p.Progress(); !unfinished && !p.settled {
		p.settled = true
		// The chart is painted and looked at first.
		setTimeout(time.Second, fetchTheRest)
	}
}

func (p *page) After(wait time.Duration, then func()) { setTimeout(wait, func() { p.update(then) }) }
