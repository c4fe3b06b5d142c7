package ui

import (
	"strings"
	"syscall/js"
	"time"

	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

var (
	global   = js.Global()
	document = global.Get("document")
	location = global.Get("location")
	// glue is what ui/web/start.ts lends.
	glue = global.Get("hitpointGlue")
)

func inWindow() bool { return document.Truthy() }

func byID(id string) js.Value { return document.Call("getElementById", id) }

func patch(id, html string) { glue.Call("patch", byID(id), html) }

func fetchTheRest() { glue.Call("fetchTheRest") }

func fragment() string { return strings.TrimPrefix(location.Get("hash").String(), "#") }

func setFragment(link string) {
	address := address()
	if link != "" {
		address += "#" + link
	}
	global.Get("history").Call("replaceState", nil, "", address)
}

func address() string {
	page, _, _ := strings.Cut(location.Get("href").String(), "#")
	return page
}

// callback makes a function of one argument that JavaScript can call.
func callback(call func(js.Value)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		call(append(args, js.Undefined())[0])
		return nil
	})
}

// once is callback for one call.
func once(call func(js.Value)) (f js.Func) {
	return callback(func(argument js.Value) {
		f.Release()
		call(argument)
	})
}

func on(target js.Value, event string, handle func(event js.Value)) {
	target.Call("addEventListener", event, callback(handle))
}

func setTimeout(wait time.Duration, then func()) {
	global.Call("setTimeout", once(func(js.Value) { then() }), wait.Milliseconds())
}

func (p *page) listen() {
	control := func(event js.Value, selector string) {
		if element := event.Get("target").Call("closest", selector); element.Truthy() {
			value := element.Get("value").String()
			if element.Call("matches", "[type=checkbox]:not(:checked)").Bool() {
				value = ""
			}
			// A control that the visitor has changed no longer matches the markup of its region.
			delete(p.drawn, element.Call("closest", "[data-region]").Get("id").String())
			p.act(func() { p.Do(element.Get("name").String(), value) })
		}
	}
	app := byID("app")
	on(app, "click", func(event js.Value) { control(event, "button[name]:not([aria-disabled])") })
	on(app, "change", func(event js.Value) { control(event, "[name]:not([type=range])") })
	on(app, "input", func(event js.Value) { control(event, "[type=range]") })
	on(global, "hashchange", func(js.Value) { p.open() })
	glue.Call("onFiles", callback(p.choose))
}

// choose takes a list of {file, path}, or the message of the error that there was in listing them.
func (p *page) choose(chosen js.Value) {
	if chosen.Type() == js.TypeString {
		p.act(func() { p.Tell("What you dropped could not be opened: " + chosen.String()) })
		return
	}
	paths := make([]string, chosen.Length())
	for i := range paths {
		paths[i] = chosen.Index(i).Get("path").String()
	}
	p.act(func() { p.Choose(state.NewFiles(paths, chosen)) })
}

// awaitRecording asks the window that opened this one for its recording, if there is such a window.
func (p *page) awaitRecording() bool { return glue.Call("askForRecording").Bool() }

func (p *page) Address() string { return address() }

func (p *page) ShowTabs() {
	setTimeout(0, func() { document.Call("querySelector", "#tabs [aria-current]").Call("focus") })
}

func (p *page) Save(name, mime string, content []byte) {
	glue.Call("save", name, global.Get("Blob").New([]any{string(content)}, map[string]any{"type": mime}))
}

func (p *page) SaveChart(id, name string) {
	p.Save(name, "image/svg+xml", []byte(byID(id).Call("toSVG").String()))
}

func (p *page) Copy(text string, done func(ok bool)) {
	glue.Call("copy", text).Call("then", once(func(ok js.Value) { p.act(func() { done(ok.Bool()) }) }))
}
