import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { root } from '../testkit/paths.js';
import { test } from './kit.js';

const cli = `node '${join(root, 'lib/cli.js')}'`;

test('init overwrites nothing, and can be run again', ({ project }) => {
  project.write('site/sw.js', '// mine');
  project.write('site/hitpoint.js', '// mine too');
  expect(project.attempt(`${cli} init site`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/hitpoint\.js.*--upgrade/),
  });
  expect(readdirSync(project.path('site'))).toEqual(['hitpoint.js', 'sw.js']);
  expect(project.read('site/hitpoint.js')).toBe('// mine too');

  expect(project.run(`${cli} init site --upgrade`)).toContain("importScripts('hitpoint-sw.js')");
  expect(project.read('site/hitpoint.js')).toContain('register');
  expect(project.read('site/sw.js')).toBe('// mine');
  expect(project.run(`${cli} init site`)).not.toContain('Wrote');
});

test('manifest lists what a site serves, by the URLs that its pages use', ({ project }) => {
  const left = ['.env', 'app.js.map', 'sw.js', 'assets/hitpoint-Ab_1.wasm', 'drafts/a.html'];
  for (const name of ['index.html', 'a:b.txt', 'img/100% é?.png', 'img/sw.js', ...left])
    project.write(`site/${name}`, 'abc');
  project.write('site/film.mp4', 'x'.repeat(101));
  symlinkSync('..', project.path('site/img/loop'));
  const { stdout, stderr } = project.attempt(`${cli} manifest site --json --exclude drafts/ --max-size 100`);
  const revision = 'ba7816bf8f01cfea'; // SHA-256 of "abc"
  const urls = ['./a:b.txt', 'img/100%25%20é%3F.png', 'img/sw.js', 'index.html'];
  expect(JSON.parse(stdout)).toEqual(urls.map((url) => ({ url, revision })));
  expect(stderr).toContain('film.mp4');
  expect(project.has('site/precache.js')).toBe(false);
});

test("manifest replaces its own file, and not the user's", ({ project }) => {
  project.write('site/index.html', 'one');
  project.run(`${cli} manifest site`);
  const first = project.read('site/precache.js');
  project.write('site/index.html', 'two');
  project.run(`${cli} manifest site`);
  expect(project.read('site/precache.js')).not.toBe(first);

  project.write('site/precache.js', '// mine');
  expect(project.attempt(`${cli} manifest site`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('left alone'),
  });
  expect(project.read('site/precache.js')).toBe('// mine');
});

test('a mistake is named', ({ project }) => {
  project.write('file', '');
  project.run('mkdir empty');
  for (const [args, status, message] of [
    ['', 2, 'name a command'],
    ['inti .', 2, 'unknown command "inti"'],
    ['init', 2, 'name one folder'],
    ['init . --force', 2, '--force'],
    ['manifest . --max-size 2MB', 2, 'number of bytes'],
    ['init nowhere', 1, 'nowhere does not exist'],
    ['init file', 1, 'file is not a folder'],
    ['manifest empty', 1, 'no files'],
    ['manifest . --exclude typo', 1, 'cannot exclude typo'],
  ]) {
    expect(project.attempt(`${cli} ${args}`), args).toMatchObject({ status, stderr: expect.stringContaining(message) });
  }
});
