// A Web Worker. Its first message is the page's compiled module; Go hears the rest.

/** The file being read, and how far. Streaming into one buffer is several times as fast as reading slices. */
let current: { blob: Blob; offset: number; reader: ReadableStreamBYOBReader | ReadableStreamDefaultReader } | undefined;
let buffer = new ArrayBuffer(0);

function readerOf(stream: ReadableStream) {
  try {
    return stream.getReader({ mode: 'byob' });
  } catch {
    return stream.getReader();
  }
}

/** Resolves to some bytes from an offset, which are valid until the next call, or to null if there are none. */
async function readFrom(blob: Blob, offset: number) {
  try {
    if (current?.blob !== blob || current.offset !== offset) {
      current?.reader.cancel().catch(() => {});
      current = { blob, offset, reader: readerOf(blob.slice(offset).stream()) };
    }
    // A read takes the buffer away, and gives it back with the bytes.
    const { value } = await current.reader.read(new Uint8Array(buffer.byteLength ? buffer : new ArrayBuffer(1 << 20)));
    if (!value?.length) return null;
    current.offset += value.length;
    buffer = value.buffer;
    return value;
  } catch {
    return null;
  }
}

addEventListener(
  'message',
  ({ data: module }: MessageEvent<WebAssembly.Module>) => {
    Object.assign(globalThis, { readFrom });
    const go = new Go();
    go.run(new WebAssembly.Instance(module, go.importObject)).then(
      () => reportError(new Error('the simulator stopped, most likely for lack of memory')),
      reportError,
    );
  },
  { once: true },
);
