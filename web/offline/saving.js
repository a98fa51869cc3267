/** Has the service worker keep the site for use without a connection. */

import { effect, signal } from "@preact/signals";

import { pythonHasStarted } from "../compute/answers.js";
import { embedded } from "../document/address.js";
import { BUILD } from "../runtime/deployment.js";
import { deploymentName } from "./names.js";

/** Whether this deployment is completely cached. */
export const savedForOffline = signal(false);

/** @param {ServiceWorkerContainer} workers */
async function register(workers) {
  workers.onmessage = ({ data }) => (savedForOffline.value = data === BUILD);
  const enquire = () => workers.controller?.postMessage("Which deployment?");
  workers.oncontrollerchange = enquire;
  // After a forced reload there is a worker, though it is not this page's controller.
  void workers.ready.then(({ active }) => active?.postMessage("Which deployment?"));
  await (await workers.register("./service.js", { updateViaCache: "none" })).update();
}

/** Browsers refuse this over plain HTTP, in some private windows, and with a full disk. The page works regardless. */
async function save() {
  const workers = navigator.serviceWorker;
  const name = deploymentName(new URL(".", location.href).href, BUILD);
  // Held for as long as the page is open, so that a newer deployment leaves this one's files alone.
  navigator.locks.request(name, { mode: "shared" }, () => new Promise(() => {})).catch(() => {});
  // Python's files are then in the browser's cache, and nothing competes with their download.
  await new Promise((resolve) => effect(() => void (pythonHasStarted.value && !embedded.value && resolve(null))));
  await register(workers);
}

export function saveForOffline() {
  save().catch(() => {});
}
