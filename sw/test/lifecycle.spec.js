// Installing, updating and removing the worker. Numbers in titles are those of the table in docs/worker.md.
import { writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { hitpoint } from '../../testkit/command.js';
import { App, expect, files, numbered, pageHTML, storageNames, test } from './kit.js';

const small = (count, prefix = 'f') => numbered(count, (i) => `file/10000/${prefix}${i}`);
const sized = (budget, policy = 'lru') =>
  `{ budget: ${budget}, overhead: 0, policy: '${policy}', routes: [${files()}] }`;

test('a wrong option fails at once, with a message that names it', async ({ page, site }) => {
  await page.goto(site.url);
  for (const [options, message] of [
    ['{ budgte: 5 }', 'unknown option "budgte"'],
    ['{ budget: -3 }', /budget must be a size .* not -3/],
    [`{ budget: '10%' }`, /budget must be a size .* not "10%"/],
    [`{ overhead: 0.5 }`, 'overhead must be a size'],
    [`{ policy: 'mru' }`, /policy "mru": unknown policy; the policies are .*lru/],
    [`{ policy: 'belady' }`, 'needs to know the future'],
    [`{ policy: 'hp:evict=101' }`, 'evict must be a number from 0 to 100, not "101"'],
    [`{ policy: 'lru:max=1' }`, 'unknown parameter "max"; lru takes none'],
    [`{ routes: [{ match: 7 }] }`, 'routes[0].match must be a string, a RegExp or a function, not 7'],
    [`{ routes: [{ match: '/', strategy: 'CacheFirst' }] }`, 'routes[0].strategy must be one of http, cache-first'],
    [`{ routes: [{ match: '/', maxAge: '1d' }] }`, 'routes[0].maxAge must be a number of seconds'],
    [`{ routes: [{ match: '/', fetchOptions: { cache: 'never' } }] }`, 'routes[0].fetchOptions is refused'],
    [`{ precache: [{ revision: 'a' }] }`, 'precache[0].url must be a URL'],
    [`{ record: 'yes' }`, 'record must be true, false or a number'],
    [`{ precache: ['missing.css'] }`, /cannot precache .*missing.css: status 404/],
  ]) {
    site.deploy(options);
    await expect(page.evaluate(() => register('sw.js'))).rejects.toThrow(message);
  }
  await expect(page.evaluate(() => register('below/sw.js'))).rejects.toThrow("outside the worker's scope");
});

test('the ES module build runs as a module worker, with the core at another URL', async ({ app, site }) => {
  site.deployScript(`import { serve } from './hitpoint-sw.mjs';
    serve({ budget: '4.35KB', wasm: '/assets/hitpoint.wasm?v=1', routes: [${files()}] });`);
  await app.open(site.url, { type: 'module' });
  await app.getEach(['file/100/a']);
  expect(await app.ask('stats')).toMatchObject({ budget: 4350, entries: 1, core: 'ready' });
  expect(site.seen.map(({ url }) => url)).toContain(`${site.origin}/assets/hitpoint.wasm?v=1`);
  await expect(app.ask('exportTrace')).rejects.toThrow('set the option record');
});

test('register() takes control after a hard reload', async ({ app, page }) => {
  await app.start();
  const devtools = await page.context().newCDPSession(page);
  await Promise.all([page.waitForEvent('load'), devtools.send('Page.reload', { ignoreCache: true })]);
  expect(await page.evaluate(() => navigator.serviceWorker.controller)).toBeNull();
  expect(await page.evaluate(async () => (await (await register('sw.js')).stats()).core)).toBe('ready');
});

test('HP and host lists can be seen, survive a restart, and go with clear()', async ({ app, site, other }) => {
  const [monday, tuesday] = [0, 1].map((day) => `#t=${(20_000 + day) * 86_400_000}`);
  await app.start(`{ record: true, precache: ['file/7/pinned'], routes: [${files()}] }`);
  await app.getEach([`file/10/a${monday}`, `file/20/b${tuesday}`, `${other.url}file/30/c`, 'file/20/b']);
  const [own, foreign] = [site, other].map(({ origin }) => new URL(origin).host);
  await app.stop();
  await app.get(`file/7/pinned${tuesday}`);
  expect(await app.ask('entries')).toMatchObject([
    { url: `${site.url}file/10/a`, size: 10, host: own, hp: 1 },
    { url: `${other.url}file/30/c`, size: 30, host: foreign, hp: 1 },
    { url: `${site.url}file/20/b`, size: 20, host: own, hp: 3, uses: 2 },
  ]);
  expect(await app.ask('hosts')).toMatchObject({ today: [own, foreign], yesterday: [own] });

  await app.ask('clear');
  await app.stop();
  expect(await app.expectAgreement()).toMatchObject({ entries: 0, hits: 0, pinned: { entries: 1, bytes: 7 } });
  expect(await app.ask('hosts')).toEqual({ today: [], yesterday: [], week: [], month: [] });
  expect((await app.recording()).trim().split('\n')).toHaveLength(1);
});

test('11: a deploy within max-age brings new files, and an open tab keeps its old ones', async ({
  app,
  context,
  site,
}) => {
  const deploy = (version) => {
    site.on('main.js', `main ${version}`);
    site.on(`chunk-${version}.js`, `chunk ${version}`);
    site.on(`chunk-${version - 1}.js`, undefined);
    return `{ precache: [{ url: 'main.js', revision: 'r${version}' }, { url: 'chunk-${version}.js', revision: null }, 'same.js'] }`;
  };
  const read = async (tab, ...urls) => Promise.all(urls.map(async (url) => (await tab.get(url)).text));
  site.on('same.js', 'same');
  await app.start(deploy(1));
  const second = await new App(await context.newPage(), site).open();
  await second.page.evaluate(() => {
    window.events = [];
    for (const type of ['waiting', 'updated']) cache.on(type, () => events.push(type));
  });

  await app.install(deploy(2));
  expect(await read(app, 'main.js', 'chunk-1.js')).toEqual(['main 1', 'chunk 1']);
  await app.ask('acceptUpdate');
  expect(await read(app, 'main.js', 'chunk-2.js', 'same.js')).toEqual(['main 2', 'chunk 2', 'same']);
  expect(site.count('same.js')).toBe(1);
  await expect.poll(() => second.page.evaluate(() => events)).toEqual(['waiting', 'updated']);

  await app.update(deploy(3));
  await app.stop();
  expect(await read(second, 'main.js', 'chunk-1.js')).toEqual(['main 1', 'chunk 1']);
  await second.page.close();
  await expect(async () => {
    await app.open();
    expect((await storageNames(app.page)).filter((name) => name.includes('pinned'))).toHaveLength(1);
  }).toPass();
  expect(await read(app, 'main.js')).toEqual(['main 3']);
});

test('skipWaiting takes over unasked, and a deploy that cannot be precached changes nothing', async ({
  app,
  page,
  site,
}) => {
  site.on('main.js', 'one');
  await app.start(`{ precache: [{ url: 'main.js', revision: '1' }] }`);
  site.on('main.js', 'two');
  site.deploy(`{ skipWaiting: true, precache: [{ url: 'main.js', revision: '2', integrity: 'sha256-AAAA' }] }`);
  await page.evaluate(async () => {
    const { installing } = await cache.registration.update();
    while (installing && installing.state !== 'redundant')
      await new Promise((done) => (installing.onstatechange = done));
  });
  expect((await app.get('main.js')).text).toBe('one');

  site.deploy(`{ skipWaiting: true, precache: [{ url: 'main.js', revision: '2' }] }`);
  await page.evaluate(() => new Promise((resolve) => cache.on('updated', resolve) && cache.registration.update()));
  await app.open();
  expect((await app.get('main.js')).text).toBe('two');
});

test('the shell answers navigations that no route takes, and a lost precache is mended', async ({
  app,
  page,
  site,
}) => {
  site.on('shell.html', pageHTML('Shell').replace('./hitpoint', '/app/hitpoint'));
  site.on('admin', pageHTML('Admin'));
  await app.start(`{ shell: 'shell.html', routes: [{ match: 'admin', strategy: 'network-only' }] }`);
  const titleOf = (path) => page.goto(site.url + path).then(() => page.title());
  expect([await titleOf('users/7'), await titleOf('admin')]).toEqual(['Shell', 'Admin']);
  await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  await app.open();
  expect((await app.settledStats()).pinned.entries).toBe(1);
  site.down = true;
  expect(await titleOf('users/8')).toBe('Shell');
});

test('navigation preload is used, and the page is fetched once', async ({ app, site }) => {
  await app.start('{ navigationPreload: true }');
  site.seen.length = 0;
  await app.open();
  const pages = site.seen.filter(({ path }) => path === '');
  expect(pages.map(({ headers }) => headers['service-worker-navigation-preload'])).toEqual(['true']);
  expect(await app.shelvedPaths()).toContain('');
});

test('17: two apps on one origin, and two tabs, do not disturb each other', async ({ app, context, page, site }) => {
  await app.start(sized(50_000));
  await page.evaluate(async () => (await caches.open('theirs')).put('x', new Response('x')));
  const tab = await new App(await context.newPage(), site).open();
  const neighbour = await new App(await context.newPage(), site).open(`${site.origin}/app2/`);
  await Promise.all([app, tab, neighbour].map((each, i) => each.getAll(small(20, `p${i}-`))));
  for (const each of [app, neighbour]) await each.ask('settled');
  const before = await app.expectAgreement();
  expect((await neighbour.expectAgreement()).misses).toBe(20);
  expect(before.misses).toBeGreaterThanOrEqual(40);

  await neighbour.ask('remove');
  expect(await tab.expectAgreement()).toEqual(before);
  expect(await storageNames(page)).toContain('theirs');
});

test('17: an update that meets unfinished work leaves the index right', async ({ app, page }) => {
  await app.start(sized(200_000));
  await app.install(sized(100_000, 'sieve'));
  const accepted = await page.evaluate(async (urls) => {
    await Promise.all(urls.map((url) => get(url)));
    return cache.acceptUpdate();
  }, small(40));
  expect(accepted).toBe(true);
  expect(await app.expectAgreement()).toMatchObject({ policy: 'sieve', entries: 10, misses: 40 });
  await app.getAll(small(40));
});

test('17: a worker catches up with what another has saved meanwhile', async ({ app }) => {
  // A second copy of the library, with the same storage, stands for the old worker. It takes the requests for "old".
  const twin = `
    const add = addEventListener;
    self.addEventListener = (type, listener) => type === 'fetch' &&
      add.call(self, type, (event) => event.request.url.includes('old') && listener(event));
    importScripts('hitpoint-sw.js');
    hitpoint.serve(${sized(50_000)});
    delete self.addEventListener;
    self.addEventListener = add;`;
  await app.start(sized(50_000), twin);
  for (let round = 0; round < 4; round++) {
    await app.getAll([...small(2, `old${round}`), ...small(2, `new${round}`)]);
    await expect.poll(async () => (await app.ask('stats')).misses).toBe(4 * (round + 1));
  }
  expect(await app.expectAgreement()).toMatchObject({ entries: 5, repairs: 0 });
});

test('18: a deploy with another budget or policy keeps the entries that fit', async ({ app }) => {
  await app.start(sized(100_000));
  await app.getEach(small(10));
  await app.update(sized(100_000, 'gdsf'));
  expect(await app.expectAgreement()).toMatchObject({ policy: 'gdsf', entries: 10 });
  await app.update(sized(40_000));
  expect(await app.shelvedPaths()).toEqual(small(10).slice(6));
  await app.update(sized(60_000));
  await app.getEach(small(2, 'new'));
  expect(await app.expectAgreement()).toMatchObject({ entries: 6, misses: 12 });
});

test('19: offline, after a restart of the browser', async ({ site, launchOptions }, { outputDir }) => {
  for (const name of ['index', 'about', 'visited', 'offline']) site.on(`${name}.html`, pageHTML(name));
  const visit = async (action) => {
    const browser = await chromium.launchPersistentContext(outputDir, launchOptions);
    await action(new App(await browser.newPage(), site)).finally(() => browser.close());
  };
  await visit(async (app) => {
    await app.start(`{ precache: ['index.html', 'about.html', 'hitpoint.js'], offline: 'offline.html' }`);
    await app.open(`${site.url}visited.html`);
    await app.ask('settled');
  });
  await site.close();
  await visit(async (app) => {
    const titles = [];
    for (const path of ['?utm_source=x', 'about', 'visited.html', 'never.html']) {
      await app.open(site.url + path);
      titles.push(await app.page.title());
    }
    expect(titles).toEqual(['index', 'about', 'visited', 'offline']);
    expect(await app.expectAgreement()).toMatchObject({ core: 'ready', entries: 1 });
  });
});

const registrations = (page) => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length);

