import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { hitpoint } from '../testkit/command.js';
import { listen } from '../testkit/site.js';

const html = '<link rel="icon" href="data:,"><link rel="stylesheet" href="/style.css"><script src="/big.js"></script>';
const script = `// ${'"\\'.repeat(1_500_000)}`;
const routes = {
  '/': [{ 'content-type': 'text/html', etag: '"1"', 'cache-control': 'no-cache' }, html],
  '/style.css': [{ 'content-type': 'text/css', 'cache-control': 'max-age=600' }, 'p{}'],
  '/big.js': [{ 'content-type': 'text/javascript', 'cache-control': 'max-age=600' }, script],
  '/secret': [{ 'content-type': 'text/plain', 'cache-control': 'no-store' }, 'secret'],
};

function answer(request, response) {
  const [headers, body] = routes[request.url] ?? [];
  if (!body) response.writeHead(404).end();
  else if (request.headers['if-none-match']) response.writeHead(304).end();
  else response.writeHead(200, headers).end(body);
}

// Playwright's recordHar is Playwright's own work. This opens Chromium's DevTools on the page, and
// calls what its "Export HAR" button calls.
test('a HAR that DevTools exports is read', async ({ launchOptions }, info) => {
  const server = await listen(answer);
  const profile = info.outputPath('profile');
  const browser = await chromium.launchPersistentContext(profile, {
    ...launchOptions,
    args: [
      '--remote-debugging-port=0',
      '--remote-allow-origins=devtools://devtools',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  try {
    const page = await browser.newPage();
    const { targetInfo } = await (await browser.newCDPSession(page)).send('Target.getTargetInfo');
    const [port] = (await readFile(join(profile, 'DevToolsActivePort'), 'utf8')).split('\n');
    const devtools = await browser.newPage();
    const socket = `127.0.0.1:${port}/devtools/page/${targetInfo.targetId}`;
    await devtools.goto(`devtools://devtools/bundled/devtools_app.html?panel=network&ws=${socket}`);
    await devtools.getByRole('checkbox', { name: /(Preserve|Keep) log/ }).check();

    await page.goto(`${server.origin}/`);
    await page.goto('about:blank');
    await page.goto(`${server.origin}/`);
    await page.evaluate(async () => {
      for (const [path, method] of [['/secret'], ['/', 'POST'], ['/missing']])
        await (await fetch(path, { method })).text();
    });
    const exported = () =>
      devtools.evaluate(async (origin) => {
        const [HAR, Logs, Common] = await Promise.all(
          ['./models/har/har.js', './models/logs/logs.js', './core/common/common.js'].map((path) => import(path)),
        );
        const requests = Logs.NetworkLog.NetworkLog.instance().requests();
        const finished = requests.filter((request) => request.finished && request.url().startsWith(origin));
        let text = '';
        const stream = { write: async (chunk) => (text += chunk) };
        await HAR.Writer.Writer.write(stream, finished, { sanitize: true }, new Common.Progress.Progress());
        return text;
      }, server.origin);
    await expect.poll(async () => JSON.parse(await exported()).log.entries.length).toBe(9);
    const har = await exported();
    expect(har.length, 'a body is longer than a line may be').toBeGreaterThan(script.length);
    const file = info.outputPath('export.har');
    await writeFile(file, har);

    const { trace } = JSON.parse(hitpoint('stats', file, '--output', 'json'));
    expect(trace).toMatchObject({ format: 'har', records: 9, requests: 6, objects: 3 });
    expect(trace.skipped).toEqual({ method: 1, status: 1, 'no-store': 1 });
    const rows = hitpoint('convert', file).trim().split('\n').slice(1);
    const requests = rows.map((row) => row.split(',')).map(([, , url, size, , type]) => `${url} ${size} ${type}`);
    const visit = [`/ ${html.length} html`, '/style.css 3 other', `/big.js ${script.length} application`];
    expect(requests.sort()).toEqual([...visit, ...visit].map((request) => server.origin + request).sort());
  } finally {
    await browser.close();
    await server.close();
  }
});
