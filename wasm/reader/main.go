//go:build js

// Command reader runs the page's Web Workers for a visitor's own files. It is apart from command
// page so that the first chart does not wait for the formats and the archives.
package main

import "github.com/hitpoint-cache/hitpoint/ui"

func main() { ui.RunReader() }
