// Measures the worker beside a bare cache and Workbox, and prints a line of JSON for each measure.
// It needs dist/ (go run ./build site) and a quiet machine. --quick is a small run that only shows that it works.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { dist } from '../../testkit/paths.js';
import { bundle } from '../test/bundle.js';
import { startSite } from '../test/site.js';

const quick = process.argv.includes('--quick');
const [rounds, few, many] = quick ? [2, 20, 200] : [21, 100, 10_000];
const [size, overhead] = [2000, 512];
const urls = (count, from = 0) => Array.from({ length: count }, (_, i) => `file/${size}/${from + i}`);

/** Each worker's script, for a cache that holds a number of entries. */
const scripts = {
  floor: () => `addEventListener('fetch', (event) => event.respondWith(
    caches.match(event.request).then((response) => response ?? fetch(event.request))));`,
  workbox: (entries) =>
    bundle(`
      import { ExpirationPlugin } from 'workbox-expiration';
      import { registerRoute } from 'workbox-routing';
      import { CacheFirst } from 'workbox-strategies';
      registerRoute(/file/, new CacheFirst({ cacheName: 'files', plugins: [new ExpirationPlugin({ maxEntries: ${entries} })] }));`),
  hitpoint: (entries, policy = 'hp:evict=10') => `importScripts('hitpoint-sw.js');
    hitpoint.serve({ budget: ${entries * (size + overhead)}, policy: '${policy}', routes: [
      { match: /file/, strategy: 'cache-first' }, { match: '', strategy: 'network-only' }] });`,
};

/** A worker on an origin of its own, with a full cache. */
class Contender {
  static async start(browser, name, entries, policy) {
    const contender = Object.assign(new Contender(), { name, site: await startSite(), page: await browser.newPage() });
    const { page, site } = contender;
    site.on('sw.js', await scripts[name](entries, policy));
    await page.goto(site.url);
    await page.evaluate(async () => {
      await navigator.serviceWorker.register('sw.js');
      await navigator.serviceWorker.ready;
    });
    await page.reload();
    await page.evaluate(async (isHitpoint) => {
      if (isHitpoint) window.cache = await register('sw.js');
      window.timed = async (url) => {
        const start = performance.now();
        await (await fetch(url)).arrayBuffer();
        return performance.now() - start;
      };
    }, name === 'hitpoint');
    for (let from = 0; from < entries; from += 500) {
      const some = urls(Math.min(500, entries - from), from);
      if (name === 'floor') await page.evaluate(async (some) => (await caches.open('files')).addAll(some), some);
      else await contender.atOnce(some);
    }
    await contender.rest();
    return contender;
  }

  /** Milliseconds for each request in turn. */
  inTurn(some) {
    return this.page.evaluate(async (some) => {
      const times = [];
      for (const url of some) times.push(await timed(url));
      return times;
    }, some);
  }

  /** Milliseconds for all the requests together. */
  atOnce(some) {
    return this.page.evaluate(async (some) => {
      const start = performance.now();
      await Promise.all(some.map(timed));
      return performance.now() - start;
    }, some);
  }

  /** Lets the worker finish its saving, so that this does not fall into another's turn. */
  async rest() {
    await this.page.evaluate(() => window.cache?.stats());
    await new Promise((resolve) => setTimeout(resolve, this.name === 'workbox' ? 600 : 150));
  }

  async firstHit(url) {
    const devtools = await this.page.context().newCDPSession(this.page);
    await devtools.send('ServiceWorker.enable');
    await devtools.send('ServiceWorker.stopAllWorkers');
    await devtools.detach();
    await new Promise((resolve) => setTimeout(resolve, 150));
    return this.inTurn([url]);
  }
}

function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** Runs a measure on each contender in turn, round after round, and returns the medians by name. */
async function interleave(contenders, measure, { misses = 0 } = {}) {
  const samples = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const turn of contenders.keys()) {
      const i = (turn + round) % contenders.length;
      const contender = contenders[i];
      await contender.page.bringToFront();
      contender.site.seen.length = 0;
      samples[i].push(await measure(contender, round));
      const fetched = contender.site.seen.filter(({ path }) => path.startsWith('file')).length;
      if (fetched !== misses) throw new Error(`${contender.name} had ${fetched} misses in the place of ${misses}`);
      await contender.rest();
    }
  }
  return Object.fromEntries(contenders.map(({ name }, i) => [name, percentile(samples[i].flat(), 0.5)]));
}

