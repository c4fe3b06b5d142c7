// The saved index in IndexedDB: snapshots, and the batches of events that follow them. See docs/storage.md.
import { deleteDB, type IDBPDatabase, openDB } from 'idb';
import { within } from './platform.ts';

export const format = 1;
const store = 'state';

/** Says what is saved. A position counts the batches since the epoch began. */
export interface Head {
  format: number;
  /** Changes whenever the saved state stops following from the one before. */
  epoch: string;
  /** The position of the next batch. */
  length: number;
  /** The position of the latest snapshot. */
  snapshot: number;
  /** The bytes of batches that may still be added before a new snapshot is due. */
  room: number;
  /** When the index was last compared with all of Cache Storage, or 0 if that is owed. */
  auditedAt: number;
  /** The recording starts at `from`, and will start at `next` once `events` since then make half its limit. */
  recording?: { from: number; next: number; events: number };
}

/** A snapshot and the batches since, which together give an index exactly. */
export interface History {
  snapshot: Uint8Array;
  batches: string[];
}

export class Journal {
  readonly #name: string;
  #database: Promise<IDBPDatabase> | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  /** Returns undefined if nothing that this version can read is saved. */
  async head(): Promise<Head | undefined> {
    const head: Head | undefined = await this.#use((db) => db.get(store, 'head'));
    const counts = [head?.length, head?.snapshot, head?.room, head?.auditedAt];
    if (head?.recording !== undefined) counts.push(head.recording?.from, head.recording?.next, head.recording?.events);
    return head?.format === format && counts.every(Number.isFinite) ? head : undefined;
  }

  /** Reads from the snapshot at a position up to the head. */
  read(head: Head, from: number): Promise<History> {
    return this.#use(async (db) => {
      const state = db.transaction(store).store;
      const [snapshot, batches] = await Promise.all([
        state.get(['snapshot', from]),
        state.getAll(IDBKeyRange.bound(['batch', from], ['batch', Infinity])),
      ]);
      if (snapshot instanceof Uint8Array && batches.length === head.length - from) return { snapshot, batches };
      throw new Error('the saved state is incomplete');
    });
  }

  /** Saves a head, with the batch that led to it and the snapshot that it stands at, if there are such. */
  write(head: Head, batch?: string, snapshot?: Uint8Array): Promise<void> {
    return this.#use(async (db) => {
      const { store: state, done } = db.transaction(store, 'readwrite', { durability: 'relaxed' });
      const steps: Promise<unknown>[] = [done];
      const dropBetween = (kind: string, low: number, high: number) => {
        if (low + 1 < high) steps.push(state.delete(IDBKeyRange.bound([kind, low], [kind, high], true, true)));
      };
      if (snapshot && head.length === 0) steps.push(state.clear());
      if (batch) steps.push(state.put(batch, ['batch', head.length - 1]));
      if (snapshot) {
        const { from = head.length, next = head.length } = head.recording ?? {};
        dropBetween('batch', -1, from);
        dropBetween('snapshot', -1, from);
        dropBetween('snapshot', next, head.length);
        steps.push(state.put(snapshot, ['snapshot', head.length]));
      }
      await Promise.all([...steps, state.put(head, 'head')]);
    });
  }

  wipe(): Promise<void> {
    return this.#use((db) => db.clear(store));
  }

  /** After any failure the next use opens the database afresh. */
  async #use<T>(task: (db: IDBPDatabase) => Promise<T>): Promise<T> {
    this.#database ??= this.#open();
    try {
      const done = await within(
        10_000,
        this.#database.then(async (db) => ({ result: await task(db) })),
      );
      if (!done) throw new Error('no answer');
      return done.result;
    } catch (error) {
      this.#close();
      throw error;
    }
  }

  async #open(): Promise<IDBPDatabase> {
    // With no version, so that a database that a later Hitpoint has upgraded still opens.
    const open = () =>
      openDB(this.#name, undefined, {
        upgrade: (db) => db.createObjectStore(store),
        blocking: () => this.#close(),
        terminated: () => this.#close(),
      });
    const db = await open();
    if (db.objectStoreNames.contains(store)) return db;
    db.close();
    await deleteDB(this.#name);
    return open();
  }

  #close(): void {
    this.#database?.then(
      (db) => db.close(),
      () => {},
    );
    this.#database = undefined;
  }
}
