// A Web Worker. Its first message is the page's compiled module; Go hears the rest.

// The types of a window, which the other scripts need, leave this out.
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Returns null if the file has changed or gone. */
function readBlob(blob: Blob) {
  try {
    return new FileReaderSync().readAsArrayBuffer(blob);
  } catch {
    return null;
  }
}

addEventListener(
  'message',
  ({ data: module }: MessageEvent<WebAssembly.Module>) => {
    Object.assign(globalThis, { readBlob });
    const go = new Go();
    go.run(new WebAssembly.Instance(module, go.importObject)).then(
      () => reportError(new Error('the simulator stopped, most likely for lack of memory')),
      reportError,
    );
  },
  { once: true },
);
