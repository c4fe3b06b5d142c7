// Fixtures for the worker's tests in Chromium.
import { writeFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { hitpoint } from '../../testkit/command.js';
import { startSite } from './site.js';

export { files, pageHTML, random } from './site.js';
export { expect };

/** A page of a scratch site, under Playwright or Puppeteer. */
export class App {
  constructor(page, site) {
    this.page = page;
    this.site = site;
  }

  async start(options, before) {
    this.site.deploy(options, before);
    return this.open();
  }

  async open(url = this.site.url, registration = undefined) {
    await this.page.goto(url);
    await this.page.evaluate(async (options) => {
      window.cache = await register('sw.js', options);
    }, registration);
    return this;
  }

  get(url, init) {
    return this.page.evaluate(([url, init]) => get(url, init), [url, init]);
  }

  /** Fetches files at once, and checks each byte. */
  async getAll(urls) {
    const broken = await this.page.evaluate(async (urls) => {
      const results = await Promise.all(urls.map((url) => get(url)));
      return urls.filter((_, i) => !results[i].whole);
    }, urls);
    expect(broken).toEqual([]);
  }

  /** Fetches files one by one, settling after each. */
  async getEach(urls) {
    const broken = await this.page.evaluate(async (urls) => {
      const broken = [];
      for (const url of urls) {
        if (!(await get(url)).whole) broken.push(url);
        await cache.settled();
      }
      return broken;
    }, urls);
    expect(broken).toEqual([]);
  }

  /** Calls a method of the page helper. */
  ask(method, argument) {
    return this.page.evaluate(([method, argument]) => cache[method](argument), [method, argument]);
  }

  async settledStats() {
    await this.ask('settled');
    return this.ask('stats');
  }

  inWorker(code) {
    return this.page.evaluate((code) => inWorker(code), code);
  }

  /** Lists what is really in Cache Storage. */
  shelved(name) {
    return this.page.evaluate((name) => shelved(name), name);
  }

  async shelvedPaths() {
    await this.ask('settled');
    return (await this.shelved()).map(({ url }) => url.replace(this.site.url, '')).sort();
  }

  /** Checks that the index equals Cache Storage, within the budget. It does not settle, which would mend them. */
  async expectAgreement() {
    const line = ({ url, size }) => `${url} ${size}`;
    const [entries, stats, shelved] = [await this.ask('entries'), await this.ask('stats'), await this.shelved()];
    expect(entries.map(line).sort()).toEqual(shelved.map(line).sort());
    expect(stats.bytes).toBe(shelved.reduce((sum, { size }) => sum + size + stats.overhead, 0));
    expect(stats.bytes).toBeLessThanOrEqual(stats.budget);
    return stats;
  }

  /** Stops every worker without notice, as the browser does. */
  async stop() {
    const devtools = await this.page.context().newCDPSession(this.page);
    await devtools.send('ServiceWorker.enable');
    await devtools.send('ServiceWorker.stopAllWorkers');
    await devtools.detach();
  }

  /** Deploys a new worker, and waits until it is installed. */
  async install(options, before) {
    this.site.deploy(options, before);
    await this.page.evaluate(async () => {
      const waiting = new Promise((resolve) => cache.on('waiting', resolve));
      await cache.registration.update();
      await waiting;
    });
  }

  async update(options, before) {
    await this.install(options, before);
    expect(await this.ask('acceptUpdate')).toBe(true);
  }

  recording(options) {
    return this.page.evaluate(async (options) => (await cache.exportTrace(options)).text(), options);
  }
}

/** Replays a trace with the command, under a worker's settings. */
export function simulate(text, { policy, budget, overhead }, name = 'recording.jsonl') {
  const file = base.info().outputPath(name);
  writeFileSync(file, text);
  const flags = ['--policy', policy, '--size', budget, '--overhead', overhead, '--output', 'json'];
  return JSON.parse(hitpoint('sim', file, ...flags.map(String))).results[0];
}

export const numbered = (count, name) => Array.from({ length: count }, (_, i) => name(i));

/** Lists the names of an origin's caches and databases. */
export const storageNames = (page) =>
  page.evaluate(async () => [...(await caches.keys()), ...(await indexedDB.databases()).map(({ name }) => name)]);

// biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
async function siteFixture({}, use) {
  const site = await startSite();
  await use(site);
  await site.close();
}

export const test = base.extend({
  site: siteFixture,
  /** A second origin. */
  other: siteFixture,
  app: ({ page, site }, use) => use(new App(page, site)),
});
