//go:build wasip1

// Command worker is the Service Worker's core: package live, exported to sw/worker/core.ts.
//
// The script writes a call's argument at the address that input returns. The call returns the
// length of its result, which is at output, or minus the length of an error's text.
package main

//lint:file-ignore U1000 staticcheck does not see that go:wasmexport uses a function.

import (
	"strconv"
	"unsafe"

	"github.com/hitpoint-cache/hitpoint/internal/live"
)

var (
	index            *live.Index
	argument, result []byte
)

func main() {}

//go:wasmexport input
func input(length int32) unsafe.Pointer {
	argument = make([]byte, length)
	return unsafe.Pointer(unsafe.SliceData(argument))
}

//go:wasmexport output
func output() unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(result)) }

func reply(data []byte, err error) int32 {
	if err != nil {
		result = []byte(err.Error())
		return -int32(len(result))
	}
	result = data
	return int32(len(result))
}

//go:wasmexport create
func create() int32 {
	config, _, err := live.ParseConfig(string(argument))
	if err == nil {
		index, err = live.New(config)
	}
	return reply(nil, err)
}

//go:wasmexport configure
func configure() int32 {
	config, now, err := live.ParseConfig(string(argument))
	if err != nil {
		return reply(nil, err)
	}
	plan, err := index.Configure(config, now)
	return reply(plan.JSON(), err)
}

//go:wasmexport restore
func restore() int32 {
	var err error
	index, err = live.Restore(argument)
	return reply(nil, err)
}

//go:wasmexport save
func save() int32 { return reply(index.Save()) }

//go:wasmexport apply
func apply() int32 {
	plan, err := index.Apply(string(argument))
	return reply(plan.JSON(), err)
}

//go:wasmexport stats
func stats() int32 { return reply(index.Stats(), nil) }

//go:wasmexport entries
func entries() int32 { return reply(index.Entries(string(argument)), nil) }

//go:wasmexport hosts
func hosts() int32 {
	now, err := strconv.ParseInt(string(argument), 10, 64)
	return reply(index.Hosts(now), err)
}

//go:wasmexport record
func record() int32 { return reply(nil, index.Record(string(argument) == "urls")) }

//go:wasmexport recording
func recording() int32 { return reply(index.Recording(), nil) }
