import { mkdirSync } from 'node:fs';
import { hitpoint } from '../../testkit/command.js';
import { serveSite } from '../../testkit/site.js';
import { expect, small, test } from './kit.js';

function generated(app, ...flags) {
  return app.file('generated.csv', hitpoint('generate', 'browsing', '--clients', '3', '--days', '4', ...flags));
}

test('Understand shows the profile, the heat map and what each learner learned', async ({ app, page }) => {
  await app.open(`${small}&train=0.5&view=understand`);
  await expect(page.locator('#profile')).toContainText('Clients3');
  await expect(page.locator('#heat td button')).toHaveCount(36);

  await app.press('Add the learners');
  const { results } = JSON.parse(await app.results());
  const learned = (policy) => results.find((r) => r.policy === policy && r.capacity === 262144).learned;
  const lessons = page.locator('#lessons');
  await expect(lessons).toContainText(learned('rfsd').centroid[0].score.toFixed(2));
  await expect(lessons).toContainText(learned('ngram').rules[0].next.replace('http://', ''));
  await expect(lessons).toContainText(learned('nb-awrp-da').features.join(', '));
  await expect(lessons).toContainText('True positive rate');
  await expect(lessons).toContainText('Then used');

  const square = page.getByRole('button', { name: /^hp:evict=10:max=2:/ });
  const [, ratio] = (await square.getAttribute('title')).split(': ');
  await square.click();
  await expect(page.locator('#at-budget tr', { hasText: 'hp:evict=10:max=2' })).toContainText(ratio);
});

test('each paper’s preset gives the results of the command’s experiment', async ({ app }) => {
  const trace = generated(app);
  await app.open();
  await app.choose(trace);
  await app.complete();
  for (const name of ['hp', 'rfsd', 'prefetch', 'ngram', 'nb-awrp-da']) {
    await app.press('Papers');
    await app.press(`Run the ${name} experiment`);
    await expect(app.page.locator('#experiment')).toContainText('The claim');
    const { results } = JSON.parse(hitpoint('experiment', name, trace, '--output', 'json'));
    expect(JSON.parse(await app.results()).results).toEqual(results);
  }
});

test('Watch HP starts on the paper’s twelve objects, and steps and plays', async ({ app, page }) => {
  await page.clock.install();
  await app.open(`${small}&view=watch`);
  const residents = page.getByRole('list', { name: 'Residents' }).locator('li:not(.evicted)');
  await expect(residents).toHaveText([3, 3, 2, 1, 1, 1, 2, 1, 1, 3, 2, 2].map((hp, i) => `${i + 1} ${hp} HP`));

  await app.press('Step');
  await expect(residents).toHaveText(['1 2 HP', '2 2 HP', '7 1 HP', '10 2 HP', '11 1 HP', '12 1 HP', '13 1 HP']);
  await expect(page.locator('#runs')).toContainText('4, 5, 6, 8, 9, 3');

  await app.press('Next eviction');
  await expect(page.getByRole('list', { name: 'Hosts seen yesterday' })).toContainText('news.example');
  await expect(page.getByRole('list', { name: 'Hosts seen today' })).toContainText('blog.example');

  await app.press('Play');
  await page.clock.runFor(30_000);
  await expect(page.locator('#stage')).toContainText('Request 44 of 44');
  await expect(app.button('Play')).toBeVisible();

  await app.field('Position').fill('23');
  await app.type('evict', '0');
  await expect(page.locator('.residents .evicted')).toHaveText(['4 evicted']);
});

test.describe('with Service Workers', () => {
  test.use({ serviceWorkers: 'allow' });

  test('the copied sw.js and the downloaded library run in a scratch site', async ({ app, page, context }) => {
    await app.open(`${small}&budget=64KiB`);
    const at = JSON.parse(await app.results()).results.filter((r) => r.capacity === 65536);
    await app.press('Ship it');
    await expect(page.locator('#worker-script')).toContainText(`'${at.sort((a, b) => b.hits - a.hits)[0].policy}'`);
    await app.press('Compare');
    await app.type('Policy 1', 'hp:evict=25');
    await app.press('Ship hp:evict=25');

    const root = app.testInfo.outputPath('site');
    mkdirSync(root, { recursive: true });
    app.file('site/sw.js', await app.copy('Copy sw.js'));
    await expect(app.button('Copied')).toHaveCount(0);
    app.file('site/index.html', `<!doctype html><link rel="icon" href="data:,">${await app.copy('Copy the tag')}`);
    for (const name of ['hitpoint-sw.js', 'hitpoint.wasm', 'hitpoint.js']) {
      app.file(`site/${name}`, await app.download(page.getByRole('link', { name, exact: true })));
    }
    for (let i = 0; i < 8; i++) app.file(`site/${i}.txt`, 'x'.repeat(10_000));

    const scratch = await serveSite({ root });
    try {
      const visit = await context.newPage();
      await visit.goto(scratch.url);
      await visit.waitForFunction(() => navigator.serviceWorker.controller);
      const stats = await visit.evaluate(async () => {
        const cache = await (await import('./hitpoint.js')).register('./sw.js');
        for (const i of [0, 1, 2, 3, 4, 5, 6, 7, 7]) {
          await (await fetch(`${i}.txt`)).text();
          await cache.settled();
        }
        return cache.stats();
      });
      // The seventh file does not fit, and a quarter of the budget is two files.
      expect(stats).toMatchObject({
        policy: 'hp:evict=25',
        budget: 65536,
        core: 'ready',
        hits: 1,
        evictions: 2,
        bytes: 60_000,
      });
    } finally {
      await scratch.close();
    }
  });
});

test.describe('from the live example', () => {
  test.use({ serviceWorkers: 'allow' });

  test('one click sends the recording, which replays to the worker’s hits', async ({ app, page, context, site }) => {
    await page.goto(`${site.url}example/`);
    const pictures = page.locator('#albums button');
    const counted = async () =>
      (await page.locator('#hits, #misses').allTextContents()).reduce((sum, n) => sum + Number(n), 0);
    // The app opens one picture by itself.
    await expect.poll(counted).toBe(1);
    for (const [before, i] of [0, 1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 0, 10, 11, 12, 13, 1, 0].entries()) {
      await pictures.nth(i).click();
      await expect.poll(counted, { intervals: [20] }).toBe(before + 2);
    }
    const stats = await page.evaluate(async () =>
      (await (await import('../lib/hitpoint.js')).register('sw.js')).stats(),
    );
    expect(stats.hits).toBeGreaterThan(0);

    [app.page] = await Promise.all([context.waitForEvent('page'), app.button('Simulate this recording').click()]);
    await expect(app.page.getByRole('alert')).toContainText('This is a worker’s recording');
    await expect(app.field('Budget')).toHaveValue(`${stats.budget / 1000}KB`);
    const { results } = JSON.parse(await app.results());
    const replayed = results.find((r) => r.policy === stats.policy && r.capacity === stats.budget);
    expect(replayed).toMatchObject({ hits: stats.hits, evictions: stats.evictions });
  });
});
