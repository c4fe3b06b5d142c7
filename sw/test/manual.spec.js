// The code and the formats that docs/worker.md and docs/storage.md give.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { snippet } from '../../npm/kit.js';
import { hitpoint } from '../../testkit/command.js';
import { App, expect, files, pageHTML, simulate, storageNames, test } from './kit.js';

test('the first example serves, goes offline and updates, and the last removes it', async ({ app, page, site }) => {
  const script = snippet('docs/worker.md', 'hitpoint.serve({');
  const home = (title) => `${pageHTML(title)}<script type="module">${snippet('docs/worker.md', 'in the page')}
    window.cache = cache;</script>`;
  for (const path of ['', 'index.html']) site.on(path, home('First'));
  site.on('offline.html', pageHTML('Offline'));
  site.on('img/a', 'picture');
  site.on('sw.js', script);
  await page.goto(site.url);
  await page.waitForFunction(() => window.cache);
  await app.get('img/a');
  expect(await app.settledStats()).toMatchObject({ entries: 1, pinned: { entries: 3 } });

  site.down = true;
  await page.goto(`${site.url}elsewhere`);
  await expect(page).toHaveTitle('Offline');
  await page.goto(site.url);
  await page.waitForFunction(() => window.cache);
  expect((await app.get('img/a')).text).toBe('picture');

  site.down = false;
  site.on('index.html', home('Second'));
  site.on('sw.js', script.replace('3f2a', '3f2b'));
  page.once('dialog', (dialog) => dialog.accept());
  await page.evaluate(() => void cache.registration.update());
  await expect(page).toHaveTitle('Second');

  await page.waitForFunction(() => window.cache);
  site.on('sw.js', snippet('docs/worker.md', 'hitpoint.remove()'));
  await page.evaluate(() => void cache.registration.update());
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.getRegistration())).toBeUndefined();
  expect(await storageNames(page)).toEqual([]);
  expect((await app.get('img/a')).text).toBe('picture');
});

test("the manual's command reads the manual's recording", () => {
  const recording = snippet('docs/storage.md', '"hitpoint":1');
  expect(simulate(recording, { policy: 'lru', budget: 1000, overhead: 10 })).toMatchObject({ requests: 3, hits: 1 });
  const [, ...words] = snippet('docs/worker.md', 'hitpoint sim').trim().split(' ');
  const file = test.info().outputPath('recording.jsonl');
  expect(hitpoint(...words.map((word) => (word === 'recording.jsonl' ? file : word)))).toContain('33.3');
});

// A worker saved the sample after ten requests over two days. It must open for ever, so it is never made again.
// Its URLs are under a host that the browser maps to the test's server, as they cannot hold a changing port.
const scope = 'http://sample.localhost/app/';
const samplePath = join(import.meta.dirname, 'testdata/state-1.json');

test('the saved sample of format 1 opens with its entries, HP, hosts and recording', async ({
  playwright,
  launchOptions,
  site,
}) => {
  const args = [`--host-resolver-rules=MAP sample.localhost ${new URL(site.origin).host}`];
  const browser = await playwright.chromium.launch({ ...launchOptions, args });
  const app = new App(await browser.newPage(), site);
  const settings = { policy: 'hp:evict=30', budget: 1000, overhead: 100 };
  site.deploy(
    `{ ...${JSON.stringify(settings)}, record: 8, routes: [${files()}] }`,
    `Date.now = () => ${20_001 * 86_400_000};`,
  );

  await app.page.goto(scope);
  await app.page.evaluate(restore, [`hitpoint ${scope}`, JSON.parse(readFileSync(samplePath, 'utf8'))]);
  await app.open(scope);
  expect(await app.expectAgreement()).toMatchObject({ entries: 5, hits: 3, misses: 7, evictions: 2, repairs: 0 });
  expect((await app.ask('entries')).map(({ url, hp }) => [url.split('/').pop(), hp])).toEqual([
    ['a3', 0],
    ['a4', 0],
    ['a1', 2],
    ['b1', 2],
    ['b0', 3],
  ]);
  expect((await app.ask('hosts')).yesterday).toEqual(['sample.localhost']);
  const recording = await app.recording();
  expect(simulate(recording, settings).hits).toBe(recording.match(/"hit"/g).length);
  site.down = true;
  await app.getAll((await app.shelved()).map(({ url }) => url));
  await browser.close();
});

/** Puts a sample into Cache Storage and IndexedDB. It runs in the page. */
async function restore([name, { entries, state }]) {
  const bytes = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const cache = await caches.open(name);
  for (const { url, request, response, body } of entries) {
    await cache.put(new Request(url, { headers: request }), new Response(bytes(body), { headers: response }));
  }
  const opening = indexedDB.open(name);
  opening.onupgradeneeded = () => {
    const store = opening.result.createObjectStore('state');
    for (const [key, value] of state) store.put(key[0] === 'snapshot' ? bytes(value) : value, key);
  };
  await new Promise((resolve) => opening.addEventListener('success', resolve));
  opening.result.close();
}
