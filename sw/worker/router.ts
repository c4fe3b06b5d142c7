import { extend } from './activity.ts';
import { pass } from './body.ts';
import { type Context, Exchange, invalidate, upstream } from './exchange.ts';
import { type Route, readRoute, type Settings } from './options.ts';
import { ignore, isSameOrigin, sleep, withoutFragment } from './platform.ts';
import type { Precache } from './precache.ts';
import { applyRange } from './range.ts';
import { isAuthorized } from './storable.ts';
import { strategies } from './strategies.ts';

/** Milliseconds without a request after which the network counts as idle. */
const idleAfter = 200;

/** Decides who answers each request. */
export class Router {
  readonly #settings: Settings;
  readonly #context: Context;
  readonly #precache: Precache;
  readonly #forPages = readRoute('', { match: '', strategy: 'network-first' });
  readonly #forOthers = readRoute('', { match: '' });
  readonly #prefetches: boolean;
  #requests = 0;

  constructor(settings: Settings, context: Context, precache: Precache) {
    this.#settings = settings;
    this.#context = context;
    this.#precache = precache;
    this.#prefetches = /^\s*prefetch\b/.test(settings.policy);
  }

  /** Returns undefined for a request that is left to the browser. */
  answer(event: FetchEvent): Promise<Response> | undefined {
    const { request } = event;
    const url = withoutFragment(request.url);
    if (!url.startsWith('http') || request.cache === 'only-if-cached') return;
    const chosen = this.#match(request, url);
    const navigates = request.mode === 'navigate';
    const route = chosen ?? (navigates ? this.#forPages : this.#forOthers);
    if (request.method !== 'GET') return this.#forward(event, url, route);

    const precache = this.#precache;
    if (navigates) {
      if (precache.mayHaveElders) extend(event, precache.prune().catch(ignore));
      // A preload that nobody waits for is cancelled, with a warning.
      if (this.#settings.navigationPreload) extend(event, event.preloadResponse.catch(ignore));
      const pinned = precache.resolve(url) ?? (chosen ? undefined : this.#settings.shell);
      return this.#orOffline(pinned ? this.#fromPrecache(event, pinned) : this.#fromRoute(event, route));
    }
    const pinned = precache.resolve(url);
    if (!pinned && this.#leavesAlone(event, route)) return;
    const current = () => (pinned ? this.#fromPrecache(event, pinned) : this.#fromRoute(event, route));
    if (!precache.mayHaveElders) return current();
    return precache.matchForElder(event.clientId, url).then((old) => (old ? applyRange(request, old) : current()));
  }

  #match(request: Request, url: string): Route | undefined {
    return this.#settings.routes.find((route) => route.matches(request, url));
  }

  /** Whether the worker would add nothing but a detour. */
  #leavesAlone(event: FetchEvent, route: Route): boolean {
    const { request } = event;
    if (route.fetchOptions || route.strategy === 'cache-only') return false;
    if (route.strategy === 'network-only') return true;
    const opaque = request.mode === 'no-cors' && !isSameOrigin(request.url) && !route.opaqueSize;
    const endless = request.headers.get('accept') === 'text/event-stream';
    if (opaque || endless)
      extend(event, this.#context.ledger.note({ kind: 'skip', key: opaque ? 'opaque' : 'endless' }));
    return opaque || endless;
  }

  /** An unsafe request passes through unchanged. The worker only watches whether it succeeds. */
  #forward(event: FetchEvent, url: string, route: Route): Promise<Response> | undefined {
    const { request } = event;
    const isBeacon = request.mode === 'no-cors' && !isSameOrigin(url);
    if (['HEAD', 'OPTIONS'].includes(request.method) || route.strategy === 'network-only' || isBeacon) return;
    return fetch(request).then(async (response) => {
      if (response.status >= 400) return pass(response);
      const urls = new Set([url, ...relatedURLs(url, response)]);
      await Promise.all([...urls].map((changed) => invalidate(this.#context, event, changed)));
      return pass(response);
    });
  }

  async #fromPrecache(event: FetchEvent, url: string): Promise<Response> {
    const response = await this.#precache.match(url);
    if (response) return applyRange(event.request, response);
    this.#context.activity.hold(event, this.#precache.repair(url), 30_000);
    return fetch(url === this.#settings.shell ? new Request(url, { redirect: 'manual' }) : event.request);
  }

  async #fromRoute(event: FetchEvent, route: Route): Promise<Response> {
    const { request } = event;
    const exchange = new Exchange(this.#context, event, request, route);
    try {
      if (!isAuthorized(request, route) || route.allow.includes('authorization')) {
        return await strategies[route.strategy](exchange);
      }
      // Not looked up either: what is stored for anyone may be wrong for this user.
      exchange.skip('authorization');
      return route.strategy === 'cache-only' ? Response.error() : await strategies['network-only'](exchange);
    } catch (error) {
      if (exchange.fetched) throw error;
      return await upstream(request, route);
    } finally {
      exchange.end();
      if (this.#prefetches) this.#context.activity.hold(event, this.#prefetchWhenIdle(event), 30_000);
    }
  }

  async #orOffline(answer: Promise<Response>): Promise<Response> {
    const response = await answer.catch(ignore);
    if (response && response.type !== 'error') return response;
    const { offline } = this.#settings;
    return (offline && (await this.#precache.match(offline))) || answer;
  }

  async #prefetchWhenIdle(event: FetchEvent): Promise<void> {
    const { ledger, activity } = this.#context;
    const latest = ++this.#requests;
    const { connection } = navigator as { connection?: { saveData?: boolean } };
    const mayFetch = () => latest === this.#requests && activity.idle && navigator.onLine && !connection?.saveData;
    await sleep(idleAfter);
    if (!mayFetch() || event.request.headers.has('save-data')) return;
    for (const url of await ledger.hints()) {
      const request = new Request(url, { mode: 'same-origin', priority: 'low' });
      const route = this.#match(request, url) ?? this.#forOthers;
      if (!mayFetch() || route.strategy.startsWith('network') || route.strategy === 'cache-only') continue;
      const exchange = new Exchange(this.#context, event, request, route, true);
      const stored = exchange.keepLater(upstream(request, route));
      exchange.end();
      await stored;
    }
  }
}

/** The URLs that a response to an unsafe request says were changed too. */
function relatedURLs(url: string, { headers }: Response): string[] {
  return ['location', 'content-location'].flatMap((name) => {
    try {
      const related = new URL(headers.get(name) ?? url, url);
      return related.origin === new URL(url).origin ? withoutFragment(related.href) : [];
    } catch {
      return [];
    }
  });
}
