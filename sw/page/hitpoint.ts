import type { Command, Commands, Entry, ExportOptions, Hosts, Notice, Reply, Stats } from '../protocol.ts';
import { faultChannel } from '../protocol.ts';

export type { Entry, ExportOptions, Hosts, Reason, Stats } from '../protocol.ts';

export interface CacheEvents {
  /** A new worker is installed, and `acceptUpdate()` would switch to it. */
  waiting: Event;
  /** A new worker has taken control of this page. */
  updated: Event;
  /** A stale entry was served, and the network then gave other content. */
  refreshed: CustomEvent<{ url: string }>;
}

/** Registers a worker that calls `hitpoint.serve()`, and resolves once it controls this page. */
export async function register(scriptURL: string | URL = 'sw.js', options?: RegistrationOptions): Promise<Hitpoint> {
  const container = navigator.serviceWorker;
  if (!container) throw new Error('hitpoint: no Service Workers here; they need HTTPS or localhost');
  const script = new URL(scriptURL, document.baseURI).href;
  const scope = options?.scope ? new URL(options.scope, document.baseURI).href : new URL('./', script).href;
  if (!location.href.startsWith(scope)) throw new Error(`hitpoint: this page is outside the worker's scope, ${scope}`);

  const faults = new BroadcastChannel(faultChannel(script));
  const fault = next<MessageEvent<string>>(faults, 'message');
  try {
    const registration = await container.register(script, { updateViaCache: 'none', ...options });
    await takeControl(registration, script);
    return new Hitpoint(registration);
  } catch (cause) {
    const told = await Promise.race([fault, new Promise<void>((resolve) => setTimeout(resolve, 500))]);
    throw told ? new Error(told.data, { cause }) : cause;
  } finally {
    faults.close();
  }
}

async function takeControl(registration: ServiceWorkerRegistration, script: string): Promise<void> {
  const container = navigator.serviceWorker;
  const worker = [registration.active, registration.waiting, registration.installing].find(
    (candidate) => candidate?.scriptURL === script,
  );
  while (worker?.state !== 'activated') {
    if (!worker || worker.state === 'redundant') throw new Error(`hitpoint: ${script} failed to install`);
    // It would otherwise wait for ever behind a worker with another script, which cannot answer this helper.
    if (worker.state === 'installed' && registration.active) worker.postMessage({ hitpoint: 'takeOver' });
    await next(worker, 'statechange');
  }
  if (container.controller?.scriptURL === script) return;
  // After a hard reload the worker is active, but does not control the page.
  const claimed = next(container, 'controllerchange');
  worker.postMessage({ hitpoint: 'claim' });
  await claimed;
}

function next<E extends Event>(target: EventTarget, type: string): Promise<E> {
  return new Promise((resolve) => target.addEventListener(type, (event) => resolve(event as E), { once: true }));
}

/** A page's handle on its worker's cache. */
class Hitpoint extends EventTarget {
  readonly registration: ServiceWorkerRegistration;

  constructor(registration: ServiceWorkerRegistration) {
    super();
    this.registration = registration;
    const container = navigator.serviceWorker;
    const watch = (worker: ServiceWorker | null) => {
      const check = () => worker?.state === 'installed' && this.dispatchEvent(new Event('waiting'));
      worker?.addEventListener('statechange', check);
      // Later, so that the caller of register() has added its listeners.
      if (worker?.state === 'installed') setTimeout(check);
    };
    watch(registration.waiting);
    watch(registration.installing);
    registration.addEventListener('updatefound', () => watch(registration.installing));
    container.addEventListener('controllerchange', () => this.dispatchEvent(new Event('updated')));
    container.addEventListener('message', ({ data }: MessageEvent<Notice | null>) => {
      if (data?.hitpoint !== 'refreshed') return;
      this.dispatchEvent(new CustomEvent('refreshed', { detail: { url: data.url } }));
    });
    container.startMessages();
  }

  /** Listens for an event, and returns a function that stops listening. */
  on<Type extends keyof CacheEvents>(type: Type, listener: (event: CacheEvents[Type]) => void): () => void {
    this.addEventListener(type, listener as EventListener);
    return () => this.removeEventListener(type, listener as EventListener);
  }

  /** Resolves when pending writes, evictions and saves are done. */
  settled(): Promise<void> {
    return this.#ask('settled');
  }

  stats(): Promise<Stats> {
    return this.#ask('stats');
  }

  /** Lists the entries, least recently used first. */
  entries(): Promise<Entry[]> {
    return this.#ask('entries');
  }

  hosts(): Promise<Hosts> {
    return this.#ask('hosts');
  }

  /** Deletes entries, history, models and recording, as when a user logs out. Precached files stay. */
  clear(): Promise<void> {
    return this.#ask('clear');
  }

  /** Returns the recording as a file for the simulator. It needs the worker's option `record`. */
  exportTrace(options?: ExportOptions): Promise<Blob> {
    return this.#ask('exportTrace', options);
  }

  /** Unregisters the worker, and deletes all that it stored. */
  remove(): Promise<void> {
    return this.#ask('remove');
  }

  /** Switches to the waiting worker, and resolves once that controls this page: to false if none is waiting. */
  async acceptUpdate(): Promise<boolean> {
    const worker = this.registration.waiting;
    worker?.postMessage({ hitpoint: 'takeOver' });
    while (worker && worker.state !== 'activated' && worker.state !== 'redundant') await next(worker, 'statechange');
    return worker?.state === 'activated';
  }

  #ask<Name extends keyof Commands>(name: Name, options?: ExportOptions): Promise<Awaited<ReturnType<Commands[Name]>>> {
    return new Promise((resolve, reject) => {
      const worker = navigator.serviceWorker.controller;
      if (!worker) throw new Error('hitpoint: no worker controls this page');
      const { port1, port2 } = new MessageChannel();
      const done = new AbortController();
      // A worker that is replaced never answers, so its successor is asked.
      const askAgain = () => {
        done.abort();
        this.#ask(name, options).then(resolve, reject);
      };
      navigator.serviceWorker.addEventListener('controllerchange', askAgain, { signal: done.signal });
      done.signal.onabort = () => port1.close();
      port1.onmessage = ({ data }: MessageEvent<Reply>) => {
        done.abort();
        if ('error' in data) reject(new Error(`hitpoint: ${data.error}`));
        else resolve(data.value as Awaited<ReturnType<Commands[Name]>>);
      };
      worker.postMessage({ hitpoint: name, options } satisfies Command, [port2]);
    });
  }
}

export type { Hitpoint };