function report(measure, ours, peer, unit, limit) {
  const ratio = ours / peer;
  const [target, met] = limit === 'below' ? ['< 1', ratio < 1] : [`<= ${limit}`, ratio <= limit];
  const round = (value) => Number(value.toFixed(2));
  console.log(
    JSON.stringify({ measure, ours: round(ours), peer: round(peer), unit, ratio: round(ratio), target, met }),
  );
}

async function withContenders(names, entries, policy, action) {
  // A profile on disk, as users have: without one, Cache Storage is in memory.
  const profile = mkdtempSync(join(tmpdir(), 'hitpoint-bench-'));
  const browser = await chromium.launchPersistentContext(profile, { executablePath: process.env.CHROMIUM });
  const contenders = [];
  try {
    for (const name of names) contenders.push(await Contender.start(browser, name, entries, policy));
    await action(contenders);
  } finally {
    await browser.close();
    await Promise.all(contenders.map(({ site }) => site.close()));
    rmSync(profile, { recursive: true });
  }
}

async function reportFirstHit(contenders, entries) {
  const first = await interleave(contenders, (contender, round) => contender.firstHit(urls(1, round % few)[0]));
  report(`first hit after a stop, ${entries} entries, against the floor`, first.hitpoint, first.floor, 'ms', 1.25);
}

await withContenders(['floor', 'workbox', 'hitpoint'], 2 * few, undefined, async (contenders) => {
  // The clock ticks in tenths of a millisecond, so a sample is the mean of a round.
  const mean = (times) => times.reduce((sum, time) => sum + time) / times.length;
  const warm = await interleave(contenders, async (contender) => mean(await contender.inTurn(urls(few))));
  report('warm hit, against the floor', warm.hitpoint, warm.floor, 'ms', 1.15);
  report('warm hit, against Workbox', warm.hitpoint, warm.workbox, 'ms', 'below');
  const burst = await interleave(contenders, (contender) => contender.atOnce(urls(2 * few)));
  report(`${2 * few} hits at once, against the floor`, burst.hitpoint, burst.floor, 'ms', 1.15);
  report(`${2 * few} hits at once, against Workbox`, burst.hitpoint, burst.workbox, 'ms', 'below');

  const missAll = async (contender, round) => mean(await contender.inTurn(urls(few, many + round * few)));
  const missed = await interleave(contenders.slice(1), missAll, { misses: few });
  report('miss on a full cache, against Workbox', missed.hitpoint, missed.workbox, 'ms', 'below');
});

await withContenders(['floor', 'hitpoint'], few, undefined, (contenders) => reportFirstHit(contenders, few));

await withContenders(['floor', 'hitpoint'], many, 'hp:evict=50', async (contenders) => {
  await reportFirstHit(contenders, many);
  const [floor, ours] = contenders;
  const favourites = urls(few);
  await ours.inTurn([...favourites, ...favourites]);
  await ours.rest();
  await floor.page.bringToFront();
  const before = await floor.inTurn([...favourites, ...favourites]);
  await ours.page.bringToFront();
  const { times, evictions } = await ours.page.evaluate(
    async ([favourites, newcomer]) => {
      await timed(newcomer);
      let stats;
      cache.stats().then((result) => {
        stats = result;
      });
      const times = [];
      while (!stats) times.push(await timed(favourites[times.length % favourites.length]));
      return { times, evictions: stats.evictions };
    },
    [favourites, urls(1, many)[0]],
  );
  if (evictions !== many / 2) throw new Error(`the run evicted ${evictions} entries in the place of ${many / 2}`);
  await ours.rest();
  await floor.page.bringToFront();
  const calm = [...before, ...(await floor.inTurn([...favourites, ...favourites]))];
  const measure = `p95 of hits while ${evictions} entries are evicted, against the floor at rest`;
  report(measure, percentile(times, 0.95), percentile(calm, 0.95), 'ms', 3);
});

const gzipped = (bytes) => gzipSync(bytes, { level: 9 }).length / 1000;
const library = (name) => gzipped(readFileSync(join(dist, 'lib', name)));
report('script gzipped, against its limit', library('hitpoint-sw.js'), 20, 'kB', 1);
report('core gzipped, against its limit', library('hitpoint.wasm'), 700, 'kB', 1);
console.error(`For comparison, the Workbox worker is ${gzipped(await scripts.workbox(few))} kB gzipped in all.`);
