import type { Notice, Reason } from '../protocol.ts';
import { type Activity, extend, type Ticket } from './activity.ts';
import { type Collected, collect, hasLength, pass, share } from './body.ts';
import { isRewritable, keyOf, type Stored, variantOf, varyOf, withBody } from './entry.ts';
import type { Ledger } from './ledger.ts';
import type { Route } from './options.ts';
import { ignore, isSameOrigin, sha256, within, withoutFragment, worker } from './platform.ts';
import { applyRange } from './range.ts';
import type { OwnShelf } from './shelf.ts';
import { canAnswer, whyNotStored } from './storable.ts';
import type { Note } from './turn.ts';

/** How long, in milliseconds, the worker is kept for a download. One that takes longer may still be stored. */
const holdFor = { statedLength: 60_000, unstatedLength: 3000, background: 30_000 };
/** Storage that has not answered by now is taken to hold nothing. */
const lookupPatience = 5000;

/** What the exchanges of one worker share. */
export interface Context {
  ledger: Ledger;
  shelf: OwnShelf;
  activity: Activity;
}

/** One request on its way through the cache. The strategies are written in its terms. */
export class Exchange {
  readonly request: Request;
  readonly route: Route;
  /** Whether the network has been tried, so that a failure is the network's and not the cache's. */
  fetched = false;

  readonly #event: ExtendableEvent;
  readonly #context: Context;
  readonly #url: string;
  readonly #ticket: Ticket;
  readonly #time = Date.now();
  readonly #isPrefetch: boolean;
  /** 'none' once storage is known to have nothing for this request, not even an expired entry. */
  #found: Stored | 'none' | undefined;
  #served: Stored | undefined;
  #offered = false;
  /** The parts that are still running. After the last, the policy has heard of the request exactly once. */
  #parts = 1;

  constructor(context: Context, event: ExtendableEvent, request: Request, route: Route, isPrefetch = false) {
    this.#context = context;
    this.#event = event;
    this.request = request;
    this.route = route;
    this.#isPrefetch = isPrefetch;
    this.#url = withoutFragment(request.url);
    this.#ticket = context.activity.open(this.#url);
  }

