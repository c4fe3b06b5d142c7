// What you simulate is what you ship.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { hitpoint } from '../../testkit/command.js';
import { root } from '../../testkit/paths.js';
import { expect, files, numbered, random, simulate, test } from './kit.js';
import { startSite } from './site.js';

/** Makes days of one person's browsing, with the generator's hosts mapped to the given sites. */
function browsing(sites, requests) {
  const [heading, ...rows] = hitpoint('generate', 'browsing', '--clients', '1', '--days', '40').trim().split('\n');
  const columns = heading.split(',');
  const [hosts, objects] = [new Map(), new Map()];
  const number = (map, name) => map.get(name) ?? map.set(name, map.size).get(name);
  // The first requests of each day, so that a short trace spans many.
  const perDay = new Map();
  const isEarly = (row) => {
    const day = Math.floor(Number.parseFloat(row) / 86_400);
    return perDay.set(day, (perDay.get(day) ?? 0) + 1).get(day) <= 30;
  };
  return rows
    .filter(isEarly)
    .slice(0, requests)
    .map((row) => {
      const field = (name) => row.split(',')[columns.indexOf(name)];
      const site = sites[number(hosts, new URL(field('url')).host) % sites.length];
      const size = 1 + (Number(field('size')) % 4000);
      return {
        time: Math.round(field('time') * 1000),
        size,
        url: `${site.url}file/${size}/${number(objects, field('url'))}`,
      };
    });
}

/** Fetches each request at its time, settled after each and stopped now and then. Returns which reached a server. */
async function replay(app, sites, trace, stops) {
  const seen = () =>
    sites.reduce((sum, site) => sum + site.seen.filter(({ path }) => path.startsWith('file')).length, 0);
  const missed = [];
  const chance = random(7);
  for (const { url, time } of trace) {
    const before = seen();
    const stored = await app.page.evaluate(async (url) => {
      await get(url);
      await cache.settled();
      return shelved();
    }, `${url}#t=${time}`);
    missed.push(seen() > before);
    expect(stored.reduce((sum, { size }) => sum + size + settings.overhead, 0)).toBeLessThanOrEqual(settings.budget);
    if (chance() < stops / trace.length) await app.stop();
  }
  return missed;
}

const settings = { budget: 80_000, overhead: 300 };
const options = (policy, extra = '') =>
  `{ ...${JSON.stringify(settings)}, policy: '${policy}', ${extra} routes: [${files()}] }`;

test('the server sees exactly the requests on which the simulator misses', async ({ app, site }, info) => {
  const others = await Promise.all(numbered(15, startSite));
  const sites = [site, ...others];
  const policy = 'hp:evict=30:day=2:week=1';
  const trace = browsing(sites, 300);
  expect(new Set(trace.map(({ time }) => Math.floor(time / 86_400_000))).size).toBeGreaterThan(3);

  const file = info.outputPath('trace.csv');
  writeFileSync(file, ['time,url,size', ...trace.map(({ time, url, size }) => `${time},${url},${size}`)].join('\n'));
  const simulated = (name) => {
    const words = ['run', './internal/misses', file, name, settings.budget, settings.overhead];
    return JSON.parse(execFileSync('go', words.map(String), { cwd: root }));
  };
  // So the test would notice if the host lists were lost.
  expect(simulated(policy)).not.toEqual(simulated('hp:evict=30:day=0'));

  await app.start(options(policy));
  const missed = await replay(app, sites, trace, 12).finally(() => Promise.all(others.map((other) => other.close())));
  expect(missed).toEqual(simulated(policy));
  expect(await app.expectAgreement()).toMatchObject({ repairs: 0, misses: missed.filter(Boolean).length });
});

for (const policy of ['rfsd', 'ngram', 'nb-awrp-da']) {
  test(`the recording of ${policy} replays to the worker's hits, across restarts`, async ({ app, site, other }) => {
    await app.start(options(policy, 'record: 300,'));
    const trace = browsing([site, other], 480);
    // In bursts, as the recording has to cope with whatever order the worker saw.
    for (let start = 0; start < trace.length; start += 8) {
      await app.getAll(trace.slice(start, start + 8).map(({ url, time }) => `${url}#t=${time}`));
      await app.ask('settled');
      if (start % 120 === 0) await app.stop();
    }
    const recording = await app.recording();
    const outcomes = recording.match(/(?<="outcome":")\w+/g);
    const result = simulate(recording, { policy, ...settings });
    expect(result).toMatchObject({ requests: outcomes.length, hits: outcomes.filter((o) => o !== 'miss').length });
    expect(result.notes).toContain('Resumed from the state in which the recording began.');
    expect(result.hits * result.evictions).toBeGreaterThan(0);
  });
}

test('a recording names no URL or host unless asked, and never a header', async ({ app, site }) => {
  site.on('file/1/secret', ({ send }) => send('x', { vary: 'x-team', 'content-type': 'image/png' }));
  await app.start(options('hp', 'record: true,'));
  await app.get('file/1/secret#t=5000', { headers: { 'x-team': 'tigers' } });
  const [plain, named] = [await app.recording(), await app.recording({ urls: true })];
  expect(plain).not.toMatch(/secret|127\.0|tigers/);
  expect(plain).toContain('"type":"image"');
  expect(plain).toContain('{"outcome":"miss","time":5000,"object":1,"size":1,"delay":0}');
  expect(named).toContain(`${site.url}file/1/secret`);
  expect(named).not.toContain('tigers');
});

for (const [title, before, prefetches] of [
  ['a prefetched file is seen at the server before the page asks for it', '', 1],
  [
    'nothing is prefetched under Save-Data',
    `Object.defineProperty(navigator.connection, 'saveData', { value: true });`,
    0,
  ],
]) {
  test(title, async ({ app, site, other }) => {
    const prefetch = { policy: 'prefetch:share=40', budget: 100_000, overhead: 0 };
    await app.start(`{ ...${JSON.stringify(prefetch)}, record: true, routes: [${files()}] }`, before);
    let hour = 480_000;
    const visit = (...urls) => {
      hour += 24;
      return app.page.evaluate(
        async (urls) => {
          for (const url of urls) await get(url);
          await cache.settled();
        },
        urls.map((url) => `${url}#t=${hour * 3_600_000}`),
      );
    };
    const [first, next, foreign] = ['file/9000/first', 'file/9000/next', `${other.url}file/9000/foreign`];
    for (let day = 0; day < 6; day++) await visit(first, next, foreign);
    for (const url of [next, foreign]) await app.get(url, { method: 'POST' });
    await app.stop();

    site.seen.length = other.seen.length = 0;
    await visit(first);
    expect(site.count(next)).toBe(prefetches);
    await app.getEach([next]);
    expect([site.count(next), other.seen.length]).toEqual([1, 0]);
    const stats = await app.expectAgreement();
    expect(stats).toMatchObject({ prefetchedBytes: 9000 * prefetches, usedPrefetchBytes: 9000 * prefetches });
    expect(simulate(await app.recording(), prefetch).hits).toBe(stats.hits);
  });
}
