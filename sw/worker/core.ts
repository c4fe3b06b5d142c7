// The Go core, wasm/worker: getting it, and calling it.
import { wasmHash } from './built.ts';
import { ignore, messageOf, outdatedCaches, sha256, storageName, within, worker } from './platform.ts';

/** live.Plan: what a batch of events means for storage. */
export interface Plan {
  keep: string[];
  drop: string[];
  check: string[];
  prefetch: string[];
  suspect: boolean;
  reconfigured: boolean;
}

type Call = 'create' | 'configure' | 'restore' | 'save' | 'apply' | 'record' | 'recording' | Report;
export type Report = 'stats' | 'entries' | 'hosts';

type Exports = Record<Call | 'output' | '_initialize', () => number> & {
  memory: WebAssembly.Memory;
  input(length: number): number;
};

/** The core trapped or refused a call. The instance must be discarded. */
export class CoreError extends Error {}

const encoder = new TextEncoder();
const decoder = new TextDecoder();
let compiled: Promise<WebAssembly.Module> | undefined;

/** One index, in an instance of its own. */
export class Core {
  #exports!: Exports;
  /** What the Go runtime has printed, which it does only when it dies. */
  #printed = '';

  static async start(module: WebAssembly.Module): Promise<Core> {
    const core = new Core();
    try {
      const instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: core.#system() });
      core.#exports = instance.exports as Exports;
      core.#exports._initialize();
    } catch (error) {
      throw new CoreError(`the core cannot start: ${messageOf(error)}`);
    }
    return core;
  }

  call(name: Call, argument: string | Uint8Array = ''): Uint8Array<ArrayBuffer> {
    const go = this.#exports;
    let length: number;
    let result: Uint8Array<ArrayBuffer>;
    try {
      const input = typeof argument === 'string' ? encoder.encode(argument) : argument;
      this.#bytes(go.input(input.length), input.length).set(input);
      length = go[name]();
      result = this.#bytes(go.output(), Math.abs(length)).slice();
    } catch (error) {
      throw new CoreError(`the core trapped: ${this.#printed.split('\n')[0] || messageOf(error)}`);
    }
    if (length < 0) throw new CoreError(decoder.decode(result));
    return result;
  }

  json<T>(name: Call, argument?: string): T {
    return JSON.parse(decoder.decode(this.call(name, argument)));
  }

  /** A view lasts only until the next call, which may grow the memory. */
  #bytes(address: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#exports.memory.buffer, address >>> 0, length);
  }

  /** As much of WASI as the Go runtime needs in order to start: no files, arguments or environment. */
  #system(): WebAssembly.ModuleImports {
    const view = () => new DataView(this.#exports.memory.buffer);
    const badFile = 8;
    const none = (count: number, size: number) => {
      view().setUint32(count, 0);
      view().setUint32(size, 0);
    };
    const calls: WebAssembly.ModuleImports = {
      args_sizes_get: none,
      environ_sizes_get: none,
      sched_yield: ignore,
      random_get: (address: number, length: number) => void crypto.getRandomValues(this.#bytes(address, length)),
      // The runtime paces its garbage collector by this clock, and refuses one that reads 0.
      clock_time_get: (_id: number, _precision: bigint, result: number) =>
        view().setBigUint64(result, BigInt(Math.round(performance.now() * 1e6) + 1), true),
      fd_write: (_file: number, vector: number, _count: number, written: number) => {
        const length = view().getUint32(vector + 4, true);
        this.#printed += decoder.decode(this.#bytes(view().getUint32(vector, true), length));
        view().setUint32(written, length, true);
      },
      proc_exit: (status: number) => {
        throw new Error(`exit status ${status}`);
      },
    };
    return new Proxy(calls, { get: (_, name: string) => calls[name] ?? (() => badFile) });
  }
}

/** Compiles the core once. A failure is not remembered. */
export function compileCore(url: string): Promise<WebAssembly.Module> {
  compiled ??= pinnedCore(url)
    .then((bytes) => WebAssembly.compile(bytes))
    .catch((error) => {
      compiled = undefined;
      throw new CoreError(`cannot load ${url}: ${messageOf(error)}`);
    });
  return compiled;
}

/** Keeps the core for as long as its script, which the browser stores without it. */
export function pinCore(url: string): void {
  // A core that is slow or missing must not hold up the site, so it is fetched again when it is needed.
  worker.addEventListener('install', (event) => event.waitUntil(within(3000, compileCore(url)).catch(ignore)));
  worker.addEventListener('activate', (event) => {
    const outdated = outdatedCaches(storageName('-core', wasmHash));
    event.waitUntil(outdated.then((names) => Promise.all(names.map((name) => caches.delete(name)))).catch(ignore));
  });
}

async function pinnedCore(url: string): Promise<ArrayBuffer> {
  const cacheName = storageName('-core', wasmHash);
  const pinned = await caches
    .match(url, { cacheName })
    .then((response) => response?.arrayBuffer())
    .catch(ignore);
  if (pinned && (await sha256(pinned)) === wasmHash) return pinned;

  const response = await fetch(url, { cache: 'reload', signal: AbortSignal.timeout(120_000) });
  if (!response.ok) throw new Error(`status ${response.status}`);
  const bytes = await response.arrayBuffer();
  if ((await sha256(bytes)) !== wasmHash) throw new Error('it is damaged, or of another version than the script');
  await caches
    .open(cacheName)
    .then((cache) => cache.put(url, new Response(bytes)))
    .catch(ignore);
  return bytes;
}
