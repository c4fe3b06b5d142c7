// A plugin for Workbox's strategies, in the place of its ExpirationPlugin.
import type { Entry, ExportOptions, Hosts, Stats } from '../protocol.ts';
import { extend } from './activity.ts';
import * as check from './check.ts';
import { pinCore } from './core.ts';
import { anyVariant, isRewritable, readEntry, readStamp, rewrite, stamped, varyOf } from './entry.ts';
import { Ledger } from './ledger.ts';
import { type Budget, type BudgetOptions, readBudget } from './options.ts';
import { ignore, isSameOrigin, storageName, withoutFragment } from './platform.ts';
import type { Shelf, Shelved } from './shelf.ts';
import type { Note } from './turn.ts';

export interface PluginOptions extends BudgetOptions {
  /** Seconds after its download at which an entry is no longer served. */
  maxAge?: number;
  /** Store opaque responses, whose size cannot be read, and charge each this much. */
  opaqueSize?: number | string;
}

/** What Workbox passes to a plugin's callbacks. `state` is this plugin's own, for one request. */
interface Call {
  event: ExtendableEvent;
  request: Request;
  state?: { started?: number; heard?: { cacheName: string; note: Note } };
}

/** What Chromium charges for an opaque response, on average. It applies to those stored before the plugin was. */
const usualOpaqueSize = 7 << 20;

/** Keeps each cache that it is used with within a budget in bytes. */
export class HitpointPlugin {
  readonly #settings: Budget;
  readonly #maxAge: number;
  readonly #opaqueSize: number | undefined;
  #shrunkAt = 0;
  readonly #ledgers = new Map<string, Ledger>();
  /** The requests that Workbox is still handling, each with its end. */
  readonly #handling = new Map<object, { done: Promise<void>; end(): void }>();

