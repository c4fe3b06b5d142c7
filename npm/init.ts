import { lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const library = ['hitpoint-sw.js', 'hitpoint.js', 'hitpoint.wasm', 'hitpoint-licenses.txt'];

const starter = `importScripts('hitpoint-sw.js');

hitpoint.serve({
  budget: '50MiB',
  policy: 'hp:evict=10',
  // With no routes, pages come from the network first, and other files follow their own headers.
  // routes: [{ match: 'img/', strategy: 'cache-first', maxAge: 86400 }],
});
`;

const pageLines = `<script type="module">
  import { register } from './hitpoint.js';
  register('./sw.js');
</script>`;

const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Copies the library into a folder, all of it or none, and returns what to tell the user. */
export function init(folder: string, upgrade: boolean): string {
  const files = library.map((name) => {
    const [path, content] = [join(folder, name), readFileSync(new URL(name, import.meta.url))];
    const present = exists(path);
    return { path, content, present, current: present && readFileSync(path).equals(content) };
  });
  const others = files.filter(({ present, current }) => present && !current).map(({ path }) => path);
  if (others.length && !upgrade) {
    throw new Error(
      `nothing was written, as these files are not this version's: ${others.join(', ')}. ` +
        'If they are an older Hitpoint, add --upgrade.',
    );
  }
  const report = files.map(({ path, content, current }) => {
    if (!current) writeFileSync(path, content);
    return `${current ? 'Kept' : 'Wrote'} ${path}`;
  });

  const worker = join(folder, 'sw.js');
  if (!exists(worker)) {
    writeFileSync(worker, starter, { flag: 'wx' });
    report.push(`Wrote ${worker}`);
  } else if (readFileSync(worker, 'utf8').includes('hitpoint')) {
    report.push(`Kept ${worker}`);
  } else {
    report.push(`Kept ${worker}, which does not use Hitpoint yet. It needs these lines:\n\n${starter.trim()}`);
  }
  return `${report.join('\n')}\n\nAdd this to your pages, with ../ for those in folders:\n\n${pageLines}`;
}
