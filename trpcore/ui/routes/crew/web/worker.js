// A service worker that keeps the crew's page, so that it opens without a network.
const PAGE = self.registration.scope
const CACHE = "trp-crew"
const TIMEOUT_MS = 4000

async function fetchAndCache() {
  const [response, cache] = await Promise.all([fetch(PAGE), caches.open(CACHE)])
  if (response.ok && !response.redirected) await cache.put(PAGE, response.clone())
  if (response.status === 404) await cache.delete(PAGE)
  return response
}

/** Return the server's page, or the cached one if the server is slow, broken or out of reach. */
async function openPage() {
  const cached = await caches.match(PAGE)
  if (!cached) return fetchAndCache()
  const fresh = fetchAndCache()
    .then(response => (response.status < 500 ? response : cached))
    .catch(() => cached)
  const timeout = new Promise(resolve => setTimeout(() => resolve(cached), TIMEOUT_MS))
  return Promise.race([fresh, timeout])
}

self.addEventListener("install", event => event.waitUntil(fetchAndCache()))
self.addEventListener("fetch", event => {
  const [address] = event.request.url.split(/[?#]/)
  if (event.request.mode === "navigate" && address === PAGE) event.respondWith(openPage())
})
