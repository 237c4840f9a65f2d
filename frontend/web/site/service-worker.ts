// Keeps one whole release of the site for use without a network.
//
// A release is installed completely or not at all. Its assets are in a folder of their own, so a tab that is open
// during an update goes on reading its own release, which is deleted only when no such tab can be left.

declare const self: ServiceWorkerGlobalScope;
/** Filled in by `cargo xtask`. Paths are relative to this script. */
declare const RELEASE: { version: string; assets: string; files: string[] };

const SCOPE = self.registration.scope;
// Several copies of the site may share an origin.
const CACHE_PREFIX = `liftlab ${SCOPE} `;
const CACHE = CACHE_PREFIX + RELEASE.version;

/** Kept when first used: SQLite is large and rarely needed, and current browsers take WOFF 2 fonts. */
const isOptional = (file: string) => /\/sql-wasm[^/]*\.wasm$|\.woff$|\.map$/.test(file);
const isAsset = (file: string) => file.startsWith("assets/");

self.addEventListener("install", (event) => {
  event.waitUntil(install());
});

self.addEventListener("activate", (event) => {
  event.waitUntil(self.clients.claim());
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(SCOPE)) return;
  const path = request.url.slice(SCOPE.length).replace(/[?#].*/, "");
  const file = decodeURIComponent(path === "" || path.endsWith("/") ? `${path}index.html` : path);
  if (RELEASE.files.includes(file)) event.respondWith(serve(file));
  else if (isAsset(file)) event.respondWith(caches.match(request).then((earlier) => earlier ?? fetch(request)));
  if (request.mode === "navigate") event.waitUntil(deleteEarlierReleases(event.resultingClientId));
});

async function install(): Promise<void> {
  const usedBefore = await optionalFilesInUse();
  const files = RELEASE.files.filter((file) => !isOptional(file) || usedBefore.has(baseName(file)));
  const responses = await Promise.all(files.map(download));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map((file, index) => cache.put(file, responses[index])));
  await self.skipWaiting();
}

const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1);

async function optionalFilesInUse(): Promise<Set<string>> {
  const kept = await Promise.all((await releases()).map(async (name) => (await caches.open(name)).keys()));
  return new Set(kept.flat().map((request) => baseName(request.url)));
}

async function download(file: string): Promise<Response> {
  // An asset never changes, so the copy that the page has just fetched will do.
  const response = await fetch(file, { cache: isAsset(file) ? "force-cache" : "no-cache" });
  if (!response.ok) throw new Error(`${file} gave status ${response.status}`);
  const body = await response.blob();
  const isPage = file.endsWith(".html");
  if (isPage && !(await body.text()).includes(RELEASE.assets)) throw new Error(`${file} is from another release`);
  // Made afresh, since hosts redirect `index.html` to `./`, and a navigation refuses a redirected response.
  return new Response(body, { headers: { "content-type": body.type } });
}

async function serve(file: string): Promise<Response> {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(file);
  if (kept) return kept;
  if (!isAsset(file)) return fetch(file);
  const response = await fetch(file);
  // A full store must not cost the page a file that did arrive.
  if (response.ok) await cache.put(file, response.clone()).catch(() => undefined);
  return response;
}

async function releases(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
}

async function deleteEarlierReleases(newTab: string): Promise<void> {
  const tabs = await self.clients.matchAll({ type: "window" });
  if (tabs.some((tab) => tab.id !== newTab)) return;
  // Caches are listed oldest first, and a later one belongs to an update that is being installed.
  const names = await releases();
  await Promise.all(names.slice(0, Math.max(0, names.indexOf(CACHE))).map((name) => caches.delete(name)));
}

export {};
