package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"

	"github.com/hitpoint-cache/hitpoint/traces"
)

// machineMemory is that of the machine or its container, in bytes, or 0 if it is unknown.
func machineMemory() int64 {
	total := int64(memory.TotalMemory())
	text, _ := os.ReadFile("/sys/fs/cgroup/memory.max")
	if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
		return min(total, limit)
	}
	return total
}

// tuneHeap prepares to read large files, and returns a function to call once they are read.
// A trace holds no pointers, so collecting often costs little, and lets later tables take the
// memory of earlier ones.
func tuneHeap(sources []traces.Source, maxMemory int64) (restore func()) {
	var size int64
	for _, source := range sources {
		size += source.Size
	}
	if size < 8<<20 {
		return func() {}
	}
	preferHugePages(min(2*size, maxMemory, 4<<30))
	usual := debug.SetGCPercent(20)
	return func() {
		runtime.GC()
		debug.SetGCPercent(usual)
	}
}
