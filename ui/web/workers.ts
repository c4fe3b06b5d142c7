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

function start(module: WebAssembly.Module) {
  const worker = new Worker(ENGINE_URL);
  worker.postMessage(module);
  return worker;
}

/** An engine for files that has started and waits for the first, so that the visitor does not. */
let spare: Worker | undefined;

export async function prepareForFiles() {
  spare = start(await compiled(READER_URL));
  spare.onerror = (event) => {
    event.preventDefault();
    spare = undefined;
  };
}

/** Starts an engine. Once it is stopped, nothing more is heard of it. */
export function spawn(forFiles: boolean, hear: (reply: string) => void, crashed: (cause: string) => void) {
  let worker: Worker | undefined;
  let stopped = false;
  const early: unknown[] = [];
  const fail = (cause: string) => stopped || crashed(cause);
  const employ = (started: Worker) => {
    worker = started;
    worker.onmessage = ({ data }) => stopped || hear(data);
    worker.onerror = (event) => {
      event.preventDefault();
      fail(event.message?.replace(/^Uncaught (Error: )?/, '') || 'its script could not be loaded');
    };
    for (const message of early) worker.postMessage(message);
  };
  if (forFiles && spare) {
    employ(spare);
    spare = undefined;
  } else {
    compiled(forFiles ? READER_URL : PAGE_URL)
      .then((module) => stopped || employ(start(module)))
      .catch((error) => fail(`its program could not be loaded (${error.message})`));
  }
  return {
    send(message: unknown) {
      if (worker) worker.postMessage(message);
      else early.push(message);
    },
    stop() {
      stopped = true;
      worker?.terminate();
    },
  };
}
