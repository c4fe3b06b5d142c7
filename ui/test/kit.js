// Fixtures for the page's tests. Every test runs under a sub-path, and fails on an error in the console.
import { readFileSync, writeFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { serveSite } from '../../testkit/site.js';

export { expect };

/** The settings of a short run, for the tests that are not about the opening one. */
export const small = 'clients=3&days=4&policy=hp,lru,gdsf&size=64KiB,256KiB,1MiB';

class Simulator {
  constructor(page, site, testInfo) {
    Object.assign(this, { page, site, testInfo });
    this.alert = page.getByRole('alert');
    this.chart = page.locator('#by-size svg');
    this.verdict = page.locator('#sizes h2');
  }

  async open(link = small) {
    await this.page.goto(this.site.url + (link && `#${link}`));
    await this.complete();
  }

  complete() {
    return expect(this.page.getByRole('status')).toHaveText('The run is complete.', { timeout: 90_000 });
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async press(name) {
    await this.button(name).click();
    await this.complete();
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true }).filter({ visible: true });
  }

  async type(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  /** Writes a file for this test, and returns its path. */
  file(name, content) {
    const path = this.testInfo.outputPath(name);
    writeFileSync(path, content);
    return path;
  }

  choose(files) {
    return this.page.getByLabel('Trace').setInputFiles(files);
  }

  /** Clicks something, and returns the bytes that it downloads. */
  async download(locator) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), locator.click()]);
    return readFileSync(await download.path());
  }

  async results(format = 'JSON') {
    await expect(this.button(`Download ${format}`)).toBeEnabled({ timeout: 90_000 });
    return String(await this.download(this.button(`Download ${format}`)));
  }

  async copy(name) {
    await this.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await this.button(name).click();
    await expect(this.button('Copied')).toBeVisible();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}

export const test = base.extend({
  wasmType: [undefined, { option: true }],
  // Installing the page's worker copies 15 MB, so only the tests that are about it do.
  serviceWorkers: 'block',
  site: async ({ wasmType }, use) => {
    const site = await serveSite({ wasmType });
    await use(site);
    await site.close();
  },
  app: async ({ page, context, site }, use, testInfo) => {
    const errors = [];
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    context.on('weberror', (error) => errors.push(error.error().message));
    await use(Object.assign(new Simulator(page, site, testInfo), { errors }));
    expect(errors).toEqual([]);
  },
});

/** Returns a log in Common Log Format, with one line for each URL. */
export function log(urls, day = 1) {
  const line = (url, i) =>
    `c${i % 3} - - [0${day}/Jul/2024:10:00:${String(i % 60).padStart(2, '0')} +0000] "GET ${url} HTTP/1.1" 200 ${100 * url.length}\n`;
  return urls.map(line).join('');
}
