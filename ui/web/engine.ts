// A Web Worker. Its first message is the page's compiled module; Go hears the rest.
addEventListener(
  'message',
  ({ data: module }: MessageEvent<WebAssembly.Module>) => {
    const go = new Go();
    go.run(new WebAssembly.Instance(module, go.importObject)).then(
      () => reportError(new Error('the simulator stopped, most likely for lack of memory')),
      reportError,
    );
  },
  { once: true },
);
