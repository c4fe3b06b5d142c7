// The page's own Service Worker. build/page.go supplies PRECACHE.
importScripts('lib/hitpoint-sw.js');

hitpoint.serve({
  precache: PRECACHE,
  // A tab that is open keeps the files of its own build, so a new one need not wait for it.
  skipWaiting: true,
  // The scope takes in the example app, whose requests are for its own worker to keep.
  routes: [{ match: () => true, strategy: 'network-only' }],
});
