// A scratch site for the worker's tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { dist } from '../../testkit/paths.js';
import { listen } from '../../testkit/site.js';

const types = { html: 'text/html', js: 'text/javascript', mjs: 'text/javascript', wasm: 'application/wasm' };

/** A route for what `/file/` serves. Its misses all reach the server. */
export const files = (extra = '', strategy = 'cache-first') =>
  `{ match: /\\/file\\//, strategy: '${strategy}', fetchOptions: { cache: 'no-store' }, ${extra} }`;

/** The bytes of a file, which depend on its name. The page works them out again to check what it got. */
export function content(name, size) {
  let state = 1;
  for (const letter of name) state = (Math.imul(state, 31) + letter.charCodeAt(0)) | 0;
  return new Uint8Array(size).map((_, i) => (state >>> (8 * (i & 3))) + (i >>> 2) + (i >>> 10));
}

/** A seeded source of numbers from 0 to below 1. */
export function random(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Lets a page run code in the worker, and set its clock with a fragment such as #t=1000. */
const controls = `
  addEventListener('fetch', ({ request }) => {
    const time = /#t=(\\d+)/.exec(request.url)?.[1];
    if (time) Date.now = () => Number(time);
  });
  addEventListener('message', (event) => {
    if (event.data?.run) event.waitUntil((async () => event.ports[0].postMessage(await eval(event.data.run)))());
  });`;

const pageScript = `
  import { register } from './hitpoint.js';
  const content = ${content};
  window.register = register;
  window.get = async (url, init) => {
    const response = await fetch(url, init);
    const bytes = new Uint8Array(await response.arrayBuffer());
    const [, size, name] = /file\\/(\\d+)\\/([^?#]*)/.exec(url) ?? [];
    const slice = size && content(name, bytes.length).every((byte, i) => byte === bytes[i]);
    const whole = slice && bytes.length === Number(size);
    const text = bytes.length < 200 ? new TextDecoder().decode(bytes) : '';
    return { status: response.status, size: bytes.length, slice, whole, text, headers: Object.fromEntries(response.headers) };
  };
  window.inWorker = (run) => new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => resolve(data);
    navigator.serviceWorker.controller.postMessage({ run }, [port2]);
  });
  window.shelved = async (name = 'hitpoint ' + cache.registration.scope) => {
    if (!(await caches.has(name))) return [];
    const shelf = await caches.open(name);
    const [keys, responses] = await Promise.all([shelf.keys(), shelf.matchAll()]);
    return Promise.all(keys.map(async ({ url }, i) => ({ url: url.replace(/.hitpoint-variant=.*/, ''), size: (await responses[i].blob()).size })));
  };`;

export const pageHTML = (title = 'Home') =>
  `<!doctype html><title>${title}</title><link rel="icon" href="data:,"><script type="module">${pageScript}</script>`;

/**
 * Serves, under any folder: a page, the library, `file/SIZE/NAME` (with `?gzip`, or `?cc=` for its
 * Cache-Control), and whatever `on` is given. `seen` lists the requests, and `down` breaks them all.
 */
export async function startSite() {
  const handlers = new Map();
  const server = await listen((request, response) => {
    if (site.down) return request.socket.destroy();
    const url = new URL(request.url, server.origin);
    const path = url.pathname.replace(/^\/[^/]*\//, '');
    site.seen.push({ path, url: url.href, method: request.method, headers: request.headers });
    response.setHeader('access-control-allow-origin', '*');
    const send = (body, headers = {}, status = 200) =>
      response.writeHead(status, { 'content-length': Buffer.byteLength(body), ...headers }).end(body);
    const type = { 'content-type': types[/\.(\w+)$/.exec(path)?.[1] ?? 'html'] ?? 'text/plain' };

    const handler = handlers.get(url.pathname) ?? handlers.get(path);
    if (typeof handler === 'function') return handler({ request, response, send, url });
    if (handler !== undefined) return send(handler, { ...type, 'cache-control': 'max-age=600' });
    if (path === '') return send(pageHTML(), type);
    if (/^hitpoint[\w-]*\.\w+$/.test(path)) return send(readFileSync(join(dist, 'lib', path)), type);
    const [, size, name] = /^file\/(\d+)\/(.*)/.exec(path) ?? [];
    if (!size) return send('Not found', {}, 404);
    const body = content(name, Number(size));
    const headers = url.searchParams.has('cc') ? { 'cache-control': url.searchParams.get('cc') } : {};
    if (url.searchParams.has('gzip')) {
      // About half come in chunks, with no stated length.
      headers['content-encoding'] = 'gzip';
      return body[0] % 2 ? send(gzipSync(body), headers) : response.writeHead(200, headers).end(gzipSync(body));
    }
    const [, first, last] = /bytes=(\d+)-(\d+)/.exec(request.headers.range ?? '') ?? [];
    if (!first) return send(body, headers);
    send(body.slice(first, Number(last) + 1), { 'content-range': `bytes ${first}-${last}/${size}` }, 206);
  });
  const site = {
    ...server,
    url: `${server.origin}/app/`,
    seen: [],
    down: false,
    /** Serves a path, below any folder unless it starts with a slash, from a text or a function. */
    on: (path, handler) => handlers.set(path, handler),
    count: (path) => site.seen.filter((request) => request.path === path).length,
    /** Sets sw.js. options is the source of serve()'s argument, and before runs ahead of the library. */
    deploy(options = '', before = '', path = 'sw.js') {
      site.on(path, `${controls}\n${before}\nimportScripts('hitpoint-sw.js');\nhitpoint.serve(${options});`);
    },
    deployScript: (script) => site.on('sw.js', `${script}\n${controls}`),
  };
  return site;
}
