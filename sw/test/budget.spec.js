// The budget, the quota, and storage that fails. Numbers in titles are those of the table in docs/worker.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dist } from '../../testkit/paths.js';
import { expect, files, numbered, test } from './kit.js';

const small = (count, prefix = 'f') => numbered(count, (i) => `file/10000/${prefix}${i}`);
const lru = (budget) => `{ budget: ${budget}, overhead: 0, policy: 'lru', routes: [${files()}] }`;

test('with no options it is a cache that follows HTTP', async ({ app, site }) => {
  await app.start();
  await app.getEach(['file/100/a?cc=max-age=60', 'file/100/a?cc=max-age=60']);
  expect(await app.ask('stats')).toMatchObject({
    ...{ policy: 'hp:evict=10', budget: 50 * 2 ** 20, overhead: 512, core: 'ready', error: null },
    ...{ entries: 1, bytes: 612, hits: 1, misses: 1, hitRatio: 0.5, byteHitRatio: 0.5 },
  });
  expect(site.count('file/100/a')).toBe(1);
});

test('1: 200 files at once on a full cache arrive whole, and the budget holds', async ({ app }) => {
  await app.start(`{ budget: '12MB', routes: [${files()}] }`);
  await app.getEach(['file/5000000/x', 'file/5000000/y?gzip', 'file/1900000/z']);
  await app.getAll(numbered(200, (i) => `file/${i % 25 ? 10_000 : 5_000_000}/n${i}${i % 3 ? '' : '?gzip'}`));
  await app.ask('settled');
  const stats = await app.expectAgreement();
  expect(stats).toMatchObject({ misses: 203, repairs: 0 });
  expect(stats.entries).toBeGreaterThan(0);
});

test('concurrent misses for one URL store it once, and it is served before it is written', async ({ app, site }) => {
  await app.start(lru(100_000));
  await app.getAll(numbered(20, () => 'file/10000/a'));
  const fetched = site.count('file/10000/a');
  await app.getAll(['file/10000/a']);
  expect(site.count('file/10000/a')).toBe(fetched);
  expect(await app.settledStats()).toMatchObject({ entries: 1, bytes: 10_000, misses: 1, hits: 20, repairs: 0 });
  await app.expectAgreement();
});

test('2: opaque images load, and are stored only at a stated charge', async ({ app, page, other }) => {
  const image = '<svg xmlns="http://www.w3.org/2000/svg" width="3" height="3"/>';
  other.on('dot.svg', ({ send }) => send(image, { 'content-type': 'image/svg+xml' }));
  const load = (urls) =>
    page.evaluate((urls) => Promise.all(urls.map((src) => Object.assign(new Image(), { src }).decode())), urls);
  await app.start(`{ budget: '20MB', overhead: 0, routes: [
    { match: /charged/, strategy: 'cache-first', opaqueSize: '7MB' }, { match: /svg/, strategy: 'cache-first' }] }`);
  await app.ask('settled');
  const usage = async () => (await page.evaluate(() => navigator.storage.estimate())).usage;
  const before = await usage();
  await load(numbered(150, (i) => `${other.url}dot.svg?${i}`));
  expect(await app.settledStats()).toMatchObject({ entries: 0, notStored: { opaque: 150 } });
  expect((await usage()) - before).toBeLessThan(1e6);

  await load(numbered(5, (i) => `${other.url}dot.svg?charged${i}`));
  expect(await app.settledStats()).toMatchObject({ entries: 2, bytes: 14e6 });
  const [{ url }] = await app.shelved();
  // An opaque entry would be a network error to a request that reads it.
  expect((await app.get(url)).text).toBe(image);
});

test('3: under a low quota the policy evicts, and the working budget shrinks', async ({ app, page, site }) => {
  await app.start(lru(50e6));
  await app.ask('settled');
  const { usage } = await page.evaluate(() => navigator.storage.estimate());
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize: usage + 2e6 });
  await app.getEach(numbered(40, (i) => `file/100000/f${i}`));
  const stats = await app.expectAgreement();
  expect(stats.workingBudget).toBeLessThan(2e6);
  expect(stats.entries).toBeGreaterThanOrEqual(12);
  expect(await app.shelvedPaths()).toContain('file/100000/f39');

  await app.stop();
  expect((await app.ask('stats')).workingBudget).toBe(stats.workingBudget);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: site.origin });
  await app.getEach([`file/100000/later#t=${Date.now() + 2 * 86_400_000}`]);
  expect((await app.ask('stats')).workingBudget).toBe(50e6);
});

test('3: one file that is larger than the quota does not wipe the cache', async ({ app, page, site }) => {
  await app.start(lru(50e6));
  await app.getEach(small(10));
  const { usage } = await page.evaluate(() => navigator.storage.estimate());
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize: usage + 5e5 });
  await app.getEach(['file/3000000/big']);
  expect(await app.expectAgreement()).toMatchObject({ entries: 10, notStored: { quota: 1 } });
});

