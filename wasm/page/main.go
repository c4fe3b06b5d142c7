//go:build js

// Command page is the simulator page. It runs the window, and the Web Workers for generated traces.
package main

import "github.com/hitpoint-cache/hitpoint/ui"

func main() { ui.RunPage() }
