import { type Command, type Commands, faultChannel, type Reply } from '../protocol.ts';
import { Activity } from './activity.ts';
import { cutStreams } from './body.ts';
import { pinCore } from './core.ts';
import { Ledger } from './ledger.ts';
import { type Options, readSettings, type Settings } from './options.ts';
import { ignore, messageOf, sleep, storageName, within, worker } from './platform.ts';
import { Precache } from './precache.ts';
import { removeAll } from './removal.ts';
import { Router } from './router.ts';
import { OwnShelf } from './shelf.ts';

/** Milliseconds that downloads are given to finish once an update has been accepted. */
const grace = 2000;
let serving = false;

/** Makes this Service Worker a cache with a budget. Call it once, in the script's first run. */
export function serve(options: Options = {}): void {
  try {
    if (!('registration' in worker)) throw new Error('hitpoint: serve() belongs in a Service Worker');
    if (serving) throw new Error('hitpoint: serve() was called twice');
    listen(readSettings(options));
    serving = true;
  } catch (error) {
    reportFault(error);
  }
}

function reportFault(error: unknown): never {
  new BroadcastChannel(faultChannel(location.href)).postMessage(messageOf(error));
  throw error;
}

function listen(settings: Settings): void {
  const name = storageName('');
  const shelf = new OwnShelf(name);
  const ledger = new Ledger(name, shelf, settings);
  const activity = new Activity();
  const precache = new Precache(settings);
  const router = new Router(settings, { ledger, shelf, activity }, precache);
  /** The page that accepted this worker as an update. */
  let acceptedBy: string | undefined;

  const commands: Commands = {
    claim: () => worker.clients.claim(),
    async takeOver() {
      const { active } = worker.registration;
      const { port1, port2 } = new MessageChannel();
      active?.postMessage({ hitpoint: 'retire' } satisfies Command, [port2]);
      // A message that reached the old worker while it was being stopped would start it again.
      if (active) await within(2 * grace, new Promise((resolve) => Object.assign(port1, { onmessage: resolve })));
      worker.skipWaiting();
    },
    // A browser replaces a worker only when it is idle, and on a busy page this one never would be.
    async retire() {
      sleep(grace).then(cutStreams);
      await within(grace, activity.finished());
      activity.retire();
      await within(grace, ledger.flush());
    },
    async settled() {
      await activity.finished();
      await ledger.settled();
    },
    stats: async () => ({
      ...(await ledger.stats()),
      pinned: await precache.stats().catch(() => ({ entries: 0, bytes: 0 })),
    }),
    entries: () => ledger.entries(),
    hosts: () => ledger.hosts(),
    async exportTrace(options) {
      await activity.finished();
      return ledger.exportTrace(options);
    },
    clear() {
      activity.cancel();
      return ledger.clear();
    },
    async remove() {
      await commands.clear().catch(ignore);
      await removeAll();
    },
  };

  pinCore(settings.wasm);

  worker.addEventListener('install', (event) => {
    event.waitUntil(
      precache.install().then(() => (settings.skipWaiting ? commands.takeOver() : undefined), reportFault),
    );
  });

  worker.addEventListener('activate', (event) => {
    const preload = worker.registration.navigationPreload?.[settings.navigationPreload ? 'enable' : 'disable']();
    // Pages are claimed last, so that one which no worker controlled is not taken for an earlier deploy's.
    event.waitUntil(Promise.allSettled([preload, precache.activate(acceptedBy)]).then(commands.claim));
  });

  worker.addEventListener('fetch', (event) => {
    const response = router.answer(event);
    if (response) event.respondWith(response);
  });

  worker.addEventListener('message', (event) => {
    const command: Command | null = event.data;
    if (!command || !Object.hasOwn(commands, command.hitpoint)) return;
    if (command.hitpoint === 'takeOver') acceptedBy = (event.source as Client | null)?.id;
    const reply = commands[command.hitpoint](command.options).then(
      (value): Reply => ({ value }),
      (error): Reply => ({ error: messageOf(error) }),
    );
    event.waitUntil(reply.then((answer) => event.ports[0]?.postMessage(answer)));
  });
}