const inDatabase = (action) => async (name) => {
  const db = await new Promise((resolve) => {
    indexedDB.open(name).onsuccess = ({ target }) => resolve(target.result);
  });
  const store = db.transaction('state', 'readwrite').objectStore('state');
  store.openCursor().onsuccess = ({ target: { result: cursor } }) => {
    if (cursor) action(cursor);
    cursor?.continue();
  };
  await new Promise((resolve) => store.transaction.addEventListener('complete', resolve));
  db.close();
};
const garble = (action) => `(${inDatabase})(${action})`;

const damage = {
  'the cache is deleted': ['(name) => caches.delete(name)', 0],
  'an entry is deleted': [`async (name) => (await caches.open(name)).delete('file/10000/f0')`, 4],
  'an entry is overwritten': [`async (name) => (await caches.open(name)).put('file/10000/f0', new Response('x'))`, 4],
  'the database is deleted': ['(name) => new Promise((done) => (indexedDB.deleteDatabase(name).onsuccess = done))', 5],
  'every record is garbled': [garble(`(cursor) => cursor.update('junk')`), 5],
  'the snapshot is garbled': [garble('(c) => c.value instanceof Uint8Array && c.update(c.value.fill(7, 30))'), 5],
  'the journal is garbled': [garble(`(c) => typeof c.value === 'string' && c.update('junk')`), 5],
  'the format is a later one': [garble(`(c) => c.key === 'head' && c.update({ ...c.value, format: 99 })`), 5],
};

for (const [what, [action, survivors]] of Object.entries(damage)) {
  test(`9: it carries on when ${what}`, async ({ app, page, site }) => {
    await app.start(lru(60_000));
    for (const restart of [false, true]) {
      await app.ask('clear');
      await app.getEach(small(5));
      await page.evaluate(`(${action})(${JSON.stringify(`hitpoint ${site.url}`)})`);
      if (restart) await app.stop();
      site.seen.length = 0;
      await app.getAll(small(5));
      expect(site.seen.filter(({ path }) => path.startsWith('file'))).toHaveLength(5 - survivors);
      await expect(async () => expect((await app.expectAgreement()).entries).toBe(5)).toPass();
      await app.getEach(small(3, 'new'));
      expect(await app.expectAgreement()).toMatchObject({ entries: 6, core: 'ready', error: null });
    }
  });
}

test('the budget holds across restarts with no IndexedDB at all', async ({ app }) => {
  await app.start(lru(50_000), `indexedDB.open = () => { throw new Error('disk on fire'); };`);
  await app.getEach(small(4));
  await app.stop();
  await app.getEach(small(4, 'new'));
  expect(await app.expectAgreement()).toMatchObject({ entries: 5, core: 'ready', error: 'IndexedDB: disk on fire' });
  await app.ask('clear');
  expect(await app.shelved()).toEqual([]);
});

test('requests work with no Cache Storage at all', async ({ app }) => {
  const broken = `for (const name of ['open', 'match', 'has', 'keys']) caches[name] = async () => { throw new Error('gone'); };`;
  await app.start(lru(50_000), broken);
  await app.getEach([...small(2), ...small(2)]);
  expect(await app.ask('stats')).toMatchObject({ entries: 0, error: 'Cache Storage: gone' });
});

/** Freezes the worker before or after the nth call that changes storage, and says so. */
const freezer = `
  let left = Infinity;
  self.freezeAt = (n) => { left = n; };
  const step = () => (left-- > 0 ? undefined : new Promise(() => new BroadcastChannel('frozen').postMessage(1)));
  for (const [owner, name] of [[Cache.prototype, 'put'], [Cache.prototype, 'delete'], [CacheStorage.prototype, 'open']]) {
    const real = owner[name];
    owner[name] = async function (...args) {
      await step();
      const result = await real.apply(this, args);
      await step();
      return result;
    };
  }`;

test('10: a stop between any two steps of a write or an eviction leaves nothing wrong', async ({ app, page }) => {
  // More than a thousand entries, so that a new worker does not simply compare them all.
  await app.start(lru(51_001).replace('lru', 'size'), freezer);
  await app.getAll(numbered(1001, (i) => `file/1/${i}`));
  let step = 0;
  for (let frozen = true; frozen; step++) {
    await app.getEach(small(5, `round${step}-`));
    await app.inWorker(`freezeAt(${step})`);
    frozen = await page.evaluate(async () => {
      const channel = new BroadcastChannel('frozen');
      const froze = new Promise((resolve) => channel.addEventListener('message', () => resolve(true)));
      await get('file/30000/big');
      const finished = async () => {
        while (!(await cache.entries()).some(({ size }) => size === 30000));
        return false;
      };
      return Promise.race([froze, finished()]);
    });
    await app.stop();
    expect((await app.expectAgreement()).entries).toBeGreaterThan(1000);
    await app.getAll((await app.ask('entries')).filter(({ size }) => size > 1).map(({ url }) => url));
  }
  // An open, three deletes and a put, each with a before and an after.
  expect(step).toBeGreaterThan(10);
});

