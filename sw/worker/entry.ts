// How an entry looks in Cache Storage. See docs/storage.md.
import { isSameOrigin, sha256, shortHash } from './platform.ts';

/** Holds an entry's Stamp, on its request and, if that could be rewritten, on its response. */
const stampHeader = 'hitpoint-entry';
/** Holds a digest of request headers that must select an entry although Vary does not say so. */
export const partitionHeader = 'hitpoint-partition';

/** Headers that do not choose between representations. */
const neutral = /^(range|if-.*|cache-control|pragma|user-agent)$/;

export interface Stamp {
  /** When the response arrived. */
  time: number;
  /** The decoded body's bytes, or -1 if they were not counted. */
  size: number;
  /** Tells apart the entries of one URL. */
  variant: string;
}

/** A response from the cache. */
export interface Stored extends Stamp {
  response: Response;
}

/** An entry that is ready to be written, and can be served meanwhile. */
export interface Draft extends Stamp {
  request: Request;
  vary: string[];
  response(): Response;
}

/** The index's name for an entry. */
export const keyOf = (url: string, variant: string): string => (variant ? `${url} ${variant}` : url);

export function splitKey(key: string): [url: string, variant: string] {
  const [url = '', variant = ''] = key.split(' ');
  return [url, variant];
}

export function readStamp({ headers }: Request | Response): Stamp | undefined {
  const [, time, size, variant = ''] = /^1;(-?\d+);(-?\d+);(\w*)$/.exec(headers.get(stampHeader) ?? '') ?? [];
  return time ? { time: Number(time), size: Number(size), variant } : undefined;
}

export function writeStamp(headers: Headers, { time, size, variant }: Stamp): Headers {
  headers.set(stampHeader, `1;${Math.floor(time)};${size};${variant}`);
  return headers;
}

/** A copy of an opaque response would have no body, and one of a redirected response no URL. */
export const isRewritable = (response: Response): boolean => response.status >= 200 && !response.redirected;

export function rewrite(response: Response, body: BodyInit | null, headers: Headers = response.headers): Response {
  const { status, statusText } = response;
  return new Response([204, 205, 304].includes(status) ? null : body, { status, statusText, headers });
}

/** The names in a header such as Vary or Cache-Control, in lower case and without their values. */
export function tokens(headers: Headers, name: string): string[] {
  const list = headers.get(name)?.toLowerCase().split(',') ?? [];
  return list.map((item) => (item.split('=')[0] as string).trim()).filter(Boolean);
}

/**
 * Makes the request by which an entry is looked up. It lacks the headers that a script cannot set,
 * as a stored request does. A token, and across origins whatever a hidden Vary might name, count
 * only through a digest, so that they never reach the disk.
 */
export async function makeProbe(url: string, request: Request): Promise<Request> {
  const probe = new Request(url, { headers: request.headers });
  const { headers } = probe;
  let hidden = headers.get('authorization');
  if (!isSameOrigin(url)) {
    const telling = [...headers].filter(([name, value]) => !neutral.test(name) && value !== '*/*');
    hidden = telling.length ? JSON.stringify(telling) : null;
  }
  if (hidden !== null) {
    headers.delete('authorization');
    headers.set(partitionHeader, await sha256(hidden));
  }
  return probe;
}

export function variantOf(probe: Request, vary: string[]): string {
  const values = vary.flatMap((name) => (probe.headers.has(name) ? [name, probe.headers.get(name)] : []));
  return values.length ? shortHash(JSON.stringify(values)) : '';
}

/**
 * Prepares an entry. With a body, the response gives only the status and headers. Without one the
 * response is stored as it is. partitioned says that other requests for the URL may carry a partition.
 */
export function makeDraft(
  probe: Request,
  response: Response,
  { time, size, body, partitioned }: { time: number; size: number; body: Blob | undefined; partitioned: boolean },
): Draft {
  const headers = new Headers(response.headers);
  if (body && partitioned && !tokens(headers, 'vary').includes(partitionHeader))
    headers.append('vary', partitionHeader);
  const vary = tokens(headers, 'vary').filter((name) => /^[\w!#$%&'*+.^`|~-]+$/.test(name));
  const stamp = { time, size, variant: variantOf(probe, vary) };
  const selecting = new Headers([...probe.headers].filter(([name]) => vary.includes(name)));
  if (/^(gzip|deflate|br|zstd|dcb|dcz)\b/i.test(headers.get('content-encoding') ?? '')) {
    headers.delete('content-encoding');
  }
  if (headers.has('content-length')) headers.set('content-length', String(size));
  writeStamp(headers, stamp);
  return {
    ...stamp,
    vary,
    request: new Request(probe.url, { headers: writeStamp(selecting, stamp) }),
    response: () => (body ? rewrite(response, body, headers) : response.clone()),
  };
}

/** Finds an entry's stamp. An entry that has none was not written by Hitpoint. */
export async function findStamp(cacheName: string, probe: Request, response: Response): Promise<Stamp | undefined> {
  if (isRewritable(response)) return readStamp(response);
  const [request] = await (await caches.open(cacheName)).keys(probe);
  return request && readStamp(request);
}
