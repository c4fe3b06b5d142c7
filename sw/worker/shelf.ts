import {
  anyVariant,
  type Draft,
  keyOf,
  readEntry,
  readStamp,
  type Stamp,
  type Stored,
  splitKey,
  stamped,
  variantOf,
} from './entry.ts';
import { ignore } from './platform.ts';

/** What is in Cache Storage under one key. */
export interface Shelved {
  key: string;
  time: number;
  size: number;
}

/** The cache whose entries a Ledger keeps within the budget. */
export interface Shelf {
  readonly name: string;
  /** A shelf without this is written before the ledger hears of it, so that a stop can leave entries unknown. */
  put?(cache: Cache, draft: Draft): Promise<void>;
  /** Lists the entries of a URL, or all, and puts them in order. sizes has those that the index knows, by key. */
  list(cache: Cache, url: string | undefined, sizes: Map<string, number>): Promise<Shelved[]>;
  /** varies says that the key's URL may have other entries, in which case it is listed afterwards. */
  delete(cache: Cache, key: string, varies: boolean): Promise<unknown>;
}

const siblingURL = (url: string, variant: string) =>
  `${url}${url.includes('?') ? '&' : '?'}hitpoint-variant=${variant}`;

/**
 * The shelf of `serve()`. Chromium keeps one entry for a URL, whatever it varies by. So the first variant
 * stands at the real URL, where a lookup learns what they all vary by, and its siblings at URLs of their own.
 */
export class OwnShelf implements Shelf {
  readonly name: string;
  #writing: Promise<unknown> = Promise.resolve();

  constructor(name: string) {
    this.name = name;
  }

  /** Returns null for an entry that Hitpoint did not write. */
  async match(url: string, request: Request): Promise<Stored | null | undefined> {
    let [response, stamp] = await readEntry(this.name, url);
    if (stamp) {
      const variant = await variantOf(request, stamp.vary);
      if (variant !== stamp.variant) [response, stamp] = await readEntry(this.name, siblingURL(url, variant));
    }
    return response && (stamp ? { ...stamp, response } : null);
  }

  put(cache: Cache, draft: Draft): Promise<void> {
    const { url, vary, variant } = draft;
    if (!vary) return putAt(cache, url, draft, draft.response());
    // One at a time, or two variants would both take the real URL.
    const write = async () => {
      const first = await stampAt(cache, url);
      const isSibling = first?.vary === vary && first.variant !== variant;
      return putAt(cache, isSibling ? siblingURL(url, variant) : url, draft, draft.response());
    };
    const written = this.#writing.then(write, write);
    this.#writing = written;
    return written;
  }

  async delete(cache: Cache, key: string, varies: boolean): Promise<unknown> {
    const [url, variant] = splitKey(key);
    if (varies) await cache.delete(siblingURL(url, variant), anyVariant);
    return (!varies || (await stampAt(cache, url))?.variant === variant) && cache.delete(url, anyVariant);
  }

  async list(cache: Cache, only: string | undefined, sizes: Map<string, number>): Promise<Shelved[]> {
    const places = only ? [only, ...[...sizes.keys()].map((key) => siblingURL(...splitKey(key)))] : [undefined];
    const requests = (await Promise.all(places.map((place) => cache.keys(place, anyVariant)))).flat();
    const firsts = new Map<string, Stamp>();
    const siblings: [url: string, Stamp, Request][] = [];
    for (const request of requests) {
      const [stamp, url] = [readStamp(request), request.url.replace(/[?&]hitpoint-variant=\w*$/, '')];
      if (!stamp) await cache.delete(request, anyVariant);
      else if (url === request.url) firsts.set(url, stamp);
      else siblings.push([url, stamp, request]);
    }

    const kept: [string, Stamp][] = [];
    for (const [url, stamp, request] of siblings) {
      const first = firsts.get(url);
      if (first?.vary === stamp.vary && first.variant !== stamp.variant) {
        kept.push([url, stamp]);
        continue;
      }
      // No lookup would find it where it is. It moves up if the first has gone, and else it is out of date.
      const response = first ? undefined : await cache.match(request, anyVariant);
      if (response) await putAt(cache, url, stamp, response).then(() => firsts.set(url, stamp), ignore);
      await cache.delete(request, anyVariant);
    }
    return [...firsts, ...kept].map(([url, stamp]) => ({ key: keyOf(url, stamp.variant), ...stamp }));
  }
}

export function putAt(cache: Cache, url: string, stamp: Stamp, response: Response): Promise<void> {
  return cache.put(new Request(url, { headers: stamped(stamp) }), response);
}

async function stampAt(cache: Cache, url: string): Promise<Stamp | undefined> {
  const [request] = await cache.keys(url, anyVariant);
  return request && readStamp(request);
}
