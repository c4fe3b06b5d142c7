import { expect, small, test } from './kit.js';

/** More work than any machine finishes while a test looks on. */
const endless = `trace=zipf&requests=400000&size=${Array.from({ length: 32 }, (_, i) => `${i + 1}%25`)}&policy=${[
  'lru',
  ...Array.from({ length: 16 }, (_, i) => `rfsd:k=${i + 1}`),
]}`;

test('results fill in on every core, and a run can be cancelled and resumed', async ({ app, page, site }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 3 }));
  await page.goto(`${site.url}#${endless}`);
  await expect(app.chart.locator('[aria-label=dot] > *').first()).toBeVisible({ timeout: 90_000 });
  await expect(page.getByRole('progressbar')).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(3);

  await app.button('Cancel').click();
  await expect(page.locator('#status')).toContainText('Cancelled');
  await expect(app.button('Download JSON')).toBeDisabled();
  await app.button('Resume').click();
  await expect(app.button('Cancel')).toBeVisible();

  // Workers leave the cells that are no longer wanted.
  await page.goto(`${site.url}#trace=zipf&requests=400000&policy=fifo&size=1MB`);
  expect(JSON.parse(await app.results()).results).toMatchObject([{ policy: 'fifo', requests: 400000 }]);
});

test('cancel also stops the reading of a trace', async ({ app, page, site }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 1 }));
  await app.open();
  // Once the engine that waits for files is there, the next worker is the one that reads.
  await expect.poll(() => page.workers().length).toBe(2);
  const reading = page.waitForEvent('worker');
  await page.goto(`${site.url}#trace=zipf&requests=20000000&objects=2000000`);
  await Promise.all([(await reading).waitForEvent('close'), app.button('Cancel').click()]);
  await app.press('Back to People browsing');
  await expect(app.chart).toBeVisible();
});

test('a crashed Web Worker gets a message, and the run can be tried again', async ({ app, page }) => {
  await app.open();
  await page.workers()[0].evaluate(() => {
    // The engine's next reply fails inside Go, which panics.
    self.postMessage = () => {
      throw new Error('no way out');
    };
    console.log = () => {};
  });
  await app.type('Cache sizes', '1KiB');
  await expect(app.alert).toContainText('The simulator’s Web Worker crashed');
  await app.press('Try again');
  await expect(app.alert).toHaveCount(0);
  expect(JSON.parse(await app.results()).results).toHaveLength(3);
});

test('a damaged link gets a message, and keeps what can be read', async ({ app }) => {
  await app.open(`${small}&seed=x&metric=%E0%A4%A`);
  await expect(app.alert).toContainText('This link is damaged');
  await expect(app.alert).toContainText('seed must be a whole number');
  await expect(app.field('Cache sizes')).toHaveValue('64KiB,256KiB,1MiB');
  await expect(app.chart).toBeVisible();
});

test('a browser without WebAssembly gets a message', async ({ app, page, site }) => {
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await page.goto(site.url);
  await expect(app.alert).toContainText('The simulator needs WebAssembly');
});

test('a module that does not arrive gets a message', async ({ app, page, site }) => {
  await page.route('**/*.wasm', (route) => route.fulfill({ body: '<h1>Log in to the network</h1>' }));
  await page.goto(site.url);
  await expect(app.alert).toContainText('The simulator could not start');
});
