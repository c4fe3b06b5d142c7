// Compiles the page's two Go programs, and starts Web Workers that run them.

const modules = new Map<string, Promise<WebAssembly.Module>>();

async function compile(url: string) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  // Streaming compilation insists on the right type, which not every host gives.
  if (response.headers.get('content-type') === 'application/wasm') return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Compiles a program once, so that all its workers share what the browser has optimised. */
export function compiled(url: string) {
  const module = modules.get(url) ?? compile(url);
  modules.set(url, module);
  module.catch(() => modules.delete(url));
  return module;
}

/** Starts an engine. Once it is stopped, nothing more is heard of it. */
export function spawn(forFiles: boolean, hear: (reply: string) => void, crashed: (cause: string) => void) {
  let worker: Worker | undefined;
  let stopped = false;
  const fail = (cause: string) => stopped || crashed(cause);
  const ready = compiled(forFiles ? READER_URL : PAGE_URL)
    .then((module) => {
      if (stopped) return;
      worker = new Worker(ENGINE_URL);
      worker.onmessage = ({ data }) => stopped || hear(data);
      worker.onerror = (event) => {
        event.preventDefault();
        fail(event.message?.replace(/^Uncaught (Error: )?/, '') || 'its script could not be loaded');
      };
      worker.postMessage(module);
    })
    .catch((error) => fail(`its program could not be loaded (${error.message})`));
  return {
    send(message: unknown) {
      ready.then(() => worker?.postMessage(message));
    },
    stop() {
      stopped = true;
      worker?.terminate();
    },
  };
}
