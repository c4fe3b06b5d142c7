import axe from 'axe-core';
import { expect, small, test } from './kit.js';

/** Goes through every view, and the states that add something to one. */
async function tour(app, look) {
  const { page } = app;
  const long = `${'very-long-name-'.repeat(8)}.csv`;
  await app.open(
    'clients=3&days=4&policy=hp,lru,rfsd,prefetch,nb-awrp-da,gdsf,belady,hp:evict=10:max=3:week=1:group=section',
  );
  await app.button('Parameters of hp').first().click();
  for (const summary of await page.locator('summary').all()) await summary.click();
  await look('Compare');
  await app.button('Add a policy').click();
  await look('the catalogue');
  await page.keyboard.press('Escape');
  for (const view of ['Understand', 'Ship it', 'Papers']) {
    await app.press(view);
    await look(view);
  }
  await app.press('Run the hp experiment');
  await app.type('Cache sizes', '-3');
  await look('an experiment, with a bad size');
  await app.press('Watch HP');
  await app.press('Step');
  await look('Watch HP');
  await page.getByLabel('The traffic being compared').check();
  await app.press('Next eviction');
  await look('Watch HP on the trace');
  await app.choose(app.file(long, 'Wann;Was\n1;k1\n2;k2\n'));
  await expect(app.field('Column 1')).toBeVisible();
  await look('a question about a file');
}

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 375],
]) {
  test.describe(`${width} px wide`, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    test('no view has a serious fault in either colour scheme, or scrolls sideways', async ({ app, page }) => {
      test.slow();
      await page.addInitScript(axe.source);
      const faults = (options) =>
        page.evaluate(async (options) => {
          const { violations } = await window.axe.run({ resultTypes: ['violations'], ...options });
          return violations
            .filter(({ impact }) => impact === 'serious' || impact === 'critical')
            .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
        }, options);
      await tour(app, async (place) => {
        expect.soft(await faults({}), place).toEqual([]);
        await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth), place).toBe(width);
      });
    });
  });
}

test('everything is reached and worked by keyboard', async ({ app, page }) => {
  await app.open(small);
  const tabTo = async (locator) => {
    for (let i = 0; i < 150 && !(await locator.evaluate((e) => e === document.activeElement)); i++) {
      await page.keyboard.press('Tab');
    }
    await expect(locator).toBeFocused();
  };
  const use = async (locator, key = 'Enter') => {
    await tabTo(locator);
    await page.keyboard.press(key);
    await app.complete();
  };

  await Promise.all([page.waitForEvent('filechooser'), use(page.getByLabel('Trace'))]);
  await use(app.field('Budget'), 'ArrowDown');
  await expect(page.locator('#at-budget h2')).toContainText('1 MiB');
  await use(app.field('Hit ratio'), 'ArrowRight');
  await expect(app.field('Byte hit ratio')).toBeFocused();
  await use(app.field('Difference from LRU'), 'Space');
  await expect(page.locator('#every-size h2')).toContainText('Byte hit ratio, points from LRU');

  await use(app.button('Add a policy'));
  await use(page.getByRole('button', { name: /^fifo Evicts/ }));
  await expect(app.button('Add a policy')).toBeFocused();
  await tabTo(app.field('Policy 4'));
  await page.keyboard.type('sieve\n');
  await expect(page.locator('.legend').first()).toContainText('sieve');
  await expect(app.field('Policy 4')).toBeFocused();
  await Promise.all([page.waitForEvent('download'), use(app.button('Download JSON'))]);

  await use(app.button('Ship lru'));
  await expect(app.button('Ship it')).toBeFocused();
  await expect(page.locator('#worker-script')).toContainText("policy: 'lru'");
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Enter');
  await use(app.button('Step'));
  await page.keyboard.press('Enter');
  await use(app.field('Position'), 'ArrowRight');
  await expect(page.locator('#stage')).toContainText('Request 25 of 44');
});
