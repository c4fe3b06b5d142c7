// The strategies, and what may be stored. Numbers in titles are those of the table in docs/worker.md.
import { expect, files, pageHTML, test } from './kit.js';
import { content } from './site.js';

const everything = (strategy, extra = '') =>
  `{ match: /data/, strategy: '${strategy}', fetchOptions: { cache: 'no-store' }, ${extra} }`;
const only = (...routes) => `{ routes: [${routes}] }`;
const later = (seconds) => `#t=${Date.now() + seconds * 1000}`;

/** Serves a text that counts the requests for it. */
function counter(site, path, headers = {}) {
  let count = 0;
  site.on(path, ({ send }) => send(`v${++count}`, headers));
}

/** Fetches and settles, and returns the body, or 'failed'. */
async function text(app, url, init) {
  const { text } = await app.get(url, init).catch(() => ({ text: 'failed' }));
  await app.ask('settled');
  return text;
}

for (const [strategy, answers] of Object.entries({
  'cache-first': ['v1', 'v1', 'v1', 'v1'],
  'network-first': ['v1', 'v2', 'v3', 'v3'],
  'stale-while-revalidate': ['v1', 'v1', 'v2', 'v3'],
  'cache-only': ['failed', 'failed', 'failed', 'failed'],
  'network-only': ['v1', 'v2', 'v3', 'failed'],
  http: ['v1', 'v2', 'v3', 'v3'],
})) {
  test(`${strategy} answers three requests and one offline`, async ({ app, site }) => {
    counter(site, 'data');
    await app.start(only(everything(strategy)));
    const got = [await text(app, 'data'), await text(app, 'data'), await text(app, 'data')];
    site.down = true;
    expect([...got, await text(app, 'data')]).toEqual(answers);
    const reachPolicy = strategy.endsWith('only') ? { hits: 0, misses: 0 } : { hits: 3, misses: 1 };
    expect(await app.expectAgreement()).toMatchObject(reachPolicy);
  });
}

test('routes match by prefix, RegExp or function, in order', async ({ app, site }) => {
  for (const path of ['a/1', 'b', 'c', 'd']) counter(site, path);
  const kept = `strategy: 'cache-first', fetchOptions: { cache: 'no-store' }`;
  await app.start(`{ routes: [
    { match: ({ request }) => request.headers.has('x-read'), strategy: 'cache-only' },
    { match: 'a/', ${kept} }, { match: /b$/g, ${kept} },
    { match: ({ url, sameOrigin }) => { if (url.pathname.endsWith('d')) throw new Error('oops'); return sameOrigin; }, ${kept} }] }`);
  for (const path of ['a/1', 'b', 'c']) expect([await text(app, path), await text(app, path)]).toEqual(['v1', 'v1']);
  expect(await text(app, 'b', { headers: { 'x-read': '1' } })).toBe('v1');
  expect(await text(app, 'd')).toBe('v1');
  expect(site.seen.find(({ path }) => path === 'b').headers.referer).toBe(site.url);
});

test('network-first serves the entry after its timeout, and stores the late answer', async ({ app, site }) => {
  site.on('data', 'old');
  await app.start(only(everything('network-first', 'timeout: 0.05')));
  await text(app, 'data');
  const held = new Promise((resolve) => site.on('data', resolve));
  expect((await app.get('data')).text).toBe('old');
  (await held).send('newer');
  await app.ask('settled');
  site.down = true;
  expect(await text(app, 'data')).toBe('newer');
});

test('pages hear when a stale entry was refreshed with other content', async ({ app, page, site }) => {
  site.on('data', 'one');
  await app.start(only(everything('stale-while-revalidate')));
  await page.evaluate(() => {
    window.heard = [];
    cache.on('refreshed', async ({ detail }) => heard.push(detail.url));
  });
  await text(app, 'data');
  await text(app, 'data');
  site.on('data', 'two');
  expect(await text(app, 'data')).toBe('one');
  await expect.poll(() => page.evaluate(() => heard)).toEqual([`${site.url}data`]);
});

