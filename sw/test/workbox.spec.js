// The plugin, with the real Workbox packages.
import { snippet } from '../../npm/kit.js';
import { bundle } from './bundle.js';
import { expect, numbered, simulate, test } from './kit.js';

const small = (count) => numbered(count, (i) => `file/10000/f${i}`);
const claim = `addEventListener('install', () => skipWaiting()); addEventListener('activate', () => clients.claim());`;

const script = (strategy, plugin) => `
  import { HitpointPlugin } from 'hitpoint-cache/workbox';
  import { ExpirationPlugin } from 'workbox-expiration';
  import { registerRoute } from 'workbox-routing';
  import * as strategies from 'workbox-strategies';
  self.limit = ${plugin};
  registerRoute(/.*file/, new strategies.${strategy}({ cacheName: 'files', plugins: [limit], fetchOptions: { cache: 'no-store' } }));`;

async function deploy(app, source) {
  app.site.deployScript(await bundle(source + claim));
  await app.page.goto(app.site.url);
  await app.page.evaluate(async () => {
    const changed = new Promise((resolve) => navigator.serviceWorker.addEventListener('controllerchange', resolve));
    await (await navigator.serviceWorker.register('sw.js')).update();
    await changed;
  });
}

const ask = (app, method, cacheName = 'files') =>
  app.inWorker(`limit.settled('${cacheName}').then(() => limit.${method}('${cacheName}'))`);

async function getEach(app, urls, init) {
  for (const url of urls) {
    await app.get(url, init);
    await ask(app, 'settled');
  }
}

const names = async (app) => (await app.shelved('files')).map(({ url }) => url.split('/').pop()).sort();

for (const strategy of ['CacheFirst', 'StaleWhileRevalidate', 'NetworkFirst']) {
  test(`${strategy} keeps what the policy keeps, across a restart`, async ({ app }) => {
    const settings = { budget: 30_000, overhead: 0, policy: 'lru' };
    await deploy(app, script(strategy, `new HitpointPlugin(${JSON.stringify({ ...settings, record: true })})`));
    await getEach(app, [...small(3), 'file/10000/f0']);
    await app.stop();
    await getEach(app, ['file/10000/f3?gzip', 'file/40000/large', 'file/missing']);
    expect(await names(app)).toEqual(['f0', 'f2', 'f3?gzip']);
    expect(await ask(app, 'stats')).toMatchObject({ bytes: 30_000, hits: 1, misses: 5, evictions: 1, repairs: 0 });
    const recording = await app.inWorker(`limit.exportTrace('files').then((blob) => blob.text())`);
    expect(simulate(recording, settings)).toMatchObject({ hits: 1, evictions: 1 });
  });
}

test("it takes over ExpirationPlugin's entries, as far as they fit", async ({ app, site }) => {
  await deploy(app, script('CacheFirst', 'new ExpirationPlugin({ maxEntries: 50 })'));
  await app.getAll(small(8));
  await expect.poll(() => names(app)).toHaveLength(8);
  await deploy(app, script('CacheFirst', 'new HitpointPlugin({ budget: 50_000, overhead: 0, maxAge: 600 })'));
  expect(await ask(app, 'stats')).toMatchObject({ entries: 5, bytes: 50_000 });
  site.down = true;
  const kept = (await names(app)).map((name) => `file/10000/${name}`);
  expect(kept).toHaveLength(5);
  await app.getAll(kept);
  await ask(app, 'clear');
  expect(await names(app)).toEqual([]);
});

test('maxAge and opaqueSize work across origins', async ({ app, other }) => {
  await deploy(app, script('CacheFirst', `new HitpointPlugin({ maxAge: 10, opaqueSize: '1MB', overhead: 0 })`));
  for (const mode of ['cors', 'no-cors']) {
    const path = `file/100/${mode}`;
    for (const [seconds, fetches] of [
      [0, 1],
      [9, 1],
      [11, 2],
    ]) {
      await app.inWorker(`Date.now = () => ${1e12 + seconds * 1000}; 0`);
      await getEach(app, [other.url + path], { mode });
      expect(other.count(path)).toBe(fetches);
    }
  }
  expect((await ask(app, 'stats')).bytes).toBe(1_000_100);
});

test('without the core the cache does not grow', async ({ app, site }) => {
  site.on('hitpoint.wasm', ({ send }) => send('', {}, 404));
  const source = script('CacheFirst', 'new hitpoint.HitpointPlugin()');
  await deploy(app, `importScripts('hitpoint-workbox.js');${source}`);
  await getEach(app, small(2));
  expect([await names(app), (await ask(app, 'stats')).core]).toEqual([[], 'failed']);
});

test("the manual's worker runs, and shrinks when the quota is met", async ({ app, page, site }) => {
  site.on('img/a', ({ send }) => send(Buffer.alloc(100_000)));
  await deploy(app, `${snippet('docs/workbox.md', 'registerRoute')}self.limit = limit;`);
  await app.get('img/a');
  expect(await ask(app, 'stats', 'images')).toMatchObject({ budget: 20e6, entries: 1 });
  const { usage } = await page.evaluate(() => navigator.storage.estimate());
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize: usage + 1.5e6 });
  for (let i = 0; i < 20; i++) {
    expect((await app.get(`img/a?${i}`)).size).toBe(100_000);
    await ask(app, 'settled', 'images');
  }
  const stats = await ask(app, 'stats', 'images');
  expect(stats.workingBudget).toBeLessThan(1.6e6);
  expect(stats.entries).toBeGreaterThan(8);
});
