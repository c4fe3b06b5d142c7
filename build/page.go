package main

// buildPage writes the simulator page to dist.
func buildPage() error { return nil }
