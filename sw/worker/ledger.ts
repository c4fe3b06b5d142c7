import type { Entry, ExportOptions, Hosts, Stats } from '../protocol.ts';
import { CoreError, compileCore, type Report } from './core.ts';
import { anyVariant, type Draft, splitKey } from './entry.ts';
import type { Budget } from './options.ts';
import { ignore, messageOf, within } from './platform.ts';
import { isRemoved } from './removal.ts';
import { Replica } from './replica.ts';
import type { Shelf } from './shelf.ts';
import { type Note, type Resident, Turn } from './turn.ts';

/** Milliseconds for which notes gather. Hits can wait longer, which keeps the core out of a page's load. */
const writeDelay = 100;
const noteDelay = 1000;
const retryDelay = 30_000;
/** Limits on what may wait for a slow core. */
const maxNotes = 50_000;
const maxWaitingBytes = 128 << 20;
/** Up to this many entries, comparing all of them with the index is cheap enough to do freely. */
const fewEntries = 1000;

const counted = `bytes entries hits misses revalidations requestedBytes hitBytes evictions evictionRuns
  prefetchedBytes usedPrefetchBytes repairs`.split(/\s+/);

type Counts = Omit<Stats, 'policy' | 'budget' | 'overhead' | 'hitRatio' | 'byteHitRatio' | 'pinned' | 'core' | 'error'>;

/**
 * Keeps a cache within its budget. Requests leave notes, which reach the core in order, in batches,
 * and after the responses have gone.
 */
export class Ledger {
  readonly settings: Budget;
  readonly shelf: Shelf;
  readonly #name: string;
  readonly #replica: Replica;

  #notes: Note[] = [];
  #batch: { done: Promise<void>; start(): void; timer?: number; delay: number } | undefined;
  /** The notes whose drafts are not in Cache Storage yet, by URL. */
  readonly #waiting = new Map<string, Note[]>();
  #waitingBytes = 0;
  #queue: Promise<unknown> = Promise.resolve();

  #core: Stats['core'] = 'loading';
  #error: string | undefined;
  #failedAt = 0;
  /** Whether Cache Storage may have changed behind the index. */
  #doubted = false;
  #hadTurn = false;

  /** name is that of the database and of the lock. */
  constructor(name: string, shelf: Shelf, settings: Budget) {
    this.#name = name;
    this.shelf = shelf;
    this.settings = settings;
    this.#replica = new Replica(name, settings);
  }

  /** Queues a note. If it opens a batch, it returns a promise of that batch's end, for `waitUntil`. */
  note(given: Note): Promise<void> | undefined {
    const size = given.draft?.size ?? 0;
    if (this.#notes.length >= maxNotes) {
      this.#doubted = true;
      return;
    }
    const busy = size > 0 && this.#waitingBytes > Math.max(maxWaitingBytes, this.settings.budget);
    const note: Note = busy ? { kind: 'skip', key: 'busy' } : given;
    note.time ??= Date.now();
    this.#notes.push(note);
    if (note.draft) {
      const { url } = note.draft;
      this.#waiting.set(url, [note, ...(this.#waiting.get(url) ?? [])]);
      this.#waitingBytes += size;
    }

    const opens = !this.#batch;
    if (!this.#batch) {
      let start!: () => void;
      const done = new Promise<void>((resolve) => {
        start = resolve;
      }).then(() => this.flush());
      this.#batch = { done, start, delay: Infinity };
    }
    const batch = this.#batch;
    const delay = note.kind === 'hit' || note.kind === 'skip' ? noteDelay : writeDelay;
    if (delay < batch.delay) {
      clearTimeout(batch.timer);
      Object.assign(batch, { delay, timer: setTimeout(batch.start, delay) });
    }
    return opens ? batch.done : undefined;
  }

  /** The drafts of a URL that are yet to be written, newest first. */
  drafts(url: string): Draft[] {
    return this.#waiting.get(url)?.flatMap(({ draft }) => draft ?? []) ?? [];
  }

