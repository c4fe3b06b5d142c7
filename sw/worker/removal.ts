// Taking the worker, and all that it stored, off a user's device.
import { deleteDB } from 'idb';
import { ignore, isOurs, storageName, within, worker } from './platform.ts';

const mark = 'hitpoint-removed';
let removed: Promise<boolean> | undefined;

/**
 * An unregistered worker still controls its open pages, and may be stopped and started again. It
 * knows by a mark in the preload header's value, the one thing that a script can keep in a
 * registration, and that goes when the registration does.
 */
export function isRemoved(): Promise<boolean> {
  removed ??= (async () => (await worker.registration.navigationPreload.getState()).headerValue === mark)().catch(
    () => false,
  );
  return removed;
}

export async function removeAll(): Promise<void> {
  removed = Promise.resolve(true);
  const { registration } = worker;
  await registration.navigationPreload?.disable().catch(ignore);
  await registration.navigationPreload?.setHeaderValue(mark).catch(ignore);
  // The lock waits out a write that is under way.
  await navigator.locks.request(storageName(''), async () => {
    const databases = (await indexedDB.databases().catch(() => [])).map(({ name }) => name ?? '').filter(isOurs);
    await Promise.all([
      ...(await caches.keys()).filter(isOurs).map((name) => caches.delete(name)),
      ...databases.map((name) => within(5000, deleteDB(name))),
    ]);
  });
  await registration.unregister();
}

/** Call this in the place of `serve()` to remove the worker, and all that it stored, from each user who returns. */
export function remove(): void {
  worker.addEventListener('install', () => worker.skipWaiting());
  worker.addEventListener('activate', (event) => event.waitUntil(removeAll()));
}
