// Reading a response's body for the cache while the page reads it too.
import { isRewritable, rewrite } from './entry.ts';
import { ignore } from './platform.ts';

/** A whole body, or why there is none. With 'too-large', size is as far as the count got. */
export type Collected = { body: Blob; size: number } | { reason: 'too-large' | 'endless' | 'broken'; size: number };

/** A body of unstated length that is still coming after this long is taken to be endless. */
const patience = 60_000;
/** Chunks move into Blobs, which the browser can keep on disk, at this many bytes. */
const partBytes = 1 << 20;

/** Ways to end each body of unstated length that is passing through. */
const streams = new Set<() => void>();

/** Ends the streams that keep this worker busy, as a browser does not replace a busy worker. */
export function cutStreams(): void {
  for (const cut of streams) cut();
}

export const hasLength = (response: Response): boolean => response.headers.has('content-length');

/** Gathers chunks up to a limit. */
class Collector {
  readonly result: Promise<Collected>;
  open = true;
  readonly #limit: number;
  readonly #timer: number | undefined;
  #resolve!: (result: Collected) => void;
  #parts: Blob[] = [];
  #chunks: BlobPart[] = [];
  #size = 0;
  #partsSize = 0;

  constructor(limit: number, response: Response) {
    this.#limit = limit;
    this.result = new Promise((resolve) => {
      this.#resolve = resolve;
    });
    if (!hasLength(response)) this.#timer = setTimeout(() => this.end('endless'), patience);
  }

  add(chunk: Uint8Array<ArrayBuffer>): void {
    if (!this.open) return;
    this.#size += chunk.length;
    this.#chunks.push(chunk);
    if (this.#size > this.#limit) {
      this.end('too-large');
    } else if (this.#size - this.#partsSize >= partBytes) {
      this.#parts.push(new Blob(this.#chunks.splice(0)));
      this.#partsSize = this.#size;
    }
  }

  end(reason?: 'too-large' | 'endless' | 'broken'): void {
    if (!this.open) return;
    this.open = false;
    clearTimeout(this.#timer);
    const [size, parts] = [this.#size, [...this.#parts.splice(0), ...this.#chunks.splice(0)]];
    this.#resolve(reason ? { reason, size } : { body: new Blob(parts), size });
  }
}

/** Reads a body that nobody else will. */
export function collect(response: Response, limit: number): Promise<Collected> {
  const collector = new Collector(limit, response);
  const reader = response.body?.getReader();
  const read = async () => {
    for (let step = await reader?.read(); step && !step.done; step = await reader?.read()) collector.add(step.value);
  };
  read().then(
    () => collector.end(),
    () => collector.end('broken'),
  );
  collector.result.then(() => reader?.cancel()).catch(ignore);
  return collector.result;
}

/** Returns the response for the page, and its body for the cache if that stays within limit bytes. */
export function share(response: Response, limit: number): [Response, Promise<Collected>] {
  const size = Math.min(Number(response.headers.get('content-length')), 2 ** 50);
  if (size > Math.max(0, limit)) return [response, Promise.resolve({ reason: 'too-large', size })];
  if (!needsRelay(response)) return [response, collect(response.clone(), limit)];
  const collector = new Collector(limit, response);
  return [relay(response, collector), collector.result];
}

/** Returns the response for the page, when the cache does not want it. */
export const pass = (response: Response): Response => (needsRelay(response) ? relay(response) : response);

/** Any body of unstated length may be endless. A clone would hide the page's cancel, and could not be cut. */
function needsRelay(response: Response): boolean {
  return !!response.body && !hasLength(response) && isRewritable(response) && response.status < 600;
}

function relay(response: Response, collector?: Collector): Response {
  const reader = (response.body as ReadableStream<Uint8Array<ArrayBuffer>>).getReader();
  let cut: () => void;
  let ended = false;
  const end = (reason?: 'broken') => {
    ended = true;
    streams.delete(cut);
    collector?.end(reason);
  };
  const body = new ReadableStream<Uint8Array>({
    start(page) {
      cut = () => {
        end('broken');
        page.error(new TypeError('hitpoint: the worker is being replaced'));
        reader.cancel().catch(ignore);
      };
      streams.add(cut);
    },
    // While the cache wants the body, it is read whether or not the page keeps up.
    async pull(page) {
      try {
        do {
          const { done, value } = await reader.read();
          if (ended) return;
          if (done) {
            end();
            return page.close();
          }
          collector?.add(value);
          page.enqueue(value);
        } while (collector?.open);
      } catch (error) {
        end('broken');
        throw error;
      }
    },
    cancel(reason) {
      end('broken');
      return reader.cancel(reason);
    },
  });
  return rewrite(response, body);
}