  constructor(options: PluginOptions = {}) {
    this.#settings = readBudget(options, 'maxAge opaqueSize');
    this.#maxAge = check.seconds('maxAge', options.maxAge ?? Infinity);
    if (options.opaqueSize !== undefined) this.#opaqueSize = check.bytes('opaqueSize', options.opaqueSize, 1);
    pinCore(this.#settings.wasm);
  }

  handlerWillStart = async ({ state }: Call): Promise<void> => {
    if (state) state.started = Date.now();
  };

  cachedResponseWillBeUsed = async (
    call: Call & { cacheName: string; cachedResponse?: Response },
  ): Promise<Response | null> => {
    const { cacheName, request, cachedResponse: response } = call;
    if (!response) return null;
    if (this.#maxAge < Infinity) {
      const stamp = readStamp(response) ?? (await readEntry(cacheName, keyFor(request)).catch(ignore))?.[1];
      const time = stamp?.time ?? Date.parse(response.headers.get('date') ?? '');
      if (!(Math.abs(Date.now() - time) < this.#maxAge)) return null;
    }
    // Under ignoreSearch the entry's URL is not the request's, and a hit on an unknown key counts for nothing.
    if (call.state) call.state.heard ??= { cacheName, note: { kind: 'hit', key: keyFor(request), size: -1 } };
    return response;
  };

  /** With this callback present Workbox no longer checks the status itself. */
  cacheWillUpdate = async ({ response }: Call & { response: Response }): Promise<Response | null> => {
    if (response.type === 'opaque') return this.#opaqueSize ? response : null;
    if (response.status !== 200) return null;
    if (this.#maxAge === Infinity || !isRewritable(response)) return response;
    return rewrite(response, response.body, stampNow(response.headers));
  };

  cacheDidUpdate = async (call: Call & { cacheName: string; newResponse: Response }): Promise<void> => {
    const { cacheName, request, newResponse, state } = call;
    const key = keyFor(request);
    const cache = await caches.open(cacheName);
    if (this.#maxAge < Infinity && !isRewritable(newResponse)) {
      await cache.put(new Request(key, { headers: stampNow(request.headers) }), newResponse.clone());
    }
    // Chromium goes on charging for a deleted entry while a response read from it is alive, so a copy is measured.
    const varies = varyOf(key, newResponse, false) && isSameOrigin(key);
    const size = await (varies ? this.#measure(cache, key) : this.#sizeOf(newResponse.clone()));
    const delay = Date.now() - (state?.started ?? Date.now());
    const note: Note = { kind: 'refetch', key, size, delay, mime: newResponse.headers.get('content-type') };
    if (state) state.heard = { cacheName, note };
  };

  handlerWillRespond = async ({ state, response }: Call & { response: Response }): Promise<Response> => {
    if (!state) return response;
    let end!: () => void;
    const done = new Promise<void>((resolve) => {
      end = resolve;
    });
    this.#handling.set(state, { done, end });
    return response;
  };

  /** A request that was both served and refreshed reaches the policy once. */
  handlerDidComplete = async ({ event, state }: Call): Promise<void> => {
    if (!state) return;
    const { heard, started } = state;
    if (heard) extend(event, this.#ledger(heard.cacheName).note({ ...heard.note, time: started }));
    this.#handling.get(state)?.end();
    this.#handling.delete(state);
  };

  /** Resolves when a cache's pending writes, evictions and saves are done. */
  async settled(cacheName: string): Promise<void> {
    await Promise.all([...this.#handling.values()].map(({ done }) => done));
    await this.#ledger(cacheName).settled();
  }

  stats(cacheName: string): Promise<Omit<Stats, 'pinned'>> {
    return this.#ledger(cacheName).stats();
  }

  entries(cacheName: string): Promise<Entry[]> {
    return this.#ledger(cacheName).entries();
  }

  hosts(cacheName: string): Promise<Hosts> {
    return this.#ledger(cacheName).hosts();
  }

  exportTrace(cacheName: string, options?: ExportOptions): Promise<Blob> {
    return this.#ledger(cacheName).exportTrace(options);
  }

  /** Deletes a cache, with its history, models and recording. */
  clear(cacheName: string): Promise<void> {
    return this.#ledger(cacheName).clear();
  }

  /** Evicts a tenth of each cache in use, and lowers its budget for a day. For `registerQuotaErrorCallback`. */
  async shrink(): Promise<void> {
    // A burst of refused writes is one shortage, and the browser can be slow to count the room that was made.
    if (Math.abs(Date.now() - this.#shrunkAt) < 10_000) return;
    this.#shrunkAt = Date.now();
    await Promise.all([...this.#ledgers.values()].map((ledger) => ledger.note({ kind: 'full', key: '-' })));
  }

  #ledger(cacheName: string): Ledger {
    check.need(typeof cacheName === 'string', 'cacheName', "the name of a strategy's cache", cacheName);
    let ledger = this.#ledgers.get(cacheName);
    ledger ??= new Ledger(storageName('-workbox', cacheName), this.#shelf(cacheName), this.#settings);
    this.#ledgers.set(cacheName, ledger);
    return ledger;
  }

  /** Workbox's entries do not describe themselves, so the variants of a URL count, and go, as one. */
  #shelf(name: string): Shelf {
    return {
      name,
      delete: (cache, key) => cache.delete(key, anyVariant),
      list: async (cache, url, sizes) => {
        const found = new Map<string, Shelved>();
        for (const request of await cache.keys(url, anyVariant)) {
          const key = keyFor(request);
          const size = sizes.get(key) ?? (await this.#measure(cache, key));
          found.set(key, { key, size, time: readStamp(request)?.time ?? 0 });
        }
        return [...found.values()];
      },
    };
  }

  async #measure(cache: Cache, url: string): Promise<number> {
    let size = 0;
    for (const response of await cache.matchAll(url, anyVariant)) size += await this.#sizeOf(response);
    return size;
  }

  async #sizeOf(response: Response): Promise<number> {
    return response.type === 'opaque' ? (this.#opaqueSize ?? usualOpaqueSize) : (await response.blob()).size;
  }
}

const keyFor = (request: Request): string => withoutFragment(request.url);

const stampNow = (headers: Headers): Headers => stamped({ time: Date.now(), size: -1, variant: '', vary: '' }, headers);