test('http revalidates, and follows stale-while-revalidate, stale-if-error and must-revalidate', async ({
  app,
  site,
}) => {
  let [version, status] = ['a', 200];
  site.on('data', ({ request, send, url }) => {
    const headers = { etag: `"${version}"`, 'cache-control': `max-age=10, ${url.search.slice(1)}` };
    if (status === 200 && request.headers['if-none-match'] === headers.etag) send('', headers, 304);
    else send(status === 200 ? version : 'error', headers, status);
  });
  await app.start(only(everything('http')));
  const [swr, sie, strict] = ['stale-while-revalidate=60', 'stale-if-error=60', 'must-revalidate'].map(
    (d) => `data?${d}`,
  );
  for (const url of [swr, sie, strict, swr, sie, strict]) await text(app, url);
  expect(site.count('data')).toBe(3);

  expect(await text(app, strict + later(20), { mode: 'no-cors' })).toBe('a');
  expect(site.seen.at(-1).headers['if-none-match']).toBe('"a"');
  expect((await app.get(strict + later(25))).headers.age).toMatch(/^[56]$/);
  expect(site.count('data')).toBe(4);
  expect(await app.ask('stats')).toMatchObject({ hits: 5, misses: 3, revalidations: 1 });

  version = 'b';
  expect([await text(app, swr), await text(app, swr)]).toEqual(['a', 'b']);
  status = 503;
  expect([await text(app, sie), await text(app, sie + later(100))]).toEqual(['a', 'error']);
  site.down = true;
  expect([await text(app, sie), await text(app, strict)]).toEqual(['a', 'failed']);
});

test('http revalidates across origins without a preflight', async ({ app, other }) => {
  other.on('data', ({ request, send }) => {
    const headers = { etag: '"a"', 'cache-control': 'max-age=10' };
    send(request.headers['if-none-match'] ? '' : 'a', headers, request.headers['if-none-match'] ? 304 : 200);
  });
  await app.start();
  for (const seconds of [0, 1, 20, 21]) expect(await text(app, `${other.url}data${later(seconds)}`)).toBe('a');
  expect(other.seen.map(({ method, headers }) => [method, headers['if-none-match']])).toEqual([
    ['GET', undefined],
    ['GET', '"a"'],
  ]);
});

test("http counts the time that a response spent in the browser's own cache", async ({ app, site }) => {
  counter(site, 'data', { 'cache-control': 'max-age=600' });
  await app.start();
  await text(app, 'data');
  await app.ask('clear');
  expect([await text(app, `data${later(500)}`), await text(app, `data${later(700)}`)]).toEqual(['v1', 'v2']);
});

test('4: a Range of a file that is not cached passes through', async ({ app }) => {
  await app.start(only(files()));
  expect(await app.get('file/5000/v', { headers: { range: 'bytes=10-19' } })).toMatchObject({ status: 206, size: 10 });
  expect(await app.settledStats()).toMatchObject({ entries: 0, notStored: { partial: 1 } });
  await app.getAll(['file/5000/v']);
});

test('5: a Range of a cached or precached file is answered offline', async ({ app, page, site }) => {
  await app.start(`{ precache: ['file/5000/p'], routes: [${files()}] }`);
  await app.getEach(['file/5000/v']);
  site.down = true;
  for (const name of ['v', 'p']) {
    const ask = (range, more = {}) =>
      page.evaluate(
        async ([url, headers]) => {
          const response = await fetch(url, { headers });
          return [
            response.status,
            response.headers.get('content-range'),
            [...new Uint8Array(await response.arrayBuffer())],
          ];
        },
        [`file/5000/${name}`, { range, ...more }],
      );
    const bytes = [...content(name, 5000)];
    expect(await ask('bytes=10-19')).toEqual([206, 'bytes 10-19/5000', bytes.slice(10, 20)]);
    expect(await ask('bytes=4990-')).toEqual([206, 'bytes 4990-4999/5000', bytes.slice(4990)]);
    expect(await ask('bytes=4990-9999')).toEqual([206, 'bytes 4990-4999/5000', bytes.slice(4990)]);
    expect(await ask('bytes=-3')).toEqual([206, 'bytes 4997-4999/5000', bytes.slice(4997)]);
    for (const range of ['bytes=5000-', 'bytes=-0']) expect(await ask(range)).toEqual([416, 'bytes */5000', []]);
    for (const range of ['bytes=0-1,5-6', 'bytes=9-2', 'pages=1-2'])
      expect(await ask(range)).toEqual([200, null, bytes]);
    expect(await ask('bytes=0-1', { 'if-range': '"other"' })).toEqual([200, null, bytes]);
  }
});

test('6: each variant is stored and charged, and Vary: * is not', async ({ app, site, other }) => {
  for (const server of [site, other]) {
    server.on('data', ({ request, send, url }) => send(request.headers.accept, { vary: url.search.slice(1) }));
  }
  await app.start(`{ overhead: 0, routes: [${everything('cache-first')}] }`);
  const urls = ['data?Accept,Accept-Encoding,Origin,User-Agent', `${other.url}data?Accept`, 'data?*'];
  for (const url of urls) {
    for (const accept of ['a/a', 'b/bb', 'a/a', 'b/bb'])
      expect(await text(app, url, { headers: { accept } })).toBe(accept);
  }
  expect([site.count('data'), other.count('data')]).toEqual([6, 2]);
  expect(await app.expectAgreement()).toMatchObject({
    entries: 4,
    bytes: 14,
    repairs: 0,
    notStored: { 'vary-star': 4 },
  });

  await app.update(`{ budget: 4, overhead: 0, policy: 'lru', routes: [${everything('cache-first')}] }`);
  expect(await app.expectAgreement()).toMatchObject({ entries: 1, bytes: 4 });
  // The variant that was stored second is still found when the first has been evicted.
  expect(await text(app, urls[1], { headers: { accept: 'b/bb' } })).toBe('b/bb');
  expect(other.count('data')).toBe(2);
});

