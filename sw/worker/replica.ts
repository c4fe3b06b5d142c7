import { Core, CoreError, type Plan, type Report } from './core.ts';
import { format, type Head, Journal } from './journal.ts';
import type { Budget } from './options.ts';
import { ignore, messageOf, worker } from './platform.ts';

/** A journal is replaced by a snapshot when it outweighs the last one, or has this many batches. */
const maxBatches = 256;
const leastRoom = 64 * 1024;

/**
 * This worker's copy of the index, kept in step with the saved one. Its caller holds the lock.
 * If IndexedDB fails it carries on in memory.
 */
export class Replica {
  /** Why the latest read or write of the saved state failed. */
  error: string | undefined;
  /** When the index was last compared with all of Cache Storage, or 0 if that is owed. */
  auditedAt = 0;

  readonly #journal: Journal;
  readonly #settings: Budget;
  #core: Core | undefined;
  /** The saved head as this worker last saw it. */
  #head: Head | undefined;
  /** Whether the core's state is the one that #head describes. */
  #saved = false;

  constructor(name: string, settings: Budget) {
    this.#journal = new Journal(name);
    this.#settings = settings;
  }

  /**
   * Catches up with the saved state, and returns the plans that may not have been carried out.
   * cacheExists says whether there are any entries for a lost state to have described.
   */
  async open(module: WebAssembly.Module, cacheExists: boolean): Promise<Plan[]> {
    this.error = undefined;
    const known = this.#head;
    const head = await this.#journal.head().catch((error) => this.#blame(error));
    this.#head = head;
    if (known && !head) {
      this.#saved = false;
      this.auditedAt = 0;
      // With both gone, someone has cleared the site's data, and the history must go too.
      if (!cacheExists) this.#core = undefined;
    }
    if (this.#core && (!head || (head.epoch === known?.epoch && head.length === known.length))) return [];

    const plans = head && (await this.#restore(module, head).catch(ignore));
    if (plans) return plans;
    const core = await Core.start(module);
    core.call('create', this.#configuration());
    [this.#core, this.#saved, this.auditedAt] = [core, false, 0];
    return [];
  }

  /** Applies a batch of events, and saves it before its plan is carried out. */
  async apply(events: string[]): Promise<Plan> {
    if (!this.#saved) await this.#startEpoch();
    const batch = events.join('\n');
    const plan = this.#running().json<Plan>('apply', batch);
    const head = this.#head;
    if (head && this.#saved) {
      const recording = head.recording && { ...head.recording, events: head.recording.events + events.length };
      await this.#write({ ...head, length: head.length + 1, room: head.room - batch.length, recording }, batch);
    }
    return plan;
  }

  /** Ends a turn whose plans are all carried out, with a snapshot if one is due. */
  async close(): Promise<void> {
    const head = this.#head;
    if (!head || !this.#saved) return this.#startEpoch();
    const { length, recording } = head;
    if (recording && recording.events >= this.#settings.record / 2) {
      await this.#snapshot({ ...head, recording: { from: recording.next, next: length, events: 0 } });
    } else if (head.room < 0 || length - head.snapshot >= maxBatches) {
      await this.#snapshot(head);
    } else if (head.auditedAt !== this.auditedAt) {
      await this.#write(head);
    }
  }

  report<T>(name: Report, argument?: string): T {
    return this.#running().json<T>(name, argument);
  }

  /** Replays the saved batches in a second instance, which writes down what they do. */
  async recording(module: WebAssembly.Module, withURLs: boolean): Promise<Blob> {
    const head = this.#head;
    if (!head?.recording || !this.#saved) throw new Error(this.error);
    const { snapshot, batches } = await this.#journal.read(head, head.recording.from);
    const core = await Core.start(module);
    core.call('restore', snapshot);
    core.call('record', withURLs ? 'urls' : '');
    for (const batch of batches) core.call('apply', batch);
    return new Blob([core.call('recording')], { type: 'application/jsonl' });
  }

  /** Drops the copy in memory and the saved state. */
  async wipe(): Promise<void> {
    this.#core = undefined;
    await this.#journal.wipe();
    this.#head = undefined;
  }

  async #restore(module: WebAssembly.Module, head: Head): Promise<Plan[]> {
    const { snapshot, batches } = await this.#journal.read(head, head.snapshot);
    const core = await Core.start(module);
    core.call('restore', snapshot);
    // Batches take turns, so only the last can have been cut short.
    const plans = batches.map((batch) => core.json<Plan>('apply', batch)).slice(-1);
    [this.#core, this.#saved, this.auditedAt] = [core, true, head.auditedAt];

    // A worker that has been replaced follows its successor's options.
    if (worker.serviceWorker?.state === 'redundant') return plans;
    const change = core.json<Plan>('configure', this.#configuration());
    if (!change.reconfigured) return plans;
    this.auditedAt = 0;
    await this.#startEpoch();
    return [...plans, change];
  }

  /** The line that live.ParseConfig reads. The core keeps the first secret that it is given. */
  #configuration(): string {
    const { policy, budget, overhead, record } = this.#settings;
    const secret = new Uint32Array(4);
    if (record) crypto.getRandomValues(secret);
    return [Math.floor(Date.now()), worker.registration.scope, policy, budget, overhead, ...secret].join('\t');
  }

  #startEpoch(): Promise<void> {
    const recording = this.#settings.record ? { from: 0, next: 0, events: 0 } : undefined;
    const epoch = crypto.randomUUID();
    return this.#snapshot({ format, epoch, length: 0, snapshot: 0, room: 0, auditedAt: 0, recording });
  }

  #snapshot(head: Head): Promise<void> {
    const snapshot = this.#running().call('save');
    const room = Math.max(leastRoom, snapshot.length);
    return this.#write({ ...head, snapshot: head.length, room }, undefined, snapshot);
  }

  async #write(next: Head, batch?: string, snapshot?: Uint8Array): Promise<void> {
    const head = { ...next, auditedAt: this.auditedAt };
    try {
      await this.#journal.write(head, batch, snapshot);
      [this.#head, this.#saved, this.error] = [head, true, undefined];
    } catch (error) {
      this.#blame(error);
      this.#saved = false;
      // What is saved no longer describes Cache Storage. Without it, the next worker rebuilds.
      await this.#journal.wipe().catch(ignore);
    }
  }

  #blame(error: unknown): undefined {
    this.error = `IndexedDB: ${messageOf(error)}`;
  }

  #running(): Core {
    if (!this.#core) throw new CoreError('the core is not running');
    return this.#core;
  }
}
