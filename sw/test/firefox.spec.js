// The main situations, in Firefox.
import { launchFirefox } from '../../testkit/firefox.js';
import { App, expect, files, numbered, pageHTML, storageNames, test } from './kit.js';

test('Firefox: budget, restart, offline, Range, update and removal', async ({ site }, { outputDir }) => {
  const options = (budget) =>
    `{ budget: ${budget}, precache: ['hitpoint.js'], offline: 'offline.html', routes: [${files()}] }`;
  for (const name of ['visited', 'offline']) site.on(`${name}.html`, pageHTML(name));
  const visit = async (action) => {
    const browser = await launchFirefox({ userDataDir: outputDir });
    return action(new App(await browser.newPage(), site)).finally(() => browser.close());
  };

  const before = await visit(async (app) => {
    await app.start(options(3e6));
    await app.getAll(numbered(60, (i) => `file/${i % 10 ? 10_000 : 1_000_000}/n${i}${i % 3 ? '' : '?gzip'}`));
    await app.ask('settled');
    await app.getEach(['file/5000/v?gzip', 'file/5000/v?gzip']);
    await app.open(`${site.url}visited.html`);
    await app.ask('settled');
    const stats = await app.expectAgreement();
    expect(stats).toMatchObject({ core: 'ready', error: null, hits: 1, misses: 62, repairs: 0 });
    expect(stats.evictions).toBeGreaterThan(0);
    return app.ask('entries');
  });

  site.down = true;
  await visit(async (app) => {
    await app.open(`${site.url}never.html`);
    expect(await app.page.title()).toBe('offline');
    expect(await app.ask('entries')).toEqual(before);
    await app.open(`${site.url}visited.html`);
    expect(await app.page.title()).toBe('visited');
    await app.getAll(['file/5000/v?gzip']);
    const range = (range) => app.get('file/5000/v?gzip', { headers: { range } });
    expect(await range('bytes=0-99')).toMatchObject({ status: 206, size: 100, slice: true });
    expect((await range('bytes=5000-')).status).toBe(416);

    site.down = false;
    await app.update(options(30_000));
    expect((await app.expectAgreement()).budget).toBe(30_000);
    await app.ask('remove');
    expect(await storageNames(app.page)).toEqual([]);
  });
});
