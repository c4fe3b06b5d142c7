import type { Plan } from './core.ts';
import { type Draft, splitKey } from './entry.ts';
import { inLanes, messageOf } from './platform.ts';
import type { Replica } from './replica.ts';
import type { Shelf } from './shelf.ts';

/** Something for the index to hear of. internal/live/apply.go says what each kind means. */
export interface Note {
  kind: 'hit' | 'miss' | 'refetch' | 'prefetched' | 'found' | 'lost' | 'invalid' | 'full' | 'regrow' | 'idle' | 'skip';
  key: string;
  time?: number;
  size?: number;
  delay?: number;
  /** Whether the URL may be prefetched. */
  plain?: boolean;
  mime?: string | null;
  /** What to write if the policy keeps it. */
  draft?: Draft;
}

export interface Resident {
  key: string;
  size: number;
}

const day = 86_400_000;
/** Few enough that a page's lookups get in between. */
const deleteLanes = 2;
const writeLanes = 8;
/** How often the budget shrinks for one batch, and how long it then stays if that did not help. */
const shrinks = 3;
const shrinkPause = 600_000;
let shrinkAfter = 0;

/** One holding of the lock, in which the index decides and Cache Storage follows. */
export class Turn {
  /** The URLs that the policy wants prefetched. */
  hints: string[] = [];
  /** Why a write failed. */
  error: string | undefined;

  readonly #replica: Replica;
  readonly #shelf: Shelf;
  readonly #cache: Cache;

  constructor(replica: Replica, shelf: Shelf, cache: Cache) {
    this.#replica = replica;
    this.#shelf = shelf;
    this.#cache = cache;
  }

  /** Tells the index of some notes, and carries out its plan. */
  async tell(notes: Note[]): Promise<void> {
    if (!notes.length) return;
    const plan = await this.#replica.apply(notes.map(line));
    this.hints.push(...plan.prefetch);
    // Of several downloads of one key, the last is written.
    await this.carryOut(plan, new Map(notes.filter((note) => note.draft).map((note) => [note.key, note])));
  }

  async carryOut(plan: Plan, drafts = new Map<string, Note>()): Promise<void> {
    if (plan.suspect) this.#replica.auditedAt = 0;
    await this.#drop(plan);
    const writes = plan.keep.flatMap((key) => drafts.get(key) ?? []);
    const failures = await this.#write(writes);
    const unwritten = plan.keep.filter((key) => !drafts.get(key)?.draft);
    const doubtful = [...unwritten, ...failures.map(({ note }) => note.key)].map((key) => splitKey(key)[0]);
    const urls = new Set([...plan.check, ...doubtful]);
    const notes: Note[] = failures.map(({ quota }) => ({ kind: 'skip', key: quota ? 'quota' : 'write-failed' }));
    for (const url of urls) notes.push(...(await this.#differences(url)));
    await this.#mend(notes);
  }

  /** Compares the index with all of Cache Storage, if that is owed or a day has passed. */
  async audit(): Promise<void> {
    const [last, now] = [this.#replica.auditedAt, Date.now()];
    if (last && Math.abs(now - last) < day) return;
    await this.#mend(await this.#differences());
    this.#replica.auditedAt = now;
  }

  /** Lets a budget that the quota has shrunk try its full size again, once a day. */
  async regrow(budget: number): Promise<void> {
    const last = this.#replica.auditedAt;
    if (!last || Date.now() - last < day || this.#totals().workingBudget >= budget) return;
    await this.tell([{ kind: 'regrow', key: '-' }]);
  }

  /** What is found is in storage already, so this plan has nothing to write. */
  async #mend(notes: Note[]): Promise<void> {
    if (!notes.length) return;
    const plan = await this.#replica.apply(notes.map(line));
    await this.#drop(plan);
    // Only for the order in which listing leaves a URL's variants.
    if (plan.drop.length) for (const url of new Set(plan.check)) await this.#differences(url);
  }

  #drop({ drop, check }: Plan): Promise<void> {
    const varying = new Set(check);
    return inLanes(deleteLanes, drop, (key) => this.#shelf.delete(this.#cache, key, varying.has(splitKey(key)[0])));
  }

  /** Writes drafts, evicting to make room if the browser refuses, and returns those that failed. */
  async #write(notes: Note[], round = 0): Promise<{ note: Note; quota: boolean }[]> {
    const failures: { note: Note; quota: boolean }[] = [];
    await inLanes(writeLanes, notes, async (note) => {
      try {
        if (note.draft) await this.#shelf.put?.(this.#cache, note.draft);
      } catch (error) {
        const quota = (error as Error).name === 'QuotaExceededError';
        if (!quota) this.error = `Cache Storage: ${messageOf(error)}`;
        failures.push({ note, quota });
      }
    });
    if (!failures.length) return failures;

    const { bytes } = this.#totals();
    const unwritten = failures.reduce((sum, { note }) => sum + (note.size ?? 0), 0);
    // Room for a response that is most of the cache would cost all the rest, and might still not do.
    const worthRoom = failures.filter(({ note, quota }) => quota && (note.size ?? 0) <= (bytes - unwritten) / 2);
    if (round === shrinks && worthRoom.length) shrinkAfter = Date.now() + shrinkPause;
    if (!worthRoom.length || Date.now() < shrinkAfter) return failures;

    // The batch before this one is unfinished, and only an audit would mend that after a stop.
    this.#replica.auditedAt = 0;
    const hopeless = failures.filter((failure) => !worthRoom.includes(failure));
    const plan = await this.#replica.apply([
      ...hopeless.map(({ note }) => line({ kind: 'lost', key: note.key })),
      line({ kind: 'full', key: '-', size: worthRoom.reduce((sum, { note }) => sum + (note.size ?? 0), 0) }),
    ]);
    await this.#drop(plan);
    const dropped = new Set(plan.drop);
    const retries = worthRoom.map(({ note }) => note).filter(({ key }) => !dropped.has(key));
    return [...hopeless, ...(await this.#write(retries, round + 1))];
  }

  /** Lists how the index differs from Cache Storage, for one URL or for all. */
  async #differences(url?: string): Promise<Note[]> {
    const residents = this.#replica.report<Resident[]>('entries', url);
    const sizes = new Map(residents.map(({ key, size }) => [key, size]));
    const shelved = await this.#shelf.list(this.#cache, url, sizes);
    const stored = new Set(shelved.map(({ key }) => key));
    const lost = residents.filter(({ key }) => !stored.has(key));
    const found = shelved.filter(({ key, size }) => sizes.get(key) !== size).sort((a, b) => a.time - b.time);
    return [
      ...lost.map(({ key }): Note => ({ kind: 'lost', key })),
      ...found.map(({ key, size }): Note => ({ kind: 'found', key, size })),
    ];
  }

  #totals(): { bytes: number; workingBudget: number } {
    return this.#replica.report('stats');
  }
}

/** The line that internal/live/wire.go reads. */
function line({ kind, key, time = Date.now(), size = 0, delay = 0, plain, mime }: Note): string {
  const type = /^[\w.+/-]{0,100}/.exec(mime ?? '')?.[0];
  return [kind, Math.floor(time), size, Math.round(delay), plain ? 1 : 0, type, key].join('\t');
}
