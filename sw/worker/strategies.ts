import { pass } from './body.ts';
import type { Exchange } from './exchange.ts';
import { http } from './http.ts';
import type { Strategy } from './options.ts';
import { ignore, within } from './platform.ts';

export const strategies: Record<Strategy, (exchange: Exchange) => Promise<Response>> = {
  http,

  async 'cache-first'(exchange) {
    const stored = await exchange.lookUp();
    return stored ? exchange.serve(stored) : exchange.keep(await exchange.fetch());
  },

  async 'network-first'(exchange) {
    const network = exchange.fetch();
    const prompt = await within(exchange.route.timeout, network).catch(ignore);
    const stored = prompt ? undefined : await exchange.lookUp();
    if (!stored) return exchange.keep(await network);
    exchange.keepLater(network);
    return exchange.serve(stored);
  },

  async 'stale-while-revalidate'(exchange) {
    const stored = await exchange.lookUp();
    if (!stored) return exchange.keep(await exchange.fetch());
    // A player asks for many ranges, and none of them could replace the entry.
    if (!exchange.request.headers.has('range')) exchange.keepLater(exchange.fetch());
    return exchange.serve(stored);
  },

  async 'cache-only'(exchange) {
    const stored = await exchange.lookUp();
    return stored ? exchange.serve(stored) : Response.error();
  },

  async 'network-only'(exchange) {
    return pass(await exchange.fetch());
  },
};
