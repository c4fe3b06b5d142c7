// Small pieces over the worker's globals.

export const worker = globalThis as unknown as ServiceWorkerGlobalScope;

/** Adds to the global `hitpoint`. */
export function expose(members: object): void {
  const global = globalThis as { hitpoint?: object };
  global.hitpoint = { ...global.hitpoint, ...members };
}

/**
 * Names a cache, database or lock. A name is words between spaces, of which the second is the scope,
 * so that apps on one origin keep apart.
 */
export function storageName(kind: '' | '-pinned' | '-core' | '-workbox', ...rest: string[]): string {
  return [`hitpoint${kind}`, worker.registration.scope, ...rest].join(' ');
}

export function isOurs(name: string): boolean {
  const [kind, scope] = name.split(' ');
  return /^hitpoint(-pinned|-core|-workbox)?$/.test(kind ?? '') && scope === worker.registration.scope;
}

/** Lists the caches of other deploys that are safe to delete: not those that a newer worker is filling. */
export async function outdatedCaches(current: string): Promise<string[]> {
  const prefix = current.slice(0, current.lastIndexOf(' ') + 1);
  // Caches are listed in order of creation.
  const names = (await caches.keys()).filter((name) => name.startsWith(prefix));
  const newer = worker.registration.installing ?? worker.registration.waiting;
  return newer ? names.slice(0, Math.max(0, names.indexOf(current))) : names.filter((name) => name !== current);
}

export const sleep = (ms: number): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, ms));

/** Waits for a promise, but gives undefined after a time. */
export function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export const ignore = (): undefined => undefined;

export const messageOf = (error: unknown): string => (error instanceof Error && error.message) || String(error);

export const withoutFragment = (url: string): string => url.split('#', 1)[0] as string;

export const isSameOrigin = (url: string): boolean => url.startsWith(`${location.origin}/`);

export async function sha256(data: BufferSource | string): Promise<string> {
  const sum = await crypto.subtle.digest('SHA-256', typeof data === 'string' ? new TextEncoder().encode(data) : data);
  return Array.from(new Uint8Array(sum), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A 64-bit hash, for names that are needed at once and hide no secret. Each start hashes the whole manifest. */
export function shortHash(text: string): string {
  let [low, high] = [0x811c9dc5, 0];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x85ebca6b);
  }
  return `${(high >>> 0).toString(36)}_${(low >>> 0).toString(36)}`;
}

/** Runs a task on each item, a few at a time. After a failure it starts no more. */
export async function inLanes<T>(lanes: number, items: T[], task: (item: T) => Promise<unknown>): Promise<void> {
  let next = 0;
  const faults: unknown[] = [];
  const lane = async () => {
    while (next < items.length && !faults.length) await task(items[next++] as T).catch((fault) => faults.push(fault));
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  if (faults.length) throw faults[0];
}
