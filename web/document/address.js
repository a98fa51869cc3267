/** Keeps the address and the scene the same, in both directions. */

import { batch, effect, signal } from "@preact/signals";

import { EXAMPLES, FIRST_EXAMPLE, openExample, untouchedExample } from "../gallery/examples.js";
import { decodeScene, encodeScene, fitsInLink, LinkError } from "./link.js";
import { keepOverReload, sceneBeforeReload } from "./reload.js";
import { dragging, openScene, sceneDocument } from "./store.js";

/** Safari refuses more than 100 history changes in 30 seconds. */
const WRITE_INTERVAL_MS = 400;

/** A large scene is written less often, so that packing it leaves time to draw. */
const CHARACTERS_PER_MS = 1000;

export const embedded = signal(new URLSearchParams(location.hash.slice(1)).get("embed") === "1");
export const readingLink = signal(false);

/** Why the address could not be opened. It is left as it is until the scene changes. */
export const linkProblem = signal("");

/** Counts reads and writes of the address, so that a slow one can tell that a later one has begun. */
let turn = 0;
/** The scene text that the address stands for. */
let addressed = "";
let lastAddress = "";
/** Whether the scene is too large for the address. */
let unlinked = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

/**
 * A link to the scene as it is now.
 * @param {boolean} [embed] Whether it shows the picture alone.
 */
export async function currentLink(embed = embedded.peek()) {
  const example = untouchedExample.peek();
  const scene = example ? `example=${example.name}` : `s=${await encodeScene(sceneDocument.peek()?.text ?? "")}`;
  return new URL(embed ? `#${scene}&embed=1` : `#${scene}`, location.href).href;
}

/** @param {string} link */
function replaceAddress(link) {
  unlinked = !fitsInLink(link, sceneDocument.peek()?.text ?? "");
  try {
    // The address is cleared if the scene does not fit, or it would still hold an older scene.
    history.replaceState(null, "", unlinked ? "#" : link);
  } catch {
    // Too long for this browser, or changed too often. It is tried again later.
    addressed = "";
  }
  lastAddress = location.href;
}

async function write() {
  const text = sceneDocument.peek()?.text;
  if (text === undefined || text === addressed || readingLink.peek()) return;
  addressed = text;
  const mine = ++turn;
  const link = await currentLink();
  // An address that was neither read nor written here is a link whose hashchange event is still on its way.
  if (mine !== turn || location.href !== lastAddress) return;
  replaceAddress(link);
}

function writeThrottled() {
  if (pause !== undefined || sceneDocument.peek()?.text === addressed) return;
  void write();
  pause = setTimeout(
    () => {
      pause = undefined;
      writeThrottled();
    },
    WRITE_INTERVAL_MS + addressed.length / CHARACTERS_PER_MS,
  );
}

/**
 * @param {URLSearchParams} keys
 * @returns {Promise<() => void>} Opens the scene that the keys name.
 * @throws {LinkError}
 */
async function resolve(keys) {
  const code = keys.get("s");
  if (code !== null) {
    const text = await decodeScene(code);
    return () => openScene(text);
  }
  const name = keys.get("example");
  if (name === null && [...keys.keys()].some((key) => key !== "embed")) {
    throw new LinkError("This link is damaged: after the # it should have s= or example=.");
  }
  const example = name === null ? FIRST_EXAMPLE : EXAMPLES.find((candidate) => candidate.name === name);
  if (example) return () => openExample(example);
  const known = EXAMPLES.map((candidate) => candidate.name).join(", ");
  throw new LinkError(`This link names an unknown example, “${name?.slice(0, 60)}”. The examples are ${known}.`);
}

/** @param {string | null} [kept] A scene to open in place of the address's. */
async function readAddress(kept) {
  const mine = ++turn;
  lastAddress = location.href;
  const keys = new URLSearchParams(location.hash.slice(1));
  readingLink.value = true;
  const open = await (kept ? Promise.resolve(() => openScene(kept)) : resolve(keys)).catch((error) => () => {
    throw error;
  });
  if (mine !== turn) return;
  let problem = "";
  try {
    open();
  } catch (error) {
    problem = error instanceof LinkError ? error.message : "This link is damaged: its scene is not valid JSON.";
    if (!sceneDocument.peek()) openExample(FIRST_EXAMPLE);
  }
  const named = !kept && (keys.has("s") || keys.has("example"));
  addressed = problem || named ? (sceneDocument.peek()?.text ?? "") : "";
  unlinked = false;
  batch(() => {
    embedded.value = keys.get("embed") === "1";
    linkProblem.value = problem;
    readingLink.value = false;
  });
  void write();
}

/** Give up on a bad link, and put the scene on screen back in the address. */
export function dismissLinkProblem() {
  linkProblem.value = "";
  addressed = "";
  void write();
}

/**
 * Open an example as a new entry in the history, so that Back returns to the scene it replaces.
 * @param {string} name
 */
export function visitExample(name) {
  readingLink.value = true;
  void currentLink().then((link) => {
    replaceAddress(link);
    history.pushState(null, "", `#example=${name}`);
    return readAddress();
  });
}

/**
 * Open a scene from a file, likewise as a new entry.
 * @param {string} text Valid JSON.
 */
export async function visitScene(text) {
  readingLink.value = true;
  replaceAddress(await currentLink());
  history.pushState(null, "");
  batch(() => {
    openScene(text);
    readingLink.value = false;
  });
  void write();
}

/** The scene's text, unless a reload should read the address again. */
function ownWork() {
  const addressWins = embedded.peek() || readingLink.peek() || linkProblem.peek() || location.href !== lastAddress;
  return addressWins || untouchedExample.peek() ? null : (sceneDocument.peek()?.text ?? null);
}

export function followAddress() {
  addEventListener("hashchange", () => readAddress());
  void readAddress(embedded.peek() ? null : sceneBeforeReload());
  keepOverReload(ownWork, () => unlinked);
  effect(() => {
    if (!sceneDocument.value) return;
    if (linkProblem.peek()) dismissLinkProblem();
    writeThrottled();
  });
  effect(() => {
    if (!dragging.value) void write();
  });
}
