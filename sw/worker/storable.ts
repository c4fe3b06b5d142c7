import type { Reason, Sensitive } from '../protocol.ts';
import { tokens } from './entry.ts';
import { isWorthStoring } from './freshness.ts';
import type { Route } from './options.ts';
import { isSameOrigin } from './platform.ts';

/** Whether a request, as its route sends it, carries a token. */
export function isAuthorized(request: Request, route: Route): boolean {
  const own = route.fetchOptions?.headers;
  return request.headers.has('authorization') || (!!own && new Headers(own).has('authorization'));
}

/** Says why a response must not be stored, if it must not. */
export function whyNotStored(request: Request, response: Response, route: Route): Reason | undefined {
  const { headers, status, type } = response;
  if (type === 'opaque') return route.opaqueSize && !request.headers.has('range') ? undefined : 'opaque';
  if (type === 'opaqueredirect') return 'redirected';
  if (status === 206) return 'partial';
  if (status !== 200 && !(route.strategy === 'http' && status < 500 && isWorthStoring(response))) return 'status';

  const [vary, control] = [tokens(headers, 'vary'), tokens(headers, 'cache-control')];
  // Across origins Vary is hidden, so a response to cookies has to say that it is public.
  const credentials = route.fetchOptions?.credentials ?? request.credentials;
  const hiddenCookies = !isSameOrigin(request.url) && credentials === 'include' && !control.includes('public');
  const traits: [Sensitive, boolean][] = [
    ['no-store', control.includes('no-store')],
    ['private', control.includes('private')],
    ['vary-cookie', vary.includes('cookie') || hiddenCookies],
  ];
  const [sensitive] = traits.find(([kind, applies]) => applies && !route.allow.includes(kind)) ?? [];
  if (sensitive) return sensitive;
  if (vary.includes('*')) return 'vary-star';
  if (/^(text\/event-stream|multipart\/x-mixed-replace)/i.test(headers.get('content-type') ?? '')) return 'endless';
  // How long the redirect itself holds is hidden.
  return response.redirected && route.strategy === 'http' ? 'redirected' : undefined;
}

/** Whether the browser would accept a stored response as the answer to a request. */
export function canAnswer(request: Request, response: Response): boolean {
  if (response.type === 'opaque') return request.mode === 'no-cors';
  if (!response.redirected) return true;
  return request.redirect === 'follow' && (request.mode !== 'same-origin' || response.type !== 'cors');
}
