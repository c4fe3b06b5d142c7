// The http strategy against the http-cache-tests suite, with Chromium's own cache as the peer.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import handleConfig from 'http-cache-tests/server/handle-config.mjs';
import handleState from 'http-cache-tests/server/handle-state.mjs';
import handleTest from 'http-cache-tests/server/handle-test.mjs';
import { dist, root } from '../../testkit/paths.js';
import { listen } from '../../testkit/site.js';
import { expect, test } from './kit.js';

const handlers = { config: handleConfig, state: handleState, test: handleTest };
const script = `importScripts('hitpoint-sw.js');
  hitpoint.serve({ routes: [{ match: '/test/', strategy: 'http', fetchOptions: { cache: 'no-store' } }] });`;

function serveSuite() {
  return listen((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const [, first, ...rest] = pathname.split('/');
    if (Object.hasOwn(handlers, first)) return handlers[first](rest, request, response);
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    if (first === 'sw.js') return send('text/javascript', script);
    if (/^hitpoint/.test(first)) return send('text/javascript', readFileSync(join(dist, 'lib', first)));
    if (!pathname.endsWith('.mjs')) return send('text/html', '<!doctype html>');
    send('text/javascript', readFileSync(join(root, 'node_modules/http-cache-tests', pathname)));
  });
}

/** Returns the outcome of each required test that applies to a browser: true, or why it failed. */
async function runSuite(browser, withWorker) {
  const [server, page] = [await serveSuite(), await browser.newPage()];
  await page.goto(server.origin);
  const outcomes = await page.evaluate(async (withWorker) => {
    if (withWorker) await (await import('/hitpoint.js')).register('/sw.js');
    const { runTests, getResults } = await import('/client/runner.mjs');
    const required = (await import('/tests/index.mjs')).default
      .flatMap((group) => group.tests)
      .filter(({ kind = 'required' }) => kind === 'required');
    await runTests([{ tests: required }], (...args) => fetch(...args), true, location.origin, 200);
    return getResults();
  }, withWorker);
  await Promise.all([page.close(), server.close()]);
  return outcomes;
}

test('the http strategy passes at least 95% as many required tests as Chromium', async ({ browser }) => {
  const [peer, ours] = [await runSuite(browser, false), await runSuite(browser, true)];
  const passed = (outcomes) => Object.keys(outcomes).filter((id) => outcomes[id] === true);
  console.log(
    `http-cache-tests: ${passed(ours).length} against Chromium's ${passed(peer).length}, of ${Object.keys(peer).length}`,
  );
  for (const id of Object.keys(ours).filter((id) => ours[id] !== true)) {
    console.log(`  ${peer[id] === true ? 'worker alone' : 'both'} failed ${id}: ${ours[id][1]}`);
  }
  expect(passed(peer).length).toBeGreaterThan(100);
  expect(passed(ours).length).toBeGreaterThanOrEqual(0.95 * passed(peer).length);
});
