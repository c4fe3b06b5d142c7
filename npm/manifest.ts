import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export interface ManifestOptions {
  exclude: string[];
  maxSize: number;
  json: boolean;
}

const output = 'precache.js';
const header = '// Written by `hitpoint-cache manifest`, which replaces this file.\n';

/** The browser stores the worker's scripts itself. */
const workerFiles = ['sw.js', output, 'hitpoint-sw.js', 'hitpoint-licenses.txt'];

/** Hidden files, packages, source maps, and the core, which the worker stores itself under any bundler's name. */
const unwanted = /^\.|^node_modules$|\.map$|^hitpoint([-.][\w-]+)?\.wasm$/;

/** Lists a folder's files for `precache`, and returns what to tell the user. */
export function manifest(folder: string, { exclude, maxSize, json }: ManifestOptions): string {
  const unknown = exclude.find((path) => !existsSync(resolve(folder, path)));
  if (unknown) throw new Error(`cannot exclude ${unknown}: there is no such file or folder in ${folder}`);
  const excluded = new Set([...workerFiles, ...exclude].map((path) => resolve(folder, path)));

  const entries: { url: string; revision: string }[] = [];
  let bytes = 0;
  for (const { path, names, size } of filesIn(resolve(folder), [], excluded, [])) {
    if (size > maxSize) {
      console.error(`Left out ${names.join('/')}: its ${size} bytes are over --max-size.`);
      continue;
    }
    const revision = createHash('sha256').update(readFileSync(path)).digest('hex').slice(0, 16);
    entries.push({ url: urlOf(names), revision });
    bytes += size;
  }
  if (!entries.length) throw new Error(`${folder} has no files to precache`);
  const list = JSON.stringify(entries, null, 2);
  if (json) return list;

  const path = join(folder, output);
  if (existsSync(path) && !readFileSync(path, 'utf8').startsWith(header.trim())) {
    throw new Error(`${path} was not written by this command, so it is left alone; move it, or use --json`);
  }
  writeFileSync(path, `${header}self.precache = ${list};\n`);
  return `Wrote ${path}: ${entries.length} files, ${bytes} bytes. Run this again before each deploy. In sw.js:

importScripts('hitpoint-sw.js', '${output}');
hitpoint.serve({ precache: self.precache });`;
}

/** Walks in a fixed order. It follows links, but not back into a folder that it is in. */
function* filesIn(
  path: string,
  names: string[],
  excluded: Set<string>,
  above: string[],
): Generator<{ path: string; names: string[]; size: number }> {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isFile()) yield { path, names, size: found.size };
  if (!found?.isDirectory() || above.includes(realpathSync(path))) return;
  for (const name of readdirSync(path).sort()) {
    if (unwanted.test(name) || excluded.has(join(path, name))) continue;
    yield* filesIn(join(path, name), [...names, name], excluded, [...above, realpathSync(path)]);
  }
}

/** Escapes only what a browser would misread, so that the URL is the one that a page's link gives. */
function urlOf(names: string[]): string {
  const url = names.join('/').replace(/[%#?\\\s]/g, encodeURIComponent);
  return names[0]?.includes(':') ? `./${url}` : url;
}
