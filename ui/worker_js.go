package ui

import (
	"encoding/json"
	"errors"
	"io"
	"runtime/debug"
	"syscall/js"

	"github.com/hitpoint-cache/hitpoint/traces"
	"github.com/hitpoint-cache/hitpoint/ui/internal/engine"
	"github.com/hitpoint-cache/hitpoint/ui/internal/state"
)

// The window posts [job, members, files] to a worker, which posts replies. All but the files is JSON.

func encode(value any) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(text)
}

func decode[T any](text js.Value) (value T) {
	if err := json.Unmarshal([]byte(text.String()), &value); err != nil {
		panic(err)
	}
	return value
}

// worker is the window's end.
type worker struct {
	handle        js.Value
	hear, crashed js.Func
}

func (p *page) Capacity() (cores int, memory int64) {
	navigator := global.Get("navigator")
	cores, memory = 2, 2<<30
	if n := navigator.Get("hardwareConcurrency"); n.Truthy() {
		cores = n.Int()
	}
	if gibibytes := navigator.Get("deviceMemory"); gibibytes.Truthy() {
		memory = int64(gibibytes.Float() * (1 << 30) / 4)
	}
	return cores, memory
}

func (p *page) Spawn(forFiles bool, hear func(engine.Reply), crashed func(string)) state.Worker {
	w := &worker{
		hear:    callback(func(reply js.Value) { p.update(func() { hear(decode[engine.Reply](reply)) }) }),
		crashed: callback(func(cause js.Value) { p.act(func() { crashed(cause.String()) }) }),
	}
	w.handle = glue.Call("spawn", forFiles, w.hear, w.crashed)
	return w
}

func (w *worker) Send(job engine.Job, files *state.Files) {
	message := []any{encode(job), "null", nil}
	if files != nil {
		message[1], message[2] = encode(files.Members), files.Handle
	}
	w.handle.Call("send", message)
}

func (w *worker) Stop() {
	w.handle.Call("stop")
	w.hear.Release()
	w.crashed.Release()
}

// serve is the worker's end.
func serve(e *engine.Engine) {
	debug.SetMemoryLimit(3 << 30)
	e.Send = func(reply engine.Reply) { global.Call("postMessage", encode(reply)) }
	// A message to oneself lets a new job in between two steps, without a timer's delay.
	channel, waiting := global.Get("MessageChannel").New(), false
	proceed := func() {
		if waiting = e.Continue(); waiting {
			channel.Get("port2").Call("postMessage", nil)
		}
	}
	on(channel.Get("port1"), "message", func(js.Value) { proceed() })
	channel.Get("port1").Call("start")
	on(global, "message", func(event js.Value) {
		message := event.Get("data")
		var sources []traces.Source
		for _, member := range decode[[]state.Member](message.Index(1)) {
			blob := message.Index(2).Index(member.Index).Get("file")
			file := &file{blob: blob, size: int64(blob.Get("size").Float())}
			sources = append(sources, member.Source(file, file.size))
		}
		if e.Start(decode[engine.Job](message.Index(0)), sources); !waiting {
			proceed()
		}
	})
}

// file reads a File. Each read is a round trip to another process, so it reads ahead.
type file struct {
	blob js.Value
	size int64
}

const readAhead = 4 << 20

// chunk is the last piece of any file that was read. Files are read one at a time.
var chunk struct {
	of         *file
	start, end int64
	buffer     js.Value
}

func (f *file) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		if offset >= f.size {
			return n, io.EOF
		}
		if chunk.of != f || offset < chunk.start || offset >= chunk.end {
			end := min(offset+readAhead, f.size)
			buffer := global.Call("readBlob", f.blob.Call("slice", offset, end))
			if !buffer.Truthy() || int64(buffer.Get("byteLength").Int()) != end-offset {
				return n, errors.New("the file can no longer be read: it may have changed or moved, so choose it again")
			}
			chunk.of, chunk.start, chunk.end, chunk.buffer = f, offset, end, buffer
		}
		copied := js.CopyBytesToGo(p[n:], global.Get("Uint8Array").New(chunk.buffer, offset-chunk.start))
		n, offset = n+copied, offset+int64(copied)
	}
	return n, nil
}
