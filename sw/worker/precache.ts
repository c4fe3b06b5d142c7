import { anyVariant, readEntry, readStamp, withBody } from './entry.ts';
import type { PrecacheEntry, Settings } from './options.ts';
import { ignore, inLanes, messageOf, outdatedCaches, shortHash, storageName, worker } from './platform.ts';
import { isRemoved } from './removal.ts';
import { putAt } from './shelf.ts';

/** An entry, and the mark by which a stored copy is known to be current. Without a mark it is always downloaded. */
interface Pinned extends PrecacheEntry {
  mark: string;
}

/** For each page that was open before an update and has not accepted it, the cache of its own deploy. */
type Elders = Record<string, string>;

/** The files of one deploy, in a cache of their own. */
export class Precache {
  readonly #files = new Map<string, Pinned>();
  readonly #name: string;
  readonly #eldersURL = `${worker.registration.scope}?hitpoint-elders`;
  #elders: Promise<Elders> | undefined;
  /** False once it is known that no page is left from an earlier deploy. */
  mayHaveElders: boolean;

  constructor({ precache, offline, shell }: Settings) {
    for (const url of [offline, shell]) if (url) this.#files.set(url, { url, mark: '' });
    for (const entry of precache) {
      this.#files.set(entry.url, { ...entry, mark: shortHash(`${entry.revision} ${entry.integrity}`) });
    }
    const manifest = [...this.#files.values()].map(({ url, mark }) => `${url} ${mark}`);
    this.#name = storageName('-pinned', shortHash(manifest.join()));
    this.mayHaveElders = this.#files.size > 0;
  }

  /** Returns the precached URL that stands for a request's, trying what static hosts try. */
  resolve(url: string): string | undefined {
    if (this.#files.has(url)) return url;
    if (!this.#files.size) return;
    const [path = '', query] = url.split(/\?(.*)/);
    const kept = query?.split('&').filter((pair) => pair && !/^(utm_\w+|fbclid|gclid)(=|$)/.test(pair));
    const tail = kept?.length ? `?${kept.join('&')}` : '';
    const paths = [path, path + (path.endsWith('/') ? 'index.html' : '.html')];
    return paths.map((candidate) => candidate + tail).find((candidate) => this.#files.has(candidate));
  }

  async match(url: string): Promise<Response | undefined> {
    return caches.match(url, { cacheName: this.#name, ...anyVariant }).catch(ignore);
  }

  /** Looks in the deploy that a page was loaded from, if that is an earlier one. */
  async matchForElder(clientId: string, url: string): Promise<Response | undefined> {
    const cacheName = (await this.#readElders())[clientId];
    return cacheName ? caches.match(url, { cacheName, ...anyVariant }).catch(ignore) : undefined;
  }

  /** Fails if any file does, so that a deploy is taken whole or not at all. */
  async install(): Promise<void> {
    if (!this.#files.size) return;
    const earlier = (await caches.keys()).filter((name) => name.startsWith(storageName('-pinned', '')));
    const cache = await caches.open(this.#name);
    await inLanes(6, [...this.#files.values()], async (file) => {
      for (const cacheName of file.mark ? new Set([this.#name, ...earlier]) : []) {
        const [copy, stamp] = await readEntry(cacheName, file.url);
        if (copy && stamp?.variant === file.mark)
          return cacheName === this.#name || putAt(cache, file.url, stamp, copy);
      }
      return download(cache, file);
    });
  }

  /** Fetches a file again that has gone missing. It may be of a later deploy, so no install will copy it. */
  async repair(url: string): Promise<void> {
    const file = this.#files.get(url);
    if (file && !(await isRemoved())) await download(await caches.open(this.#name), { ...file, mark: '' });
  }

  /** Notes which deploy each open page belongs to, and deletes those of no page. accepted is a page's id. */
  async activate(accepted: string | undefined): Promise<void> {
    const previous = (await outdatedCaches(this.#name)).reverse();
    let [inherited, predecessor]: [Elders, string?] = [{}];
    // Only a worker that was activated has left a list.
    for (const cacheName of previous) {
      const list = await caches.match(this.#eldersURL, { cacheName });
      if (!list) continue;
      [inherited, predecessor] = [await list.json(), cacheName];
      await (await caches.open(cacheName)).delete(this.#eldersURL);
      break;
    }
    if (!predecessor) inherited = await this.#readElders();
    const pages = (await worker.clients.matchAll({ type: 'all' })).filter(({ id }) => id !== accepted);
    const pairs = pages.map(({ id }) => [id, inherited[id] ?? predecessor]);
    await this.#keepElders(Object.fromEntries(pairs.filter(([, name]) => name && name !== this.#name)));
  }

  /** Deletes the earlier deploys whose pages have all closed. */
  async prune(): Promise<void> {
    const elders = Object.entries(await this.#readElders());
    if (!elders.length) return;
    const open = (await worker.clients.matchAll({ type: 'all' })).map(({ id }) => id);
    const left = elders.filter(([id]) => open.includes(id));
    if (left.length < elders.length) await this.#keepElders(Object.fromEntries(left));
  }

  async stats(): Promise<{ entries: number; bytes: number }> {
    const keys = (await caches.has(this.#name)) ? await (await caches.open(this.#name)).keys() : [];
    const sizes = keys.flatMap((key) => readStamp(key)?.size ?? []);
    return { entries: sizes.length, bytes: sizes.reduce((sum, size) => sum + size, 0) };
  }

  #readElders(): Promise<Elders> {
    this.#elders ??= this.match(this.#eldersURL)
      .then(async (list) => ({ ...(await list?.json()) }))
      .catch(() => ({}))
      .then((elders) => {
        this.mayHaveElders = Object.keys(elders).length > 0;
        return elders;
      });
    return this.#elders;
  }

  async #keepElders(elders: Elders): Promise<void> {
    const needed = Object.values(elders);
    this.#elders = Promise.resolve(elders);
    this.mayHaveElders = needed.length > 0;
    if (this.#files.size)
      await (await caches.open(this.#name)).put(this.#eldersURL, new Response(JSON.stringify(elders)));
    for (const name of await outdatedCaches(this.#name)) if (!needed.includes(name)) await caches.delete(name);
  }
}

async function download(cache: Cache, { url, integrity, mark }: Pinned): Promise<void> {
  try {
    // The browser's own cache may still hold the last deploy's file.
    const response = await fetch(url, { cache: 'reload', integrity });
    if (!response.ok) throw new Error(`status ${response.status}`);
    const body = await response.blob();
    const stamp = { time: Date.now(), size: body.size, variant: mark, vary: '' };
    // As a copy it is no longer redirected, and so can answer a navigation.
    const copy = withBody(response, body, stamp);
    copy.headers.delete('vary');
    await putAt(cache, url, stamp, copy);
  } catch (error) {
    throw new Error(`hitpoint: cannot precache ${url}: ${messageOf(error)}`);
  }
}
