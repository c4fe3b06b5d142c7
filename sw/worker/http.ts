// The strategy that follows a response's own headers.
import { pass } from './body.ts';
import { isRewritable, rewrite, type Stored, tokens } from './entry.ts';
import type { Exchange } from './exchange.ts';
import { freshen, judge } from './freshness.ts';
import { isSameOrigin } from './platform.ts';

const conditions = ['if-none-match', 'if-modified-since', 'if-match', 'if-unmodified-since'];

export async function http(exchange: Exchange): Promise<Response> {
  const { request, route } = exchange;
  const { headers } = request;
  // A page that sets its own validators keeps its own cache.
  const ownCache = conditions.some((name) => headers.has(name));
  if (ownCache || request.cache === 'no-store' || tokens(headers, 'cache-control').includes('no-store')) {
    exchange.skip('no-store');
    return pass(await exchange.fetch());
  }
  const stored = request.cache === 'reload' ? undefined : await exchange.lookUp();
  if (!stored) return exchange.keep(await exchange.fetch());

  const verdict = judge(request, stored, !['no-store', 'reload'].includes(route.fetchOptions?.cache ?? ''));
  const serve = () => exchange.serve(stored, withAge(stored.response, verdict.age));
  if (verdict.state === 'fresh' || request.cache === 'force-cache') return serve();
  const isRange = headers.has('range');
  if (verdict.state === 'stale') {
    if (!isRange) exchange.keepLater(revalidate(exchange, { ...stored, response: stored.response.clone() }));
    return serve();
  }

  let response: Response;
  try {
    response = await (isRange ? exchange.fetch() : revalidate(exchange, stored));
  } catch (error) {
    if (verdict.ifOffline) return serve();
    throw error;
  }
  if (!verdict.ifError || ![500, 502, 503, 504].includes(response.status)) return exchange.keep(response);
  response.body?.cancel();
  return serve();
}

/** Returns the current response. After a 304 that is the stored body under new headers. */
async function revalidate(exchange: Exchange, { response: old }: Stored): Promise<Response> {
  const { request, route } = exchange;
  const [etag, modified] = [old.headers.get('etag'), old.headers.get('last-modified')];
  // Across origins a validator would cost a preflight, so the browser's own cache is left to send one.
  const throughBrowser = () =>
    exchange.fetch(route.fetchOptions?.cache || request.headers.has('range') ? undefined : { cache: 'no-cache' });
  if (!isSameOrigin(request.url) || (!etag && !modified)) return throughBrowser();

  const headers = new Headers(route.fetchOptions?.headers ?? request.headers);
  if (etag) headers.set('if-none-match', etag);
  if (modified) headers.set('if-modified-since', modified);
  // A no-cors request can carry no validator. As same-origin it fails if it now redirects elsewhere.
  const response = await exchange.fetch({ headers, mode: 'same-origin', integrity: '' }).catch((error) => {
    if (request.mode === 'navigate' || request.mode === 'same-origin') throw error;
    return throughBrowser();
  });
  if (response.status !== 304) return response;
  if (response.redirected) return throughBrowser();
  return rewrite(old, old.body, freshen(old.headers, response.headers));
}

function withAge(response: Response, age: number): Response {
  if (!isRewritable(response)) return response;
  const aged = rewrite(response, response.body);
  aged.headers.set('age', String(Math.max(0, Math.floor(age))));
  return aged;
}
