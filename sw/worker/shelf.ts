import { keyOf, readStamp, splitKey } from './entry.ts';

/** What is in Cache Storage under one key. */
export interface Shelved {
  key: string;
  time: number;
  size: number;
}

/** The cache whose entries a Ledger keeps within the budget. */
export interface Shelf {
  readonly name: string;
  /** Whether entries are written before the ledger hears of them, so that a stop can leave some unknown. */
  readonly writtenFirst: boolean;
  /** Lists the entries of a URL, or all. sizes has those that the index knows, by key. */
  list(cache: Cache, url: string | undefined, sizes: Map<string, number>): Promise<Shelved[]>;
  delete(cache: Cache, key: string): Promise<unknown>;
}

export const anyVariant = { ignoreVary: true };

/** The shelf of `serve()`, on which each entry describes itself. */
export function ownShelf(name: string): Shelf {
  return {
    name,
    writtenFirst: false,

    async list(cache, url) {
      const found: Shelved[] = [];
      for (const request of await cache.keys(url, anyVariant)) {
        const stamp = readStamp(request);
        if (stamp) found.push({ key: keyOf(request.url, stamp.variant), ...stamp });
        else await cache.delete(request);
      }
      return found;
    },

    async delete(cache, key) {
      const [url, variant] = splitKey(key);
      if (!variant) return cache.delete(url);
      const request = (await cache.keys(url, anyVariant)).find((stored) => readStamp(stored)?.variant === variant);
      return request && cache.delete(request);
    },
  };
}
