// A gallery that uses Hitpoint, beside a view of its cache.
import { type Entry, type Hitpoint, register } from '../page/hitpoint.ts';

/** The pictures' paths by album, from build/example.go. */
declare const ALBUMS: Record<string, string[]>;

const paths = Object.values(ALBUMS).flat();
const tiles = new Map<string, HTMLButtonElement>();
const byId = <T extends HTMLElement = HTMLButtonElement>(id: string) => document.getElementById(id) as T;
const kB = (bytes: number) => `${Math.round(bytes / 1000)} kB`;
const pathOf = ({ url }: Entry) => url.slice(new URL('./', location.href).href.length);

function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...children: (Node | string)[]) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function styled(className: string, style: string): HTMLElement {
  const span = Object.assign(element('span'), { className });
  span.style.cssText = style;
  return span;
}

function report(error: unknown): void {
  Object.assign(byId('problem'), {
    hidden: false,
    textContent: error instanceof Error ? error.message : String(error),
  });
}

function onClick(button: HTMLButtonElement, action: () => Promise<unknown>): void {
  button.disabled = false;
  button.addEventListener('click', () => {
    byId('problem').hidden = true;
    action().catch(report);
  });
}

function showThumbnail(path: string, picture: Blob): string {
  const image = tiles.get(path)?.querySelector('img') as HTMLImageElement;
  image.src ||= URL.createObjectURL(picture);
  return image.src;
}

/** It uses fetch because a browser answers a repeated <img> from memory, without asking the worker. */
async function open(cache: Hitpoint, path: string): Promise<void> {
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok) throw new Error(`${path} is not in the cache, and the network did not supply it.`);
  const picture = await response.blob();
  Object.assign(byId('picture'), { src: showThumbnail(path, picture), alt: `A generated landscape, ${path}` });
  const outcome = response.headers.has('hitpoint-entry') ? 'Hit' : 'Miss';
  byId('caption').replaceChildren(element('strong', outcome), ` · ${path} · ${kB(picture.size)}`);
  for (const [other, tile] of tiles) tile.setAttribute('aria-current', String(other === path));
  await showCache(cache);
}

async function showCache(cache: Hitpoint): Promise<Entry[]> {
  await cache.settled();
  const stats = await cache.stats();
  if (stats.error) throw new Error(`The cache is not working: ${stats.error}`);
  const [entries, hosts] = await Promise.all([cache.entries(), cache.hosts()]);
  const albums = (sections: string[]) => sections.map((section) => section.split('/').at(-2)).join(', ') || 'none';
  for (const [id, text] of Object.entries({
    policy: stats.policy,
    used: `${kB(stats.bytes)} in ${stats.entries} ${stats.entries === 1 ? 'entry' : 'entries'}`,
    budget: `budget ${kB(stats.budget)}`,
    ratio: stats.hitRatio === null ? '–' : `${Math.round(100 * stats.hitRatio)}%`,
    hits: stats.hits,
    misses: stats.misses,
    evictions: stats.evictions,
    runs: stats.evictionRuns,
    hosts: `Albums seen today: ${albums(hosts.today)}. Yesterday (+1 HP): ${albums(hosts.yesterday)}.`,
  })) {
    byId(id).textContent = String(text);
  }
  for (const id of ['simulate', 'download']) byId(id).disabled = stats.hitRatio === null;

  entries.sort((a, b) => (b.hp ?? 0) - (a.hp ?? 0));
  const share = ({ size }: Entry) => (100 * (size + stats.overhead)) / stats.budget;
  byId('bar').replaceChildren(...entries.map((entry) => styled('', `width: ${share(entry)}%; --hp: ${entry.hp}`)));
  const row = (entry: Entry) => {
    const cells = [pathOf(entry), kB(entry.size), String(entry.uses)].map((text) => element('td', text));
    return element('tr', ...cells, element('td', styled('pips', `--hp: ${entry.hp}`), String(entry.hp)));
  };
  byId('entries').replaceChildren(...entries.map(row));
  for (const [path, tile] of tiles) {
    const hp = entries.find((entry) => pathOf(entry) === path)?.hp;
    if (hp === undefined) delete tile.dataset.hp;
    else tile.dataset.hp = String(hp);
    tile.ariaLabel = `${path}, ${hp === undefined ? 'not cached' : `cached with ${hp} HP`}`;
  }
  return entries;
}

/** Opens pictures as a person might: a few favourites often, and the rest now and then. */
async function play(cache: Hitpoint): Promise<void> {
  const button = byId('play');
  const playing = () => button.textContent === 'Pause';
  button.textContent = playing() ? 'Browse for me' : 'Pause';
  // The lock keeps a quick pause and resume from leaving two loops running.
  await navigator.locks.request(`example ${performance.timeOrigin}`, async () => {
    while (playing()) {
      const rank = Math.floor(paths.length * Math.random() ** 2.5);
      const pause = new Promise((resolve) => setTimeout(resolve, 450));
      await Promise.all([open(cache, paths[(rank * 13) % paths.length] as string), pause]).catch((error) => {
        button.textContent = 'Browse for me';
        throw error;
      });
    }
  });
}

async function recording(cache: Hitpoint): Promise<File> {
  return new File([await cache.exportTrace()], 'example-recording.jsonl');
}

/** The simulator says when it is ready, and again if it is reloaded. */
async function simulate(cache: Hitpoint): Promise<void> {
  const simulator = window.open('../#recording');
  if (!simulator)
    throw new Error('The browser blocked the new tab. Download the recording and drop it on the simulator.');
  const file = recording(cache);
  addEventListener('message', async ({ source, origin, data }) => {
    if (source !== simulator || origin !== location.origin || data?.hitpoint !== 'ready') return;
    simulator.postMessage({ hitpoint: 'recording', file: await file }, location.origin);
  });
  await file;
}

async function download(cache: Hitpoint): Promise<void> {
  const file = await recording(cache);
  Object.assign(element('a'), { href: URL.createObjectURL(file), download: file.name }).click();
}

async function start(): Promise<void> {
  for (const [album, pictures] of Object.entries(ALBUMS)) {
    const buttons = pictures.map((path, i) => {
      const tile = element('button', String(i + 1), Object.assign(element('img'), { alt: '' }));
      tiles.set(path, Object.assign(tile, { type: 'button', disabled: true }));
      return tile;
    });
    byId('albums').append(element('section', element('h3', album), ...buttons));
  }
  const cache = await register('sw.js');
  for (const [path, tile] of tiles) onClick(tile, () => open(cache, path));
  onClick(byId('play'), () => play(cache));
  onClick(byId('simulate'), () => simulate(cache));
  onClick(byId('download'), () => download(cache));
  onClick(byId('clear'), () => cache.clear().then(() => showCache(cache)));

  // What an earlier visit left is read straight from Cache Storage, so that showing it counts as no hit.
  const entries = await showCache(cache);
  for (const entry of entries.filter((candidate) => tiles.has(pathOf(candidate)))) {
    const response = await caches.match(entry.url, { ignoreVary: true });
    if (response) showThumbnail(pathOf(entry), await response.blob());
  }
  await open(cache, (entries.map(pathOf).findLast((path) => tiles.has(path)) ?? paths[0]) as string);
}

start().catch(report);
