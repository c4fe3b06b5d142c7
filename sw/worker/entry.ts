// How an entry looks in Cache Storage. See docs/storage.md.
import { isSameOrigin, sha256 } from './platform.ts';

/** Holds an entry's Stamp, on its request and, if that could be rewritten, on its response. */
const stampHeader = 'hitpoint-entry';

/** Request headers that do not choose between decoded bodies, or are the same for all of a site's requests. */
const neutral = /^(range|if-.*|cache-control|pragma|user-agent|origin|accept-encoding|sec-.*)$/;

export interface Stamp {
  /** When the response arrived. */
  time: number;
  /** The decoded body's bytes, or -1 if they were not counted. */
  size: number;
  /** Tells apart the entries of one URL. */
  variant: string;
  /** The names of the request headers that make the variant, between commas, or * for all. */
  vary: string;
}

/** A response from the cache. */
export interface Stored extends Stamp {
  response: Response;
}

/** An entry that is ready to be written, and can be served meanwhile. */
export interface Draft extends Stamp {
  url: string;
  response(): Response;
}

/** Browsers do not agree on variants, so they are told apart here, and never by Cache Storage. */
export const anyVariant = { ignoreVary: true };

/** The index's name for an entry. */
export const keyOf = (url: string, variant: string): string => (variant ? `${url} ${variant}` : url);

export function splitKey(key: string): [url: string, variant: string] {
  const [url = '', variant = ''] = key.split(' ');
  return [url, variant];
}

export function readStamp({ headers }: Request | Response): Stamp | undefined {
  const [, time, size, variant = '', vary = ''] =
    /^1;(-?\d+);(-?\d+);(\w*);(.*)/.exec(headers.get(stampHeader) ?? '') ?? [];
  return time ? { time: Number(time), size: Number(size), variant, vary } : undefined;
}

/** Returns a copy of some headers, or new ones, with a stamp. */
export function stamped({ time, size, variant, vary }: Stamp, others?: Headers): Headers {
  const headers = new Headers(others);
  headers.set(stampHeader, `1;${Math.floor(time)};${size};${variant};${vary}`);
  return headers;
}

/** Returns the entry at a URL. Without a stamp it was not written by Hitpoint. */
export async function readEntry(cacheName: string, url: string): Promise<[Response?, Stamp?]> {
  const response = await caches.match(url, { cacheName, ...anyVariant });
  if (!response || isRewritable(response)) return [response, response && readStamp(response)];
  const [request] = await (await caches.open(cacheName)).keys(url, anyVariant);
  return [response, request && readStamp(request)];
}

/** A copy of an opaque response would have no body, and one of a redirected response no URL. */
export const isRewritable = (response: Response): boolean => response.status >= 200 && !response.redirected;

export function rewrite(response: Response, body: BodyInit | null, headers: Headers = response.headers): Response {
  const { status, statusText } = response;
  return new Response([204, 205, 304].includes(status) ? null : body, { status, statusText, headers });
}

/** Gives a response a decoded body of a known size, and a stamp. */
export function withBody(response: Response, body: Blob, stamp: Stamp): Response {
  const headers = stamped(stamp, response.headers);
  if (/^(gzip|deflate|br|zstd|dc[bz])\b/i.test(headers.get('content-encoding') ?? ''))
    headers.delete('content-encoding');
  if (headers.has('content-length')) headers.set('content-length', String(body.size));
  return rewrite(response, body, headers);
}

/** The names in a header such as Vary or Cache-Control, in lower case and without their values. */
export function tokens(headers: Headers, name: string): string[] {
  const list = headers.get(name)?.toLowerCase().split(',') ?? [];
  return list.map((item) => (item.split('=')[0] as string).trim()).filter(Boolean);
}

/** Across origins Vary is hidden, so any header may count. byToken adds Authorization, whatever Vary says. */
export function varyOf(url: string, response: Response, byToken: boolean): string {
  if (!isSameOrigin(url)) return '*';
  const names = tokens(response.headers, 'vary').filter((name) => !neutral.test(name));
  return [...new Set(byToken ? [...names, 'authorization'] : names)].sort().join();
}

/** A variant is a digest, so that no header's value reaches the disk. A token always makes one of its own. */
export async function variantOf({ headers }: Request, vary: string): Promise<string> {
  if (!vary && !headers.has('authorization')) return '';
  const names = [...vary.split(','), 'authorization'];
  const telling = [...headers].filter(([name]) => (vary === '*' ? !neutral.test(name) : names.includes(name)));
  return telling.length ? (await sha256(JSON.stringify(telling))).slice(0, 32) : '';
}
