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
		// Reading waits for the browser, which a listener may not do. The window sends no job meanwhile.
		go func() {
			if e.Start(decode[engine.Job](message.Index(0)), sources); !waiting {
				proceed()
			}
		}()
	})
}

// file reads a File, in the pieces that ui/web/engine.ts gives.
type file struct {
	blob js.Value
	size int64
}

// piece is the last that was read, of any file. Files are read one at a time.
var piece struct {
	of         *file
	start, end int64
	bytes      js.Value
}

func (f *file) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		if offset >= f.size {
			return n, io.EOF
		}
		if piece.of != f || offset < piece.start || offset >= piece.end {
			// Waiting also leaves every call and enters it anew, which is when a browser switches to optimised code.
			read := make(chan js.Value, 1)
			global.Call("readFrom", f.blob, offset).Call("then", once(func(bytes js.Value) { read <- bytes }))
			if piece.of, piece.bytes = nil, <-read; piece.bytes.IsNull() {
				return n, errors.New("the file can no longer be read: it may have changed or moved, so choose it again")
			}
			piece.of, piece.start, piece.end = f, offset, offset+int64(piece.bytes.Length())
		}
		copied := js.CopyBytesToGo(p[n:], piece.bytes.Call("subarray", offset-piece.start))
		n, offset = n+copied, offset+int64(copied)
	}
	return n, nil
}
