import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, normalize } from 'node:path';
import { dist } from './paths.js';

const types = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
};

/** Starts a server on a free loopback port. */
export async function listen(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      return closed;
    },
  };
}

/** Serves a folder under a sub-path with the headers of GitHub Pages. `url` is the site's address. */
export async function serveSite({ root = dist, base = '/some/project/', wasmType = types['.wasm'] } = {}) {
  const server = await listen(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const name = normalize(`/${decodeURIComponent(pathname.slice(base.length))}`).replace(/\/$/, '/index.html');
    const body = pathname.startsWith(base) && (await readFile(join(root, name)).catch(() => null));
    if (!body) return response.writeHead(404).end('Not found');
    const type = extname(name) === '.wasm' ? wasmType : (types[extname(name)] ?? 'application/octet-stream');
    response.writeHead(200, { 'content-type': type, 'cache-control': 'max-age=600' }).end(body);
  });
  return { ...server, url: server.origin + base };
}