test('7: a navigation that redirects reaches its target twice, and a module keeps its URL', async ({
  app,
  page,
  site,
}) => {
  site.on('old', ({ send }) => send('', { location: 'new/', 'cache-control': 'max-age=600' }, 302));
  site.on('new/', pageHTML('Target'));
  site.on('latest.js', ({ send }) => send('', { location: 'v2/main.js' }, 302));
  site.on('v2/main.js', `export { default } from './part.js';`);
  site.on('v2/part.js', 'export default 2;');
  await app.start(`{ routes: [{ match: '', strategy: 'cache-first' }] }`);
  await text(app, 'old');
  for (let visit = 0; visit < 2; visit++) {
    await page.goto(`${site.url}old`);
    expect([page.url(), await page.title()]).toEqual([`${site.url}new/`, 'Target']);
    await app.open();
    expect(await page.evaluate(async () => (await import('./latest.js')).default)).toBe(2);
  }
  expect(site.count('latest.js')).toBe(1);
});

for (const [kind, mode, extra] of [
  ['cors', 'cors', ''],
  ['opaque', 'no-cors', `opaqueSize: '1MB'`],
]) {
  test(`8: a cross-origin ${kind} entry expires maxAge after it was fetched`, async ({ app, other }) => {
    counter(other, 'data');
    await app.start(only(everything('cache-first', `maxAge: 10, ${extra}`)));
    const fetches = [];
    for (const seconds of [0, 5, 10, 15, 20]) {
      await text(app, `${other.url}data#t=${1e12 + seconds * 1000}`, { mode });
      fetches.push(other.count('data'));
      await app.stop();
    }
    expect(fetches).toEqual([1, 1, 2, 2, 3]);
  });
}

test('12: other methods, only-if-cached and other schemes are left alone', async ({ app, site }) => {
  let status = 500;
  site.on('data', ({ request, send }) => {
    if (request.method === 'GET') return send(`v${site.count('data')}`);
    request.on('data', (body) => send(body, { location: 'data?related' }, status));
  });
  await app.start(only(everything('cache-first')));
  for (const url of ['data', 'data?related', 'data?unrelated']) await text(app, url);
  expect(await text(app, 'data', { method: 'POST', body: 'sent' })).toBe('sent');
  expect(await text(app, 'data')).toBe('v1');
  status = 201;
  await app.get('data', { method: 'PUT', body: 'sent' });
  expect(await text(app, 'data')).toBe('v6');
  expect(await app.shelvedPaths()).toEqual(['data', 'data?unrelated']);
  await app.expectAgreement();

  const answered = await app.inWorker(`[
    new Request(location.origin + '/app/data', { cache: 'only-if-cached', mode: 'same-origin' }),
    new Request('chrome-extension://abc/data'), new Request('data', { method: 'HEAD' }), new Request('data'),
  ].map((request) => {
    let answered = false;
    dispatchEvent(Object.assign(new Event('fetch'), { request, respondWith: () => (answered = true) }));
    return answered;
  })`);
  expect(answered).toEqual([false, false, false, true]);
});

test('a download that a POST or clear() has overtaken is not stored', async ({ app, site }) => {
  await app.start(only(everything('cache-first')));
  for (const overtake of [() => app.get('data', { method: 'POST' }), () => app.ask('clear')]) {
    const held = new Promise((resolve) => {
      site.on('data', (call) => (call.request.method === 'GET' ? resolve(call) : call.send('')));
    });
    const slow = app.get('data');
    const { send } = await held;
    await overtake();
    send('outdated');
    expect((await slow).text).toBe('outdated');
    expect(await app.shelvedPaths()).toEqual([]);
  }
});

const personal = {
  authorization: { 'cache-control': 'max-age=60, public' },
  'vary-cookie': { 'cache-control': 'max-age=60', vary: 'Accept, cookie' },
  private: { 'cache-control': 'Private, max-age=60' },
  'no-store': { 'cache-control': 'no-store' },
};

async function asUser(app, user, url) {
  await app.page.context().addCookies([{ name: 'user', value: user, url: app.site.url }]);
  return text(app, url, url.endsWith('authorization') ? { headers: { authorization: `secret-${user}` } } : {});
}