  /** Returns the entry that could answer the request, unless it is past the route's maxAge. It never fails. */
  async lookUp(): Promise<Stored | undefined> {
    const stored = await within(lookupPatience, this.#find()).catch(ignore);
    if (!stored || !canAnswer(this.request, stored.response)) return;
    return Math.abs(Date.now() - stored.time) < this.route.maxAge ? stored : undefined;
  }

  /** Answers from an entry, or from a response made of it. */
  serve(stored: Stored, response = stored.response): Response | Promise<Response> {
    this.#served = stored;
    return this.request.headers.has('range') ? applyRange(this.request, response) : response;
  }

  /** Asks the network. init goes over the route's fetchOptions. */
  async fetch(init?: RequestInit): Promise<Response> {
    this.fetched = true;
    return (await (this.#event as FetchEvent).preloadResponse) ?? upstream(this.request, this.route, init);
  }

  /** Returns a response from the network for the page, and stores it if it may be stored. */
  keep(response: Response): Response {
    if (!this.#accepts(response)) return pass(response);
    const original = isRewritable(response) ? response : response.clone();
    const [forPage, body] = share(response, this.#limit);
    const stored = this.#offer(original, body);
    this.#run(stored, hasLength(response) ? holdFor.statedLength : holdFor.unstatedLength);
    return forPage;
  }

  /** Stores a response that the page does not get, and tells the pages if it differs from the entry served. */
  keepLater(pending: Promise<Response>): Promise<void> {
    const store = async () => {
      const response = await pending;
      if (!this.#accepts(response)) return response.body?.cancel();
      const body = collect(isRewritable(response) ? response : response.clone(), this.#limit);
      const changed = await this.#differs(response, await body).catch(() => true);
      await this.#offer(response, body);
      if (changed && this.#offered) await this.#announce();
    };
    return this.#run(store(), holdFor.background);
  }

  /** Ends a part. The strategy is the first. */
  end(): void {
    if (--this.#parts) return;
    this.#context.activity.close(this.#url, this.#ticket);
    const served = this.#served;
    if (!served || this.#offered || this.#ticket.voided) return;
    const mime = served.response.headers.get('content-type');
    this.#note({ kind: 'hit', key: keyOf(this.#url, served.variant), size: served.size, mime });
  }

  get #limit(): number {
    const { budget, overhead } = this.#context.ledger.settings;
    return budget - overhead;
  }

  #run(part: Promise<unknown>, ms: number): Promise<void> {
    this.#parts++;
    const done = part.catch(ignore).then(() => this.end());
    this.#context.activity.hold(this.#event, done, ms);
    return done;
  }

  async #find(): Promise<Stored | undefined> {
    const { ledger, shelf } = this.#context;
    let stored: Stored | null | undefined;
    for (const draft of ledger.drafts(this.#url)) {
      if (!stored && (await variantOf(this.request, draft.vary)) === draft.variant) {
        stored = { ...draft, response: draft.response() };
      }
    }
    stored ??= await shelf.match(this.#url, this.request);
    if (stored === null) ledger.doubt();
    this.#found = stored ?? 'none';
    return stored ?? undefined;
  }

  /** Whether a response may be stored. If not, it counts why, and drops an entry that the response has outdated. */
  #accepts(response: Response): boolean {
    const reason = whyNotStored(this.request, response, this.route);
    if (!reason) return true;
    this.skip(reason);
    const outdates = response.type === 'opaqueredirect' || [200, 404, 410].includes(response.status);
    if (outdates && this.#found !== 'none') this.#run(this.#dropOutdated(), holdFor.background);
    return false;
  }

  async #dropOutdated(): Promise<void> {
    if (!this.#found) await this.#find();
    if (this.#found === 'none') return;
    if (this.#served) await this.#announce();
    await invalidate(this.#context, this.#event, this.#url);
  }

  skip(reason: Reason): void {
    this.#note({ kind: 'skip', key: reason });
  }

  async #offer(response: Response, pending: Promise<Collected>): Promise<void> {
    const { request, route } = this;
    const [url, time] = [this.#url, Date.now()];
    const vary = varyOf(url, response, route.allow.includes('authorization'));
    const variant = await variantOf(request, vary);
    const collected = await pending;
    if (this.#ticket.voided) return;
    if ('reason' in collected && collected.reason !== 'too-large') return this.skip(collected.reason);

    const size = response.type === 'opaque' ? (route.opaqueSize ?? 0) : collected.size;
    const body = 'body' in collected && isRewritable(response) ? collected.body : undefined;
    const stamp = { time, size, variant, vary };
    const draft = { ...stamp, url, response: () => (body ? withBody(response, body, stamp) : response.clone()) };
    // A miss on a key that the index holds makes it suspect its storage, so it must be a sure one.
    const missed = this.#found === 'none' && !this.#ticket.shared;
    this.#offered = true;
    this.#note({
      kind: this.#isPrefetch ? 'prefetched' : missed ? 'miss' : 'refetch',
      key: keyOf(url, variant),
      size,
      delay: Date.now() - this.#time,
      mime: response.headers.get('content-type'),
      plain: isSameOrigin(url) && !variant && !!body && response.status === 200 && isPlain(request, route),
      draft: 'body' in collected ? draft : undefined,
    });
  }

  /** Whether a download's content is not that of the entry that was served. */
  async #differs(response: Response, collected: Collected): Promise<boolean> {
    const served = this.#served;
    if (!served || response.type === 'opaque') return false;
    if (!('body' in collected) || collected.size !== served.size) return true;
    const [before, after] = [served.response, response].map(({ headers }) => headers.get('etag'));
    if (before && after) return before !== after;
    const old = await (await this.#find())?.response.arrayBuffer();
    return !old || (await sha256(old)) !== (await sha256(await collected.body.arrayBuffer()));
  }

  async #announce(): Promise<void> {
    const notice: Notice = { hitpoint: 'refreshed', url: this.#url };
    for (const client of await worker.clients.matchAll()) client.postMessage(notice);
  }

  #note(note: Note): void {
    extend(this.#event, this.#context.ledger.note({ time: this.#time, ...note }));
  }
}

/** Sends a request with a route's options. */
export function upstream(request: Request, route: Route, init?: RequestInit): Promise<Response> {
  // Any option would strip a media element's Range, and make the worker the referrer.
  const isMedia = request.mode === 'no-cors' && request.headers.has('range');
  if (!init && (!route.fetchOptions || isMedia)) return fetch(request);
  const { referrer, referrerPolicy } = request;
  return fetch(request, { referrer, referrerPolicy, ...route.fetchOptions, ...init });
}

/** Drops all that is stored, or about to be, for a URL. */
export async function invalidate({ ledger, activity }: Context, event: ExtendableEvent, url: string): Promise<void> {
  activity.cancel(url);
  const discarded = ledger.discard(url);
  extend(event, ledger.note({ kind: 'invalid', key: url }));
  await discarded.catch(ignore);
}

/** Whether a bare GET would be the same request, and its response would be served. */
function isPlain(request: Request, { strategy, allow }: Route): boolean {
  const usual = /^(accept|accept-language|user-agent|origin|upgrade-insecure-requests|sec-.*)$/;
  return strategy !== 'network-first' && !allow.length && [...request.headers.keys()].every((name) => usual.test(name));
}
