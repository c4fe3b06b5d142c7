import { delimiter, join } from 'node:path';
import { expect } from '@playwright/test';
import { dist, root } from '../testkit/paths.js';
import { serveSite } from '../testkit/site.js';
import { devDependencies, snippet, tarball, test, version } from './kit.js';

const manual = 'docs/install.md';
const controlled = () => navigator.serviceWorker.controller?.state === 'activated';

test.describe.configure({ timeout: 900_000 });

test('the tarball sets up a static site without Go, which then works offline', async ({ project, page }) => {
  project.hideGo();
  project.install(tarball);
  project.write('public/a b#1.txt', 'odd name');
  const printed = project.run(snippet(manual, 'hitpoint-cache init'));
  project.write('public/index.html', `<!doctype html><h1>Home</h1>${/<script.*<\/script>/s.exec(printed)[0]}`);

  const starter = await serveSite({ root: project.path('public'), wasmType: 'text/plain' });
  await page.goto(starter.url);
  await page.waitForFunction(controlled);
  const stats = await page.evaluate(async () => {
    const cache = await (await import('./hitpoint.js')).register('sw.js');
    await (await fetch('a%20b%231.txt')).text();
    await cache.settled();
    return cache.stats();
  });
  expect(stats).toMatchObject({ core: 'ready', entries: 1, budget: 50 << 20 });

  project.write('public/sw.js', snippet(manual, '// public/sw.js'));
  project.run(snippet(manual, 'manifest public'));
  const site = await serveSite({ root: project.path('public') });
  await page.goto(site.url);
  await page.waitForFunction(controlled);
  await Promise.all([starter.close(), site.close()]);
  await page.reload();
  await expect(page.getByRole('heading')).toHaveText('Home');
  expect(await page.evaluate(async () => (await fetch('a b%231.txt', { cache: 'no-store' })).text())).toBe('odd name');
});

test("the README's worker and commands run", async ({ project, page }) => {
  project.run(`cp -R '${join(dist, 'lib')}' site`);
  project.write('site/sw.js', snippet('README.md', '// sw.js'));
  project.write('site/index.html', `<script type="module">${snippet('README.md', 'in your pages')}</script>`);
  const site = await serveSite({ root: project.path('site') });
  await page.goto(site.url);
  await page.waitForFunction(controlled);
  const stats = await page.evaluate(async () => {
    const cache = await (await import('./hitpoint.js')).register('sw.js');
    await (await fetch('hitpoint-licenses.txt')).text();
    await cache.settled();
    return cache.stats();
  });
  await site.close();
  expect(stats).toMatchObject({ core: 'ready', policy: 'hp-auto', entries: 1 });

  project.env.PATH = join(root, '.generated') + delimiter + project.env.PATH;
  const commands = snippet('README.md', 'hitpoint sim').replace('go install ./cmd/hitpoint', 'set -e');
  expect(project.run(commands)).toMatch(/^hp-auto\*? +1 MiB/m);
});

test('a Vite app with a base path builds, and works offline', async ({ project, page }) => {
  project.install(tarball, `vite@${devDependencies.vite}`);
  for (const name of ['vite.config.js', 'src/sw.js', 'src/offline.js'])
    project.write(name, snippet(manual, `// ${name}`));
  project.write('index.html', '<!doctype html><script type="module" src="/src/main.js"></script><h1></h1>');
  project.write('src/lazy.js', "export default 'Loaded late';");
  project.write(
    'src/main.js',
    `import { cache } from './offline.js';
     window.cache = cache;
     window.later = async () => { document.querySelector('h1').textContent = (await import('./lazy.js')).default; };`,
  );
  project.run(snippet(manual, 'vite build'));
  expect(project.read('dist/precache.js')).not.toContain('.wasm');

  const site = await serveSite({ root: project.path('dist'), base: '/app/' });
  await page.goto(site.url);
  await page.evaluate(async () => (await cache).settled());
  await site.close();
  await page.goto(`${site.url}some/route`);
  await page.evaluate(() => later());
  await expect(page.getByRole('heading')).toHaveText('Loaded late');
  const stats = await page.evaluate(async () => {
    await (await cache).settled();
    return (await cache).stats();
  });
  expect(stats.core).toBe('ready');
});

test('the types accept right options and refuse wrong ones', ({ project }) => {
  project.install(tarball);
  project.write(
    'page.ts',
    `import { register } from 'hitpoint-cache';
     export const bytes: number = (await (await register('sw.js')).stats()).bytes;
     // @ts-expect-error
     export const text: string = (await (await register('sw.js')).stats()).bytes;`,
  );
  project.write(
    'worker.ts',
    `import { serve } from 'hitpoint-cache/worker';
     import { HitpointPlugin } from 'hitpoint-cache/workbox';
     serve({ budget: '1MB', routes: [{ match: /a/, strategy: 'cache-first' }] });
     new HitpointPlugin({ policy: 'hp-auto' });
     // @ts-expect-error
     serve({ routes: [{ match: /a/, strategy: 'cache-last' }] });`,
  );
  const tsc = `'${join(root, 'node_modules/.bin/tsc')}' --noEmit --strict --module nodenext`;
  project.run(`${tsc} --lib es2023,dom page.ts && ${tsc} --lib es2023,webworker worker.ts`);
});

test('the package installs from a git URL', ({ project }) => {
  project.install(`git+${project.repository()}`);
  expect(project.run('npx hitpoint-cache --version').trim()).toBe(version);
  project.run('mkdir site && npx hitpoint-cache init site');
  expect(project.read('site/hitpoint.wasm').slice(0, 4)).toBe('\0asm');
  expect(project.has('node_modules/hitpoint-cache/lib/types/worker/index.d.ts')).toBe(true);
});

test('Go installs the command from a clone and from a git URL, and another module imports the core', ({ project }) => {
  const url = project.repository();
  const compare = 'generate zipf --requests 1000 | bin/hitpoint sim - --policy lru --size 10% --output csv';
  project.env.GOBIN = project.path('bin');
  project.run('go install ./cmd/hitpoint', 'hitpoint');
  const fromClone = project.run(`bin/hitpoint ${compare} && rm bin/hitpoint`);
  expect(fromClone).toMatch(/^lru,\d+,1000,/m);

  // Hitpoint comes from the repository on disk, into a module cache of the test's own.
  const [cache, proxy] = project.run('go env GOMODCACHE GOPROXY').trim().split('\n');
  Object.assign(project.env, {
    GOMODCACHE: project.path('modules'),
    GOFLAGS: '-modcacherw',
    GOPROXY: `file://${cache}/cache/download,${proxy}`,
    GOSUMDB: 'off',
    GOPRIVATE: 'github.com/hitpoint-cache',
    GONOPROXY: 'github.com/hitpoint-cache',
    GIT_ALLOW_PROTOCOL: 'file',
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: `url.${url}.insteadOf`,
    GIT_CONFIG_VALUE_0: 'https://github.com/hitpoint-cache/hitpoint',
  });
  project.run('go install github.com/hitpoint-cache/hitpoint/cmd/hitpoint@main');
  expect(project.run(`bin/hitpoint ${compare}`)).toBe(fromClone);

  project.write('mine/go.mod', 'module example.com/mine\n');
  project.write('mine/main.go', project.read('hitpoint/examples/ownpolicy/main.go'));
  project.run('go get github.com/hitpoint-cache/hitpoint@main', 'mine');
  expect(project.run('go run -mod=mod .', 'mine')).toMatch(/^lru: \d+ hits.*\nimages-last: \d+ hits/);
});
