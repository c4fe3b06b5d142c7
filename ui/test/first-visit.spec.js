import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { launchFirefox } from '../../testkit/firefox.js';
import { dist } from '../../testkit/paths.js';
import { expect, log, small, test } from './kit.js';

test('the page opens on a finished run of a generated trace, for at most 2 MB from its own site', async ({
  app,
  page,
  context,
  site,
}) => {
  const urls = new Set();
  context.on('request', (request) => urls.add(request.url()));
  await page.goto(site.url);
  await page.waitForFunction(() => document.querySelector('#by-size [aria-label=dot] > *'));
  const beforeChart = [...urls];
  await app.complete();

  await expect(app.verdict).toContainText(/has the best hit ratio: \d+\.\d%/);
  await expect(app.chart.locator('[aria-label=dot] > *')).toHaveCount(5 * 8);
  await expect(page.locator('#status')).toContainText('generated');
  await expect(page.getByText('Nothing leaves your browser.')).toBeInViewport();
  await expect(page.getByLabel('Trace')).toHaveCount(1);
  await expect(app.button('Download JSON')).toBeEnabled();

  expect([...urls].filter((url) => !url.startsWith(site.url))).toEqual([]);
  expect(beforeChart.join()).toContain('.wasm');
  const gzipped = (url) => gzipSync(readFileSync(join(dist, url.slice(site.url.length) || 'index.html'))).length;
  expect(beforeChart.reduce((sum, url) => sum + gzipped(url), 0)).toBeLessThanOrEqual(2_000_000);
});

test('the first chart is drawn in Firefox, and a file is read there', async ({ app, site }) => {
  const firefox = await launchFirefox();
  try {
    const page = await firefox.newPage();
    page.on('pageerror', (error) => app.errors.push(error.message));
    const shows = (requests) =>
      page.waitForFunction(
        (requests) =>
          new RegExp(`${requests} requests`).test(document.querySelector('#status').textContent) &&
          document.querySelectorAll('#by-size [aria-label=dot] > *').length === 5 * 8,
        { timeout: 90_000, polling: 100 },
        requests,
      );
    await page.goto(site.url);
    await shows('generated[\\d,]+');
    await (await page.$('#files')).uploadFile(app.file('a.log', log(['/a', '/b', '/a'])));
    await shows('a.log3');
  } finally {
    await firefox.close();
  }
});

for (const wasmType of ['application/wasm', 'application/octet-stream']) {
  test.describe(`on a static host that serves .wasm as ${wasmType}`, () => {
    test.use({ wasmType, serviceWorkers: 'allow' });

    test('the page works, and after one visit works offline', async ({ app, page, context, site }) => {
      await app.open();
      const online = await app.results();
      await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
      const ask = async () => {
        const { register } = await import('./lib/hitpoint.js');
        return (await (await register('sw.js')).stats()).core;
      };
      await expect.poll(() => page.evaluate(ask)).toBe('ready');

      await site.close();
      await (await context.newCDPSession(page)).send('Network.clearBrowserCache');
      await page.goto('about:blank');
      await app.open(small);
      await expect(app.chart).toBeVisible();
      expect(await app.results()).toBe(online);
      await app.choose(app.file('a.log', log(['/a', '/b', '/a'])));
      expect(JSON.parse(await app.results()).trace.requests).toBe(3);
      await app.press('Ship it');
      const core = await app.download(page.getByRole('link', { name: 'hitpoint.wasm' }));
      expect(core.equals(readFileSync(join(dist, 'lib/hitpoint.wasm')))).toBe(true);
    });
  });
}

test('a file chosen before the simulator has arrived is not lost', async ({ app, page, site }) => {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route('**/page-*.wasm', (route) => held.then(() => route.continue()));
  await page.goto(`${site.url}#${small}`);
  await app.choose(app.file('early.log', log(['/a', '/a'])));
  release();
  expect(JSON.parse(await app.results()).trace).toMatchObject({ format: 'clf', requests: 2 });
});