test('10: a stop just after a POST has dropped an entry leaves no phantom', async ({ app }) => {
  await app.start(lru(50_000), freezer);
  await app.getEach(small(2));
  // The entry goes in four steps, and the worker freezes before the index hears of it.
  await app.inWorker('freezeAt(4)');
  await app.get(small(1)[0], { method: 'POST' });
  await app.stop();
  expect(await app.expectAgreement()).toMatchObject({ entries: 1, repairs: 1 });
});

const wasm = () => readFileSync(join(dist, 'lib/hitpoint.wasm'));
const trap = `
  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = async (...args) => {
    const { exports } = await instantiate(...args);
    return { exports: { ...exports, apply() { throw new WebAssembly.RuntimeError('unreachable'); } } };
  };`;

for (const [what, handler, before, why] of [
  ['is missing', ({ send }) => send('', {}, 404), '', /hitpoint\.wasm: status 404/],
  ['is corrupt', ({ send }) => send(wasm().fill(0, 5000, 5010)), '', /hitpoint\.wasm: it is damaged/],
  ['traps', undefined, trap, /the core trapped: unreachable/],
]) {
  test(`16: if the core ${what}, requests work, nothing is stored, and stats() says why`, async ({ app, site }) => {
    site.on('hitpoint.wasm', handler);
    await app.start(lru(50_000), before);
    await app.getEach([...small(3), ...small(3)]);
    expect(await app.ask('stats')).toMatchObject({ core: 'failed', error: expect.stringMatching(why), entries: 0 });
    expect(await app.shelved()).toEqual([]);
  });
}

test('16: a core that comes back is used again, whatever its MIME type and storage.estimate()', async ({
  app,
  site,
}) => {
  site.on('hitpoint.wasm', ({ send }) => send('', {}, 503));
  await app.start(lru(50_000), `navigator.storage.estimate = () => { throw new Error('no'); };`);
  await app.getEach(small(1));
  site.on('hitpoint.wasm', ({ send }) => send(wasm(), { 'content-type': 'text/plain' }));
  await app.getEach([`file/10000/later#t=${Date.now() + 60_000}`]);
  expect(await app.expectAgreement()).toMatchObject({ core: 'ready', error: null, entries: 1 });
});

test('16: without the core, an entry that the network has outdated is not served for ever', async ({ app, site }) => {
  const options = `{ routes: [{ match: 'news', strategy: 'stale-while-revalidate', fetchOptions: { cache: 'no-store' } }] }`;
  site.on('news', 'old');
  await app.start(options);
  await app.get('news');
  await app.ask('settled');
  await app.update(options, trap);
  site.on('news', 'new');
  expect((await app.get('news')).text).toBe('old');
  await app.ask('settled');
  expect((await app.get('news')).text).toBe('new');
});

test('no response waits for the core', async ({ app, site }) => {
  const held = [];
  site.on('hitpoint.wasm', ({ send }) => held.push(send));
  await app.start(lru(50_000));
  await app.getAll(small(3));
  await app.getAll(small(3));
  expect((await app.ask('stats')).core).toBe('loading');
  for (const send of held) send(wasm());
  expect(await app.settledStats()).toMatchObject({ core: 'ready', entries: 3, hits: 3, misses: 3 });
});

test('what is saved stays bounded however long the site is used', async ({ app, page, site }) => {
  await app.start(`{ budget: 5000, overhead: 0, record: 200, routes: [${files()}] }`);
  const savedBytes = () =>
    page.evaluate(async (name) => {
      const result = (request) =>
        new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
      const db = await result(indexedDB.open(name));
      const values = await result(db.transaction('state').objectStore('state').getAll());
      db.close();
      return values.reduce(
        (sum, value) => sum + (typeof value === 'string' ? value.length : (value.byteLength ?? 0)),
        0,
      );
    }, `hitpoint ${site.url}`);
  for (let round = 0; round < 30; round++) {
    await app.getAll(numbered(50, (i) => `file/500/${'long-name-'.repeat(8)}${round}-${i}`));
    await app.ask('settled');
  }
  // The 1,500 URLs alone are 190 kB.
  expect(await savedBytes()).toBeLessThan(120_000);
  const requests = (await app.recording()).split('\n').filter((line) => line.includes('"outcome"'));
  expect(requests.length).toBeGreaterThanOrEqual(100);
  expect(requests.length).toBeLessThanOrEqual(300);
});
