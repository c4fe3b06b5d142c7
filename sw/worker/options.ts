import type { Sensitive } from '../protocol.ts';
import * as check from './check.ts';

/** The options that `serve()` and the Workbox plugin share. */
export interface BudgetOptions {
  /** The most that the entries may take: bytes, or a size such as '50MiB', the default. */
  budget?: number | string;
  /** Any policy string of the simulator's that needs no knowledge of the future. The default is 'hp:evict=10'. */
  policy?: string;
  /** Bytes charged for each entry on top of its body. The default is 512. */
  overhead?: number | string;
  /** Keep a log for `exportTrace()`. A number is the most events to keep; `true` keeps 50,000. */
  record?: boolean | number;
  /** Where `hitpoint.wasm` is. The default is beside `hitpoint-sw.js` or, in a bundle, beside the worker. */
  wasm?: string | URL;
}

export interface Options extends BudgetOptions {
  /** The first that matches decides. Other navigations get 'network-first', and other requests 'http'. */
  routes?: RouteOptions[];
  /** Files to download at install and keep outside the budget. Workbox's manifest fits as it is. */
  precache?: (string | PrecacheEntry)[];
  /** The page for a navigation that neither the network nor the cache can answer. It is precached. */
  offline?: string;
  /** A single-page app's HTML, which answers each navigation that matches no route. It is precached. */
  shell?: string;
  /** Start a navigation's request while the worker is still starting. */
  navigationPreload?: boolean;
  /** Let a new worker take over at once, and not wait for `acceptUpdate()` or for the tabs to close. */
  skipWaiting?: boolean;
}

export interface PrecacheEntry {
  url: string;
  /** Changes when the file does. Leave it out, or `null`, if the URL changes instead. */
  revision?: string | null;
  /** A Subresource Integrity value that the download must match. */
  integrity?: string;
}

const strategies = [
  'http',
  'cache-first',
  'network-first',
  'stale-while-revalidate',
  'cache-only',
  'network-only',
] as const;

export type Strategy = (typeof strategies)[number];

export type Matcher = (context: { url: URL; request: Request; sameOrigin: boolean }) => unknown;

export interface RouteOptions {
  /** A prefix of the URL, relative to the worker's script; a RegExp on the whole URL; or a function. */
  match: string | RegExp | Matcher;
  /** The default is 'http', which follows the response's own headers. */
  strategy?: Strategy;
  /** Seconds after its download at which an entry is no longer served. */
  maxAge?: number;
  /** Seconds that 'network-first' waits before it serves an entry, if there is one. The default is 5. */
  timeout?: number;
  /** Passed to `fetch`. */
  fetchOptions?: RequestInit;
  /** Kinds of response to store although they may be personal. */
  allow?: Sensitive[];
  /** Store opaque responses, whose size cannot be read, and charge each this much. */
  opaqueSize?: number | string;
}

/** BudgetOptions, checked and with the defaults filled in. */
export interface Budget {
  budget: number;
  policy: string;
  overhead: number;
  /** 0 for no recording. */
  record: number;
  wasm: string;
}

/** RouteOptions, checked. Its times are in milliseconds. */
export interface Route {
  matches(request: Request, url: string): unknown;
  strategy: Strategy;
  maxAge: number;
  timeout: number;
  fetchOptions: RequestInit | undefined;
  allow: Sensitive[];
  opaqueSize: number | undefined;
}

export interface Settings extends Budget {
  routes: Route[];
  precache: PrecacheEntry[];
  offline: string | undefined;
  shell: string | undefined;
  navigationPreload: boolean;
  skipWaiting: boolean;
}

// Only a stack trace tells an imported script where it is.
const ownScript = /https?:\/\/[^\s@]*\/hitpoint-(sw|workbox)\.js/.exec(new Error().stack ?? '')?.[0];

