// Scratch projects, outside the checkout, that install Hitpoint as its users do.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { root } from '../testkit/paths.js';

export const { version, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
export const tarball = join(root, '.generated', `hitpoint-cache-${version}.tgz`);

export class Project {
  constructor(folder) {
    this.folder = folder;
    // npx tells its children of the checkout and its programs, an old npm among them. A user's shell has neither.
    const ofCheckout = /^npm_(package|config_local)/;
    this.env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ofCheckout.test(name)));
    const folders = this.env.PATH.split(delimiter).filter((folder) => !folder.endsWith(join('node_modules', '.bin')));
    this.env.PATH = folders.join(delimiter);
  }

  path(...names) {
    return join(this.folder, ...names);
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8');
  }

  write(name, text) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** Runs a line in a shell, and returns its status and output. */
  attempt(line, folder = '.') {
    return spawnSync(line, { shell: true, cwd: this.path(folder), env: this.env, encoding: 'utf8' });
  }

  run(line, folder) {
    const { status, stdout, stderr } = this.attempt(line, folder);
    expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  install(...packages) {
    this.write('package.json', '{"private": true, "type": "module"}');
    this.run(`npm install --prefer-offline --no-audit --no-fund ${packages.map((name) => `'${name}'`).join(' ')}`);
  }

  /** Makes every `go` command fail. */
  hideGo() {
    this.write('no-go/go', '#!/bin/sh\nexit 127\n');
    this.run('chmod +x no-go/go');
    this.env.PATH = this.path('no-go') + delimiter + this.env.PATH;
  }

  /** Makes a git repository of the source as it is now, committed or not, and returns its URL. */
  repository() {
    const built = ['.git', 'node_modules', 'test-results', '.generated', 'dist', 'lib'];
    cpSync(root, this.path('hitpoint'), { recursive: true, filter: (path) => !built.includes(relative(root, path)) });
    const git = 'git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false';
    this.run(`git init -q -b main && git add -A && ${git} commit -qm source`, 'hitpoint');
    return `file://${this.path('hitpoint')}`;
  }

  has(name) {
    return existsSync(this.path(name));
  }
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  project: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'hitpoint-user-'));
    await use(new Project(folder));
    rmSync(folder, { recursive: true });
  },
});

/** Returns the one code block of a doc that holds a text. */
export function snippet(doc, text) {
  const blocks = [...readFileSync(join(root, doc), 'utf8').matchAll(/^```\w*\n(.*?)^```/gms)].map(([, code]) => code);
  const found = blocks.filter((code) => code.includes(text));
  expect(found, `blocks of ${doc} with ${text}`).toHaveLength(1);
  return found[0];
}
