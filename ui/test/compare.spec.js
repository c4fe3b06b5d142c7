import { execSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { root } from '../../testkit/paths.js';
import { expect, small, test } from './kit.js';

const percent = (ratio) => `${(100 * ratio).toFixed(1)}%`;

test('policies come from the catalogue, also twice with other parameters', async ({ app, page }) => {
  await app.open();
  await app.button('Add a policy').click();
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^hp Hit points/ })
    .click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await app.type('evict', '10');
  await app.field('group').selectOption('section');
  await expect(app.field('Policy 4')).toHaveValue('hp:evict=10:group=section');
  await app.button('Remove policy 3').click();
  await app.type('Cache sizes', '10%, 64KiB');
  await page.getByLabel('Per client').check();

  const { results, trace } = JSON.parse(await app.results());
  expect(results.map((r) => [r.policy, r.capacity])).toEqual(
    ['hp', 'lru', 'hp:evict=10:group=section'].flatMap((policy) => [
      [policy, Math.floor(trace.unique_bytes / 10)],
      [policy, 65536],
    ]),
  );

  // The command that the page offers gives the same results.
  await page.getByText('The same run as a command').click();
  const env = { ...process.env, PATH: join(root, '.generated') + delimiter + process.env.PATH };
  const printed = execSync(await app.copy('Copy the command'), { env, stdio: 'pipe' });
  expect(JSON.parse(printed).results).toEqual(results);
});

test('the sentence, the tables and the charts show the measured results', async ({ app, page }) => {
  await app.open();
  const at = JSON.parse(await app.results()).results.filter((r) => r.capacity === 65536);
  const lru = at.find((r) => r.policy === 'lru');
  const names = page.locator('#at-budget tbody th');
  await app.field('Budget').selectOption('64KiB');

  for (const [label, key] of [
    ['Byte hit ratio', 'byte_hit_ratio'],
    ['Latency saved', 'latency_saving_ratio'],
    ['Hit ratio', 'hit_ratio'],
  ]) {
    await app.field(label).check();
    const ranked = at.toSorted((a, b) => b[key] - a[key]);
    await expect(app.verdict.locator('strong')).toHaveText([ranked[0].policy, percent(ranked[0][key])]);
    await expect(names).toHaveText(ranked.map((r) => r.policy));
    await expect(app.chart).toHaveAccessibleName(`${label}, by cache size`);
  }

  const byRuns = at.toSorted((a, b) => a.eviction_runs - b.eviction_runs).map((r) => r.policy);
  await app.button('Eviction runs').click();
  await expect(names).toHaveText(byRuns);
  await app.button('Eviction runs').click();
  await expect(names).toHaveText(byRuns.toReversed());

  await expect(app.chart.locator('[aria-label="x-axis tick label"] text')).toHaveText(['64 KiB', '256 KiB', '1 MiB']);
  await app.chart.locator('[aria-label=dot]').first().locator('path').first().hover({ force: true });
  await expect(app.chart.locator('[aria-label=tip]')).toContainText(percent(at[2].hit_ratio));
  await expect(page.locator('#over-time [aria-label=line] path')).toHaveCount(3);

  // The difference needs LRU's results, whether or not it is among the policies.
  await app.button('Remove policy 2').click();
  await app.field('Difference from LRU').check();
  const gain = (100 * (at[2].hit_ratio - lru.hit_ratio)).toFixed(1);
  await expect(page.locator('#every-size tr', { hasText: 'gdsf' }).locator('td').first()).toHaveText(`+${gain}`);
});

test('a link reproduces a run', async ({ app, page, context }) => {
  await app.open();
  await page.locator('summary', { hasText: 'Traffic' }).click();
  await app.type('Seed', '7');
  await app.type('Cache sizes', '5%');
  await app.type('Policy 1', 'hp:max=2');
  await app.field('Byte hit ratio').check();
  const results = await app.results();
  const link = await app.copy('Copy a link to this run');
  expect(link).toBe(page.url());
  expect(new URL(link).hash).toBe('#v=1&seed=7&clients=3&days=4&policy=hp:max=2,lru,gdsf&size=5%25&metric=bytes');

  app.page = await context.newPage();
  await app.page.goto(link);
  expect(await app.results()).toBe(results);
  await expect(app.field('Byte hit ratio')).toBeChecked();
  await app.page.goto(`${app.site.url}#${small}`);
  await expect(app.field('Policy 1')).toHaveValue('hp');
});

test('a chart downloads as an SVG that stands alone', async ({ app, page }) => {
  await app.open();
  const svg = String(await app.download(app.button('Download SVG').first()));
  expect(svg).not.toContain('var(--series');
  await page.goto(`data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`);
  for (const text of ['Hit ratio, by cache size', '(generated)', 'gdsf', '256 KiB']) {
    await expect(page.locator('text', { hasText: text })).toBeInViewport();
  }
});

test('a bad policy or size gets a message beside it, and holds the downloads back', async ({ app }) => {
  await app.open();
  for (const [label, bad, message, good] of [
    ['Policy 1', 'nope', 'Unknown policy "nope"', 'hp'],
    ['Policy 1', 'hp:max=0', 'max must be a whole number from 1 to 100', 'hp'],
    ['Cache sizes', '-3', 'Size "-3" must be greater than zero', '1MiB'],
  ]) {
    await app.type(label, bad);
    await expect(app.alert).toContainText(message);
    await expect(app.field(label)).toHaveAccessibleDescription(new RegExp(message));
    await expect(app.button('Download JSON')).toBeDisabled();
    await expect(app.chart).toBeVisible();
    await app.type(label, good);
    await expect(app.button('Download JSON')).toBeEnabled();
  }
});
