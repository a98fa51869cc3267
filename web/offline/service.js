// The service worker. Each deployment has a cache of its own, which is complete before it is used.
//
// index.html is fetched from the network first, so a visit gets the newest deployment. Every other address changes
// with its contents, so whatever a page asks for is of its own deployment, from whichever cache it comes.

import { BUILD } from "../runtime/deployment.js";
import { deploymentName } from "./names.js";

/** @typedef {Event & {waitUntil(work: Promise<unknown>): void}} ExtendableEvent */
/** @typedef {ExtendableEvent & {request: Request, respondWith(response: Promise<Response>): void}} FetchEvent */

/**
 * TypeScript cannot know the globals of a page and of a service worker at once.
 * @type {{registration: ServiceWorkerRegistration, clients: {claim(): Promise<void>}, skipWaiting(): Promise<void>,
 *   addEventListener(type: string, listener: (event: any) => void): void}}
 */
const service = /** @type {any} */ (self);

const { scope } = service.registration;
const OWN = deploymentName(scope, BUILD);
const PAGE = "index.html";

/** On a network that neither answers nor refuses, the kept page opens after this long. */
const NETWORK_TIMEOUT_MS = 3000;

async function deployments() {
  return (await caches.keys()).filter((name) => name.startsWith(deploymentName(scope, "")));
}

/** @param {string} address Relative to the scope. */
async function kept(address) {
  for (const cacheName of new Set([OWN, ...(await deployments())])) {
    const response = await caches.match(scope + address, { cacheName, ignoreVary: true });
    if (response) return response;
  }
  return undefined;
}

/**
 * Whether a response is this deployment's file. While a host is being updated, it may not be.
 * @param {string} address
 * @param {Response} response
 */
async function isGenuine(address, response) {
  if (!response.ok) return false;
  // Some hosts add to the pages that they serve.
  if (address === PAGE) return (await response.clone().text()).includes(BUILD);
  const sum = new Uint8Array(await crypto.subtle.digest("SHA-256", await response.clone().arrayBuffer()));
  return btoa(String.fromCharCode(...sum)) === (SITE_FILES.core[address] ?? SITE_FILES.onDemand[address]);
}

/**
 * @param {string} address
 * @param {Response | undefined} response
 * @returns {Promise<boolean>} Whether it was fit to keep.
 */
async function keep(address, response) {
  if (!response || !(await isGenuine(address, response))) return false;
  // Browsers refuse to open a page that came by a redirect, as from index.html to its folder.
  const direct = response.redirected ? new Response(response.body, response) : response;
  await (await caches.open(OWN)).put(scope + address, direct);
  return true;
}

/** @param {string} address */
async function obtain(address) {
  if (await keep(address, await kept(address))) return;
  for (const cache of /** @type {const} */ (["default", "reload"])) {
    if (await keep(address, await fetch(scope + address, { cache }))) return;
  }
  throw new Error(`${address} is missing, or belongs to another deployment.`);
}

/** If it fails, the previous deployment stays active, and the next visit tries again. */
async function install() {
  await Promise.all(Object.keys(SITE_FILES.core).map(obtain));
  for (const address of Object.keys(SITE_FILES.onDemand)) await keep(address, await kept(address));
  await service.skipWaiting();
}

/** Delete the other deployments, except those that are still open in some tab. */
async function deleteOldCaches() {
  if (service.registration.installing || service.registration.waiting) return;
  const { held = [] } = await navigator.locks.query();
  const needed = new Set([OWN, ...held.map(({ name }) => name)]);
  for (const name of await deployments()) if (!needed.has(name)) await caches.delete(name);
}

/**
 * @param {Request} request
 * @param {string} address
 */
async function newest(request, address) {
  const fresh = fetch(request, { cache: "no-cache" });
  /** @type {Promise<undefined>} */
  const late = new Promise((resolve) => setTimeout(resolve, NETWORK_TIMEOUT_MS));
  const response = await Promise.race([fresh.catch(() => undefined), late]);
  if (response && response.status < 500) return response;
  return (await kept(address)) ?? fresh;
}

/**
 * @param {FetchEvent} event
 * @param {string} address
 */
async function keptOrFetched(event, address) {
  const known = await kept(address);
  if (known) return known;
  const response = await fetch(event.request);
  if (address in SITE_FILES.onDemand || address in SITE_FILES.core) event.waitUntil(keep(address, response.clone()));
  return response;
}

service.addEventListener("install", (/** @type {ExtendableEvent} */ event) => event.waitUntil(install()));

service.addEventListener("activate", (/** @type {ExtendableEvent} */ event) => {
  event.waitUntil(deleteOldCaches().then(() => service.clients.claim()));
});

service.addEventListener("message", (/** @type {ExtendableEvent & MessageEvent} */ event) => {
  event.waitUntil(deleteOldCaches().then(() => event.source?.postMessage(BUILD)));
});

service.addEventListener("fetch", (/** @type {FetchEvent} */ event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const address = request.url.slice(scope.length).replace(/#.*/s, "");
  const path = address.replace(/\?.*/s, "") || PAGE;
  if (request.mode !== "navigate") event.respondWith(keptOrFetched(event, address));
  else if (path in SITE_FILES.core) event.respondWith(newest(request, path));
});