function servePersonal(site) {
  site.on('data', ({ request, send, url }) => send(request.headers.cookie, personal[url.searchParams.get('kind')]));
}

test("13: under no strategy does one user see another's data", async ({ app, site }) => {
  const strategies = ['http', 'cache-first', 'network-first', 'stale-while-revalidate'];
  servePersonal(site);
  await app.start(only(...strategies.map((name) => everything(name).replace('/data/', `/${name}&/`))));
  for (const strategy of strategies) {
    for (const kind of Object.keys(personal)) {
      for (const user of 'AB') expect(await asUser(app, user, `data?${strategy}&kind=${kind}`)).toBe(`user=${user}`);
    }
  }
  expect(await app.shelved()).toEqual([]);
  expect((await app.ask('stats')).notStored).toEqual({ authorization: 8, 'vary-cookie': 8, private: 8, 'no-store': 8 });
});

test('13: a route stores just the kinds it allows, and keeps tokens apart and off the disk', async ({
  app,
  page,
  site,
}) => {
  servePersonal(site);
  await app.start(only(everything('cache-first', `allow: ['authorization', 'private']`)));
  for (const kind of Object.keys(personal)) await asUser(app, 'A', `data?kind=${kind}`);
  expect(await app.shelvedPaths()).toEqual(['data?kind=authorization', 'data?kind=private']);
  site.seen.length = 0;
  for (const user of 'BABA') expect(await asUser(app, user, 'data?kind=authorization')).toBe(`user=${user}`);
  expect(site.count('data')).toBe(1);
  const keys = await page.evaluate(async (name) => {
    return (await (await caches.open(name)).keys()).map((request) => [...request.headers]);
  }, `hitpoint ${site.url}`);
  expect(JSON.stringify(keys)).not.toContain('secret');
});

for (const type of ['text/event-stream', 'text/plain']) {
  test(`14: an endless ${type} body streams, is not stored, and blocks no update`, async ({ app, page, site }) => {
    let open = 0;
    site.on('data', ({ response }) => {
      open++;
      response.writeHead(200, { 'content-type': type, 'x-content-type-options': 'nosniff' });
      const ticker = setInterval(() => response.write('data: tick\n\n'), 20);
      response.on('close', () => clearInterval(ticker) ?? open--);
    });
    await app.start(only(everything('cache-first')));
    const listen = () =>
      page.evaluate(async () => {
        window.reader = (await fetch('data')).body.getReader();
        return new TextDecoder().decode((await reader.read()).value);
      });
    expect(await listen()).toContain('tick');
    await page.evaluate(() => reader.cancel());
    await expect.poll(() => open).toBe(0);

    await listen();
    expect(await app.shelvedPaths()).toEqual([]);
    await app.update(`{ budget: 12345 }`);
    expect(await app.ask('stats')).toMatchObject({ budget: 12345, entries: 0 });
  });
}

test('14: a body larger than the budget arrives whole and evicts nothing', async ({ app, site }) => {
  site.on('file/3000000/chunked', ({ response }) => response.write(content('chunked', 3e6), () => response.end()));
  await app.start(`{ budget: '1MB', routes: [${files()}] }`);
  await app.getEach(['file/100/a', 'file/3000000/plain', 'file/3000000/zipped?gzip', 'file/3000000/chunked']);
  expect(await app.expectAgreement()).toMatchObject({ entries: 1, misses: 4, notStored: { 'too-large': 3 } });
});

test('15: a broken body or a 500 is not stored, and the old entry stays', async ({ app, site }) => {
  site.on('data', 'good');
  await app.start(only(everything('network-first')));
  await text(app, 'data');
  for (const headers of [{ 'content-length': 5000 }, {}]) {
    const held = new Promise((resolve) => site.on('data', resolve));
    const started = app.page.evaluate(async () => {
      window.body = (await fetch('data')).text().catch(() => 'failed');
    });
    const { response } = await held;
    response.writeHead(200, { ...headers, 'content-type': 'application/json' }).write('half');
    await started;
    response.destroy();
    expect(await app.page.evaluate(() => body)).toBe('failed');
  }
  site.on('data', ({ send }) => send('error', {}, 500));
  expect(await text(app, 'data')).toBe('error');
  site.down = true;
  expect(await text(app, 'data')).toBe('good');
  expect((await app.expectAgreement()).notStored).toEqual({ broken: 2, status: 1 });
});

test('an entry goes when its URL is gone or has become private', async ({ app, site }) => {
  await app.start(only(everything('network-first')));
  for (const answer of [({ send }) => send('', {}, 404), ({ send }) => send('mine', personal.private)]) {
    site.on('data', 'public');
    await text(app, 'data');
    site.on('data', answer);
    await text(app, 'data');
    expect(await app.shelvedPaths()).toEqual([]);
  }
});
