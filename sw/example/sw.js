// The example's Service Worker. build/example.go supplies PRECACHE.
importScripts('../lib/hitpoint-sw.js');

hitpoint.serve({
  // Small, so that it soon fills.
  budget: '450KB',
  // On one origin the albums' folders play the part of hosts.
  policy: 'hp:evict=25:group=section',
  // With no-store a miss here is a real download, and not a hit in the browser's own cache.
  routes: [{ match: /\/\d+\.svg$/, strategy: 'cache-first', fetchOptions: { cache: 'no-store' } }],
  precache: PRECACHE,
  record: true,
  skipWaiting: true,
});
