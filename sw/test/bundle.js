import { join } from 'node:path';
import { build } from 'vite';
import { dist, root } from '../../testkit/paths.js';

/** Bundles a worker's source for production, as a site that uses Workbox would. */
export async function bundle(source) {
  const entry = join(root, 'worker-under-test.js');
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'silent',
    define: { 'process.env.NODE_ENV': '"production"' },
    resolve: { alias: { 'hitpoint-cache/workbox': join(dist, 'lib/hitpoint-workbox.mjs') } },
    plugins: [
      { name: 'source', resolveId: (id) => (id === entry ? id : null), load: (id) => (id === entry ? source : null) },
    ],
    build: { write: false, rolldownOptions: { input: entry, output: { format: 'iife' } } },
  });
  return output[0].code;
}