/** ownKeys are the caller's other options. */
export function readBudget(options: BudgetOptions, ownKeys: string): Budget {
  check.object('the configuration', options, `budget policy overhead record wasm ${ownKeys}`);
  const { budget = '50MiB', policy = 'hp:evict=10', overhead = 512, record = false } = options;
  const isCount = Number.isInteger(record) && Number(record) >= 2 && Number(record) <= 1e6;
  check.need(typeof record === 'boolean' || isCount, 'record', 'true, false or a number from 2 to 1000000', record);
  return {
    budget: check.bytes('budget', budget, 1),
    policy: check.policy(policy),
    overhead: check.bytes('overhead', overhead, 0, 2 ** 30),
    record: record === true ? 50_000 : Number(record),
    wasm: check.url('wasm', options.wasm ?? new URL('hitpoint.wasm', ownScript ?? location.href)),
  };
}

export function readSettings(options: Options): Settings {
  const budget = readBudget(options, 'routes precache offline shell navigationPreload skipWaiting');
  const page = (name: 'offline' | 'shell') =>
    options[name] === undefined ? undefined : check.url(name, options[name]);
  return {
    ...budget,
    routes: check.list('routes', options.routes, readRoute),
    precache: readPrecache(options.precache),
    offline: page('offline'),
    shell: page('shell'),
    navigationPreload: check.flag('navigationPreload', options.navigationPreload),
    skipWaiting: check.flag('skipWaiting', options.skipWaiting),
  };
}

export function readRoute(name: string, options: RouteOptions): Route {
  check.object(name, options, 'match strategy maxAge timeout fetchOptions allow opaqueSize');
  const { strategy = 'http', maxAge = Infinity, timeout = 5, fetchOptions, opaqueSize } = options;
  if (fetchOptions !== undefined) checkFetchOptions(`${name}.fetchOptions`, fetchOptions);
  return {
    matches: readMatch(`${name}.match`, options.match),
    strategy: check.oneOf(`${name}.strategy`, strategy, strategies),
    maxAge: check.seconds(`${name}.maxAge`, maxAge),
    timeout: Math.min(check.seconds(`${name}.timeout`, timeout), 2 ** 31 - 1),
    fetchOptions,
    allow: check.list(`${name}.allow`, options.allow, (itemName, kind) =>
      check.oneOf(itemName, kind, ['authorization', 'vary-cookie', 'private', 'no-store']),
    ),
    opaqueSize: opaqueSize === undefined ? undefined : check.bytes(`${name}.opaqueSize`, opaqueSize, 1),
  };
}

function readMatch(name: string, match: RouteOptions['match']): Route['matches'] {
  if (typeof match === 'string') {
    const prefix = check.url(name, match || './');
    return (_, url) => url.startsWith(prefix);
  }
  // Unlike test, search keeps no state in a global RegExp.
  if (match instanceof RegExp) return (_, url) => url.search(match) >= 0;
  check.need(typeof match === 'function', name, 'a string, a RegExp or a function', match);
  check.need(match.constructor.name !== 'AsyncFunction', name, 'a function that answers at once', 'async');
  return (request, href) => {
    const url = new URL(href);
    return match({ url, request, sameOrigin: url.origin === location.origin });
  };
}

function checkFetchOptions(name: string, init: RequestInit): void {
  check.need(init && typeof init === 'object', name, 'an object', init);
  try {
    new Request(location.href, init);
  } catch (error) {
    check.fail(name, `is refused by fetch: ${error}`);
  }
}

function readPrecache(entries: Options['precache']): PrecacheEntry[] {
  const byURL = new Map<string, PrecacheEntry>();
  check.list('precache', entries, (name, given) => {
    const entry = typeof given === 'string' ? { url: given } : given;
    check.object(name, entry, 'url revision integrity size');
    const { revision = null, integrity = '' } = entry;
    const url = check.url(`${name}.url`, entry.url);
    check.need(revision === null || typeof revision === 'string', `${name}.revision`, 'a string or null', revision);
    check.need(typeof integrity === 'string', `${name}.integrity`, 'a string', integrity);
    if (byURL.has(url) && byURL.get(url)?.revision !== revision) check.fail(name, `gives ${url} a second revision`);
    byURL.set(url, { url, revision, integrity });
  });
  return [...byURL.values()];
}