test('20: remove() takes the worker and all it stored, and a page that stays open stores no more', async ({
  app,
  page,
}) => {
  await app.start(`{ precache: ['file/7/pinned'], routes: [${files()}] }`);
  await app.getEach(small(2));
  await app.ask('remove');
  expect([await storageNames(page), await registrations(page)]).toEqual([[], 0]);
  await app.getEach(small(3));
  await app.stop();
  await app.getEach([...small(3), 'file/7/pinned']);
  expect(await storageNames(page)).toEqual([]);

  await app.open();
  await app.getEach(small(1));
  expect(await app.expectAgreement()).toMatchObject({ entries: 1, core: 'ready' });
});

test('the script takes just the policy strings that the simulator takes', async ({ page, site }) => {
  await page.goto(site.url);
  const trace = test.info().outputPath('trace.csv');
  writeFileSync(trace, 'time,url,size\n1,/a,1\n');
  const simulates = async (policy) => hitpoint('sim', trace, `--policy=${policy}`, '--size=9');
  for (const [i, policy] of [
    ...['hp-auto:goal=bytes', ' hp : evict = .5 ', 'hp:group=section:max=3.0', 'w-tinylfu', 'prefetch:share=0'],
    ...['hp:max=1.5', 'hp:evict=1e1', 'hp:evict', 'hp:', 'hp:max=2:max=2', 'hp:group=x', 'HP', 'constructor'],
  ].entries()) {
    site.deploy(JSON.stringify({ policy }));
    const simulated = await simulates(policy).catch(() => false);
    const started = page.evaluate(async (url) => (await (await register(url)).stats()).core, `sw.js?${i}`);
    expect(await started.catch(() => 'refused'), policy).toBe(simulated ? 'ready' : 'refused');
  }
});