  /** Deletes a URL's entries without waiting for the core. The caller then notes that it is invalid. */
  async discard(url: string): Promise<void> {
    for (const note of this.#waiting.get(url) ?? []) this.#release(note);
    const { name } = this.shelf;
    if (await caches.has(name)) await (await caches.open(name)).delete(url, anyVariant);
  }

  /** Has the next batch compare the index with all of Cache Storage. */
  doubt(): void {
    this.#doubted = true;
  }

  /** Resolves when all that was noted is written, evicted and saved, or has been given up. */
  async settled(): Promise<void> {
    await this.#turn(async (turn) => {
      if (!this.#isSmall()) return;
      this.#replica.auditedAt = 0;
      await turn.audit();
    }).catch(ignore);
  }

  /** Asks the policy what to prefetch. */
  async hints(): Promise<string[]> {
    this.note({ kind: 'idle', key: '-' });
    return this.#turn(async (turn) => turn.hints).catch(() => []);
  }

  async stats(): Promise<Omit<Stats, 'pinned'>> {
    const { policy, budget, overhead, wasm } = this.settings;
    const asked = this.#report<Counts>('stats').catch(ignore);
    // A core that is slow to arrive is reported, and not waited for.
    const arrived =
      this.#core === 'ready' || (await within(2000, Promise.race([asked, compileCore(wasm).catch(() => 1)])));
    const counts = (arrived && (await asked)) || (await this.#countWithoutCore());
    const requests = counts.hits + counts.misses;
    return {
      policy,
      budget,
      overhead,
      ...counts,
      hitRatio: requests ? counts.hits / requests : null,
      byteHitRatio: counts.requestedBytes ? counts.hitBytes / counts.requestedBytes : null,
      core: this.#core,
      error: this.#error ?? this.#replica.error ?? null,
    };
  }

  async entries(): Promise<Entry[]> {
    const residents = await this.#report<(Resident & Omit<Entry, 'url' | 'variant'>)[]>('entries');
    return residents.map(({ key, ...rest }) => {
      const [url, variant] = splitKey(key);
      return { url, variant, ...rest };
    });
  }

  hosts(): Promise<Hosts> {
    return this.#report('hosts', String(Math.floor(Date.now())));
  }

  async exportTrace(options?: ExportOptions): Promise<Blob> {
    if (!this.settings.record) throw new Error('nothing is recorded; set the option record: true in the worker');
    await this.flush();
    return this.#turn((_, module) =>
      this.#replica.recording(module, options?.urls === true).catch((error) => {
        throw new Error(`the recording cannot be read: ${messageOf(error)}`);
      }),
    );
  }

  /** Deletes the entries and the index. It works without the core. */
  clear(): Promise<void> {
    for (const note of [...this.#waiting.values()].flat()) this.#release(note);
    this.#notes = [];
    return this.#locked(async () => {
      await caches.delete(this.shelf.name);
      // Where IndexedDB does not work, nothing was saved.
      await this.#replica.wipe().catch((error) => this.#replica.error || Promise.reject(error));
    });
  }

  #isSmall(): boolean {
    return this.#replica.report<Counts>('stats').entries <= fewEntries;
  }

  #report<T>(name: Report, argument?: string): Promise<T> {
    return this.#turn(async () => this.#replica.report<T>(name, argument));
  }

  /** Deals with the notes so far at once. It never fails. */
  async flush(): Promise<void> {
    if (this.#notes.length) await this.#turn(async () => {}).catch(ignore);
    else this.#take();
  }

  /** Takes the notes so far. Later ones open a new batch. */
  #take(): Note[] {
    clearTimeout(this.#batch?.timer);
    this.#batch?.start();
    this.#batch = undefined;
    return this.#notes.splice(0);
  }

  /** Brings the index and Cache Storage up to date with the notes, and then runs a task under the lock. */
  #turn<T>(task: (turn: Turn, module: WebAssembly.Module) => Promise<T>): Promise<T> {
    const result = this.#queue.then(async () => {
      let notes: Note[] | undefined;
      try {
        if (this.#core === 'failed' && Math.abs(Date.now() - this.#failedAt) < retryDelay) throw new Error(this.#error);
        if (await isRemoved()) throw new Error('the worker has been removed');
        const module = await compileCore(this.settings.wasm);
        return await this.#locked(async () => {
          notes = this.#take();
          try {
            const turn = await this.#catchUp(module, notes);
            for (const note of notes.splice(0)) this.#release(note);
            const value = await task(turn, module);
            await this.#replica.close();
            return value;
          } catch (error) {
            // Saved state that leads to a trap would lead to it again. The entries are kept.
            if (error instanceof CoreError) await this.#replica.wipe().catch(ignore);
            throw error;
          }
        });
      } catch (error) {
        await this.#giveUp(error, notes ?? this.#take());
        throw error;
      }
    });
    this.#queue = result.catch(ignore);
    return result;
  }

  async #catchUp(module: WebAssembly.Module, notes: Note[]): Promise<Turn> {
    const replica = this.#replica;
    try {
      const existed = await caches.has(this.shelf.name);
      const turn = new Turn(replica, this.shelf, await caches.open(this.shelf.name));
      const unfinished = await replica.open(module, existed);
      for (const plan of unfinished) await turn.carryOut(plan);
      // The last worker may have stopped between changing an entry directly and saying so.
      if (this.#doubted || !existed || (!this.#hadTurn && this.#isSmall())) {
        replica.auditedAt = 0;
      }
      [this.#doubted, this.#hadTurn] = [false, true];
      await turn.regrow(this.settings.budget);
      // An entry that is written first would be taken for a stray, so its note goes ahead of the audit.
      if (this.shelf.put) await turn.audit();
      await turn.tell(notes);
      await turn.audit();
      [this.#core, this.#error] = ['ready', turn.error];
      return turn;
    } catch (error) {
      this.#error = `Cache Storage: ${messageOf(error)}`;
      throw error;
    }
  }

  /** Nothing new is stored, but an entry that a download has outdated must not be served for ever. */
  async #giveUp(error: unknown, notes: Note[]): Promise<void> {
    if (error instanceof CoreError) [this.#core, this.#error, this.#failedAt] = ['failed', error.message, Date.now()];
    this.#doubted = true;
    for (const note of notes) this.#release(note);
    for (const { kind, key } of notes) {
      if (kind === 'refetch' || (kind === 'miss' && !this.shelf.put)) {
        await this.discard(splitKey(key)[0]).catch(ignore);
      }
    }
  }

  async #countWithoutCore(): Promise<Counts> {
    const { shelf, settings } = this;
    const list = async () =>
      (await caches.has(shelf.name)) ? shelf.list(await caches.open(shelf.name), undefined, new Map()) : [];
    const shelved = await list().catch(() => []);
    return {
      ...(Object.fromEntries(counted.map((name) => [name, 0])) as unknown as Counts),
      workingBudget: settings.budget,
      entries: shelved.length,
      bytes: shelved.reduce((sum, { size }) => sum + size + settings.overhead, 0),
      notStored: {},
    };
  }

  #release(note: Note): void {
    if (!note.draft) return;
    const { url } = note.draft;
    const others = this.#waiting.get(url)?.filter((other) => other !== note) ?? [];
    if (others.length) this.#waiting.set(url, others);
    else this.#waiting.delete(url);
    this.#waitingBytes -= note.draft.size;
    note.draft = undefined;
  }

  /** Old and new workers share the storage, so they take turns. */
  #locked<T>(task: () => Promise<T>): Promise<T> {
    return navigator.locks ? (navigator.locks.request(this.#name, task) as Promise<T>) : task();
  }
}
