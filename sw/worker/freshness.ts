// RFC 9111 and RFC 5861, through http-cache-semantics.
import CachePolicy from 'http-cache-semantics';
import { type Stored, tokens } from './entry.ts';

export interface Verdict {
  /** 'stale' may be served while it is revalidated; 'invalid' only once it has been. */
  state: 'fresh' | 'stale' | 'invalid';
  /** Seconds since the origin produced the response. */
  age: number;
  /** Whether it may stand in for a server's error, and for no answer at all. */
  ifError: boolean;
  ifOffline: boolean;
}

/** The directives that the library would misread, or that the route has overruled if the entry exists. */
const handledHere = /(^|,)\s*(must-revalidate|no-store)\s*(?=,|$)/g;

function policyFor({ status, headers }: Response, time: number, age?: number): CachePolicy {
  const read = (name: string) => headers.get(name) ?? undefined;
  // The library takes directives in lower case only, and a quoted comma for a separator.
  const control = read('cache-control')
    ?.toLowerCase()
    .replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(',', ' '))
    .replace(handledHere, '');
  const known = {
    'cache-control': control,
    age: age === undefined ? read('age') : String(age),
    date: read('date'),
    expires: read('expires'),
    pragma: read('pragma'),
    'last-modified': read('last-modified'),
  };
  const options = { shared: false, immutableMinTimeToLive: 0 };
  const policy = new CachePolicy({ headers: {} }, { status, headers: known }, options);
  return CachePolicy.fromObject({ ...policy.toObject(), t: time });
}

/** Whether a response with another status than 200 would ever be served. */
export const isWorthStoring = (response: Response): boolean => policyFor(response, Date.now()).maxAge() > 0;

/** viaBrowserCache says that the browser's own cache, which adds no Age, may have held the response first. */
export function judge(request: Request, { response, time }: Stored, viaBrowserCache: boolean): Verdict {
  const { headers } = response;
  const stated = headers.get('age') ?? '0';
  const apparent = viaBrowserCache ? Math.floor((time - Date.parse(headers.get('date') ?? '')) / 1000) || 0 : 0;
  const policy = policyFor(response, time, Math.max(Number.parseInt(stated, 10) || 0, apparent, 0));

  const control = tokens(headers, 'cache-control');
  const strict = control.includes('must-revalidate') || control.includes('no-cache');
  const asked = request.cache === 'no-cache' ? 'no-cache' : request.headers.get('cache-control')?.toLowerCase();
  const pragma = request.headers.get('pragma') ?? undefined;
  const result = policy.evaluateRequest({ headers: { 'cache-control': asked, pragma } });
  const age = policy.age();
  const usable = result.response && !(strict && policy.stale()) && Date.now() >= time;
  const grace = Number(policy.toObject().rescc['stale-if-error'] ?? 0);
  return {
    state: usable ? (result.revalidation ? 'stale' : 'fresh') : 'invalid',
    age,
    ifError: !strict && age < policy.maxAge() + grace,
    ifOffline: !strict || !policy.stale(),
  };
}

/** The headers of a stored response after a 304. */
export function freshen(stored: Headers, update: Headers): Headers {
  const headers = new Headers(stored);
  headers.delete('age');
  headers.delete('date');
  for (const [name, value] of update) {
    if (!/^(content-(length|encoding|range|md5)|transfer-encoding|etag)$/.test(name)) headers.set(name, value);
  }
  return headers;
}
