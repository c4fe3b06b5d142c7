import { expect, files, random, test } from './kit.js';

const [requests, stops] = [5000, 50];

test('5,000 mixed requests with 50 stops give no wrong byte, and leave the index right', async ({
  app,
  page,
  other,
}) => {
  test.setTimeout(600_000);
  const route = (strategy) => files('', strategy).replace('/\\/file\\//', `/${strategy}/`);
  const strategies = ['cache-first', 'network-first', 'stale-while-revalidate', 'http'];
  await app.start(`{ budget: '1.5MB', record: 2000, routes: [${strategies.map(route)}] }`);

  const chance = random(2024);
  const pick = (count) => Math.floor(chance() * count);
  const plan = Array.from({ length: requests }, () => {
    const object = Math.floor(600 * chance() ** 3);
    const size = object % 97 === 96 ? 400_000 : 200 + ((object * 7919) % 20_000);
    const origin = object % 5 ? '' : other.url;
    const name = `${strategies[object % 16 < 13 ? (object & 1) * 3 : (object % 16) - 13]}-${object}`;
    const url = `${origin}file/${size}/${name}?cc=max-age=600${object % 3 ? '' : '&gzip'}`;
    const kind = pick(50);
    return { url, method: kind === 0 ? 'POST' : 'GET', ranged: kind === 1 && object % 3 > 0 && !origin };
  });
  const bursts = [];
  while (plan.length) bursts.push(plan.splice(0, pick(3) ? 1 + pick(20) : 1));
  const stopAt = new Set();
  while (stopAt.size < stops) stopAt.add(pick(bursts.length));

  let [wrong, cut] = [[], 0];
  for (const [i, burst] of bursts.entries()) {
    const running = page.evaluate(
      ([burst, flush]) => {
        // Asking starts the pending writes, so that a stop can fall among them.
        if (flush) cache.stats();
        const check = async ({ url, method, ranged }) => {
          const got = await get(url, { method, headers: ranged ? { range: 'bytes=0-99' } : {} });
          return (ranged ? got.status === 206 && got.size === 100 && got.slice : got.whole) ? 'right' : url;
        };
        return Promise.all(burst.map((request) => check(request).catch(() => 'cut')));
      },
      [burst, stopAt.has(i)],
    );
    if (stopAt.has(i)) await new Promise((resolve) => setTimeout(resolve, pick(80))).then(() => app.stop());
    const outcomes = await running;
    // A stop breaks the requests that the worker has in hand, as it would with any worker. No other may fail.
    if (stopAt.has(i)) cut += outcomes.filter((outcome) => outcome === 'cut').length;
    wrong.push(...outcomes.filter((outcome) => outcome !== 'right' && !(outcome === 'cut' && stopAt.has(i))));
  }
  expect(wrong).toEqual([]);

  // Without settled(), which would compare the two and mend them.
  await app.stop();
  const stats = await app.expectAgreement();
  console.log(
    `soak: ${stats.hits} hits, ${stats.evictions} evictions, ${stats.repairs} repairs, ${cut} requests cut by a stop`,
  );
  expect(stats).toMatchObject({ core: 'ready', error: null });
  expect(Math.min(stats.hits, stats.evictions)).toBeGreaterThan(500);
  await app.getAll((await app.shelved()).map(({ url }) => url));
});
