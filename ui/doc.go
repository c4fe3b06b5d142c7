// Package ui joins the simulator page to the browser. It is for wasm/page and wasm/reader alone, and promises nothing to others.
//
// The page is a state (internal/state), views of it (internal/view) and engines in Web Workers
// (internal/engine). None of those knows of JavaScript: dom_js.go has every call into the document,
// and worker_js.go those of the Web Workers.
package ui
