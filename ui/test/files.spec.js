import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { hitpoint } from '../../testkit/command.js';
import { realTrace } from '../../testkit/paths.js';
import { expect, log, test } from './kit.js';

const sameAsSmall = ['--policy', 'hp,lru,gdsf', '--size', '64KiB,256KiB,1MiB'];
const commandJSON = (...args) => hitpoint('sim', ...args, ...sameAsSmall, '--output', 'json');

test('the NASA log draws the chart, and gives exactly the command’s JSON and CSV', async ({ app, page }) => {
  const nasa = realTrace('raw/nasa-jul95-200k.log.gz');
  await app.open();
  await app.choose(nasa);
  expect(await app.results()).toBe(commandJSON(nasa));
  expect(await app.results('CSV')).toBe(hitpoint('sim', nasa, ...sameAsSmall, '--output', 'csv'));
  await expect(app.chart.locator('[aria-label=dot] > *')).toHaveCount(9);
  await expect(page.locator('#status')).toHaveText('nasa-jul95-200k.log.gz191,211 requests');
});

for (const [trace, perClient] of [
  ['epa', false],
  ['bu-b19-jan', true],
]) {
  test(`the expected counts on ${trace} are matched in the browser`, async ({ app }) => {
    const rows = readFileSync(realTrace('expected.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(','))
      .filter((row) => row[0] === trace && row[1] === String(perClient))
      .filter((row) => /^(hp|lru|fifo|lfu|size|hyper-g|gds|gdsf|lfuda)(:|$)/.test(row[2]));
    const sample = rows.filter((row) => row[3] === rows[0][3]);
    expect(sample.length).toBeGreaterThan(5);
    await app.open(`days=1&policy=${sample.map((row) => row[2])}&size=${rows[0][3]}&per-client=${+perClient}`);
    await app.choose(realTrace(`clean/${trace}.csv.gz`));
    const { results } = JSON.parse(await app.results());
    expect(results.map((r) => [r.requests, r.hits, r.bytes, r.hit_bytes, r.eviction_runs])).toEqual(
      sample.map((row) => row.slice(4, 9).map(Number)),
    );
  });
}

test('several files, a folder and a drop each make one trace', async ({ app, page }) => {
  await app.open();
  const folder = app.testInfo.outputPath('logs');
  mkdirSync(`${folder}/old`, { recursive: true });
  const files = [
    app.file('logs/access.log', log(['/a', '/bb', '/a'], 2)),
    app.file('logs/old/access.log.gz', gzipSync(log(['/a', '/ccc'], 1))),
  ];
  app.file('logs/.hidden', log(['/never']));
  app.file('logs/notes.pdf', '%PDF-1.7');

  await app.choose(files);
  expect(await app.results()).toBe(commandJSON(...files));

  await page.getByLabel('Folder').setInputFiles(dirname(files[0]));
  await expect(page.locator('#status')).toHaveText('logs/5 requests');
  expect(await app.results()).toBe(commandJSON(folder));
  await app.press('See the import report');
  await expect(page.locator('#import')).toContainText('Left out logs/notes.pdf');

  await app.choose(files[0]);
  await expect(page.locator('#status')).toHaveText('access.log3 requests');
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 200, y: 500, data });
  }
  await expect(page.locator('#status')).toHaveText('logs/5 requests');
  expect(await app.results()).toBe(commandJSON(folder));
});

test('an empty file and a picture each get a message, and the run before them is kept', async ({ app }) => {
  await app.open();
  await app.choose(app.file('good.log', log(['/a', '/a'])));
  const good = await app.results();
  for (const [name, content, message] of [
    ['empty.log', '', 'empty.log: the file is empty'],
    ['cat.png', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'), 'cat.png: the file is a picture'],
    ['cut.gz', gzipSync(log(['/a', '/b'])).subarray(0, 40), 'cut off'],
  ]) {
    await app.choose(app.file(name, content));
    await expect(app.alert).toContainText(message);
    await expect(app.button('Download JSON')).toBeDisabled();
  }
  await app.press('Back to good.log');
  expect(await app.results()).toBe(good);
});

test('a file that has changed on disk gets a message, and can be chosen again', async ({ app, page }) => {
  await app.open();
  const path = app.file('access.log', log(['/a', '/a']));
  await app.choose(path);
  await app.results();
  app.file('access.log', log(['/a']));
  await page.locator('summary', { hasText: 'Traffic' }).click();
  await app.field('Filter').selectOption('classic');
  await expect(app.alert).toContainText('access.log: the file can no longer be read');
  await app.choose(path);
  expect(JSON.parse(await app.results()).trace.requests).toBe(1);
});

test('the page asks what an unclear file leaves open, and reads it as the flags would', async ({ app, page }) => {
  await app.open();
  const dates = app.file('dates.csv', 'time,url,size\n03/04/2024 10:00,/a,5\n04/03/2024 10:00,/a,5\n');
  await app.choose(dates);
  await expect(app.alert).toContainText('dates.csv');
  await app.button('Day, month, year').click();
  expect(await app.results()).toBe(commandJSON(dates, '--date-order', 'dmy'));

  const columns = app.file('columns.csv', 'Wann;Was;Wie viel\n1;k1;50\n2;k2;70\n3;k1;50\n');
  await app.choose(columns);
  await expect(app.button('Read these columns')).toBeDisabled();
  await app.field('Column 2').selectOption('url');
  await app.field('Column 3').selectOption('size');
  await app.button('Read these columns').click();
  expect(await app.results()).toBe(commandJSON(columns, '--columns', 'url=2,size=3'));

  const posts = app.file('posts.log', log(['/a', '/a']).replaceAll('GET', 'POST'));
  await app.choose(posts);
  await expect(app.alert).toContainText('2 records, skipped: not a GET');
  await page.getByLabel('Filter').selectOption('none');
  expect(await app.results()).toBe(commandJSON(posts, '--filter', 'none'));
});

test('markup in a trace’s URLs, lines and name is shown as text', async ({ app, page }) => {
  const markup = '<img/src=x/onerror=alert(1)>';
  const name = '<img src=x onerror=alert(1)>.log';
  await app.open('days=1&policy=ngram,lru&size=1MB&train=0.5');
  const urls = Array.from({ length: 40 }, (_, i) => `/${i % 2}${markup}`);
  await app.choose(app.file(name, `${log(urls).replace(/^c\d/gm, 'c')}${markup}\n`));
  await expect(page.locator('#status')).toContainText(name);
  await app.complete();
  const svg = String(await app.download(app.button('Download SVG').first()));
  expect(svg).toContain('&lt;img src=x');
  await app.press('Understand');
  await expect(page.locator('#import')).toContainText(`${name}:41`);
  await expect(page.locator('#lessons')).toContainText(markup);
  await expect(page.locator('#app img')).toHaveCount(0);
  await app.press('Watch HP');
  await page.getByLabel('The traffic being compared').check();
  await expect(page.locator('.narration')).toContainText(markup);
  await expect(page.locator('#app img')).toHaveCount(0);
});
