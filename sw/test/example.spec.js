import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../testkit/paths.js';
import { serveSite } from '../../testkit/site.js';
import { test as base, expect, simulate } from './kit.js';

const test = base.extend({
  example: async ({ page }, use) => {
    const site = await serveSite();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(`${site.url}example/`);
    await expect(page.locator('#misses')).toHaveText('1');
    await use(site);
    await site.close();
    expect(errors).toEqual([]);
  },
});

const count = async (page, id) => Number(await page.locator(`#${id}`).textContent());

/** Opens 30 pictures and a favourite between them, and waits for the counts after each. */
async function browse(page) {
  for (let i = 1; i <= 45; i++) {
    await page
      .locator('#albums button')
      .nth(i % 3 ? (i * 7) % 40 : 0)
      .click();
    await expect
      .poll(async () => (await count(page, 'hits')) + (await count(page, 'misses')), { intervals: [20] })
      .toBe(i + 1);
  }
}

test('it shows its real cache, and its recording replays to the same hits', async ({ page, context, example }) => {
  await browse(page);
  const [hits, evictions] = [await count(page, 'hits'), await count(page, 'evictions')];
  expect(Math.min(hits, evictions)).toBeGreaterThan(5);
  const stored = await page.evaluate(
    async (name) => (await (await caches.open(name)).keys()).length,
    `hitpoint ${example.url}example/`,
  );
  await expect(page.locator('#entries tr')).toHaveCount(stored);
  await expect(page.getByRole('button', { name: /dawn\/1.svg, cached with [2-5] HP/ })).toBeVisible();

  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Download').click()]);
  const settings = { policy: 'hp:evict=25:group=section', budget: '450KB', overhead: 512 };
  expect(simulate(readFileSync(await download.path()), settings)).toMatchObject({ requests: 46, hits, evictions });

  const [simulator] = await Promise.all([
    context.waitForEvent('page'),
    page.getByText('Simulate this recording').click(),
  ]);
  await expect(simulator.getByText('example-recording.jsonl').first()).toBeVisible();
  await expect(simulator.getByRole('button', { name: 'Download JSON' })).toBeEnabled();
});

test('it browses by itself, opens offline, and clears', async ({ page, example }) => {
  await page.getByText('Browse for me').click();
  await expect.poll(() => count(page, 'misses')).toBeGreaterThan(2);
  await page.getByText('Pause').click();
  await example.close();
  await page.reload();
  await expect(page.locator('#caption')).toContainText('Hit');
  await page.getByRole('button', { name: 'Clear' }).click();
  await expect(page.locator('#used')).toHaveText('0 kB in 0 entries');
  await page.locator('#albums button').first().click();
  await expect(page.getByRole('alert')).toContainText('is not in the cache, and the network did not supply it');
});

test('it is accessible in both schemes, and fits a phone', async ({ page, example: _ }) => {
  await page.addScriptTag({ path: join(root, 'node_modules/axe-core/axe.min.js') });
  await page.setViewportSize({ width: 375, height: 700 });
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations } = await page.evaluate(() => axe.run());
    expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))).toEqual([]);
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
