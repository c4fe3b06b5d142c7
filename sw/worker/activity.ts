import { ignore } from './platform.ts';

/** A request's claim on its URL, from its lookup until its response has been offered to the cache. */
export interface Ticket {
  /** The URL was invalidated, or the cache cleared, so what was downloaded may be out of date or someone else's. */
  voided: boolean;
  /** Another request for the URL was open at the same time. */
  shared: boolean;
}

let retired = false;

/** What the worker is in the middle of. */
export class Activity {
  readonly #tickets = new Map<string, Set<Ticket>>();
  readonly #work = new Set<Promise<unknown>>();
  readonly #releases = new Set<() => void>();

  get idle(): boolean {
    return !this.#tickets.size;
  }

  open(url: string): Ticket {
    const others = this.#tickets.get(url) ?? new Set();
    const ticket = { voided: false, shared: others.size > 0 };
    for (const other of others) other.shared = true;
    this.#tickets.set(url, others.add(ticket));
    return ticket;
  }

  close(url: string, ticket: Ticket): void {
    const tickets = this.#tickets.get(url);
    if (tickets?.delete(ticket) && !tickets.size) this.#tickets.delete(url);
  }

  /** Voids the open tickets of a URL, or all of them. */
  cancel(url?: string): void {
    for (const tickets of url ? [this.#tickets.get(url)] : this.#tickets.values()) {
      for (const ticket of tickets ?? []) ticket.voided = true;
    }
  }

  /** Keeps the worker alive for some work, and has `finished` wait for it, but for no more than ms. */
  hold(event: ExtendableEvent, work: Promise<unknown>, ms: number): void {
    const held = new Promise<void>((resolve) => {
      const release = () => {
        clearTimeout(timer);
        this.#releases.delete(release);
        this.#work.delete(held);
        resolve();
      };
      const timer = setTimeout(release, ms);
      this.#releases.add(release);
      work.catch(ignore).then(release);
    });
    this.#work.add(held);
    extend(event, held);
  }

  /** From now on nothing keeps the worker alive. What it leaves undone is mended as after any stop. */
  retire(): void {
    retired = true;
    for (const release of this.#releases) release();
  }

  /** Waits for the work in hand and for what that leads to, though not for ever on a busy page. */
  async finished(): Promise<void> {
    for (let round = 0; round < 4 && this.#work.size; round++) await Promise.all(this.#work);
  }
}

/** Work that outlasts its event goes on for as long as the browser lets the worker run. */
export function extend(event: ExtendableEvent, work: Promise<unknown> | undefined): void {
  try {
    if (work && !retired) event.waitUntil(work);
  } catch {
    // The event has ended.
  }
}
