/** Keeps asking Python about the scene on screen while a pane is open, one request at a time. */

import { batch, computed, effect, signal } from "@preact/signals";

import { askSession } from "../compute/answers.js";
import { sameJson } from "../document/json.js";
import { dragging, sceneId } from "../document/store.js";

/** @import { ReadonlySignal } from "@preact/signals" */

/** An answer that took longer than this would hold up a drag, and so waits for the release. */
const QUICK_MS = 150;

/** @template {object} T */
export class LiveRequest {
  /** The last good reply, about whichever scene. */
  reply = signal(/** @type {T | null} */ (null));
  /** Why the last request got no reply. */
  fault = signal("");
  #answered = signal(/** @type {{args: string[], sceneId: number} | null} */ (null));
  #finished = signal(true);
  #asking = signal(false);
  #slow = signal(false);
  #replySceneId = signal(0);

  /**
   * @param {string} method Of quadrica.bridge.Session.
   * @param {ReadonlySignal<string[] | null>} wanted Its arguments, of which the first is the scene; null for none yet.
   * @param {(reply: T) => boolean} [isFinal] If a reply is not, the same is asked again.
   */
  constructor(method, wanted, isFinal = () => true) {
    this.method = method;
    this.wanted = wanted;
    this.isFinal = isFinal;
    this.current = computed(
      () => this.#answered.value?.sceneId === sceneId.value && sameJson(wanted.value, this.#answered.value.args),
    );
    this.pending = computed(() => !this.current.value || !this.#finished.value);
    /** Whether it waits for a drag to end: the last answer was slow, or is unfinished and may be. */
    this.held = computed(() => {
      const sameScene = wanted.value?.[0] === this.#answered.value?.args[0];
      return dragging.value && (sameScene ? !this.#finished.value : this.#slow.value);
    });
    /** The reply, unless it is about a scene that was open before this one. */
    this.ofThisScene = computed(() => (this.#replySceneId.value === sceneId.value ? this.reply.value : null));
    /** That, unless a fault came after it. */
    this.shown = computed(() => (this.fault.value ? null : this.ofThisScene.value));
  }

  /** @returns {() => void} Stops following, and forgets the reply. */
  start() {
    const stop = effect(() => {
      const wanted = this.wanted.value;
      if (wanted && !this.#asking.value && this.pending.value && !this.held.value) void this.#ask(wanted);
    });
    return () => {
      stop();
      this.reply.value = null;
      this.retry();
    };
  }

  retry() {
    batch(() => {
      this.#answered.value = null;
      this.fault.value = "";
    });
  }

  /** @param {string[]} wanted */
  async #ask(wanted) {
    const [began, asked] = [performance.now(), sceneId.peek()];
    this.#asking.value = true;
    const reply = await askSession(this.method, ...wanted);
    const good = reply && !reply.error;
    batch(() => {
      if (wanted[0] !== this.#answered.value?.args[0]) this.#slow.value = performance.now() - began > QUICK_MS;
      if (good) [this.reply.value, this.#replySceneId.value] = [reply, asked];
      const { field = "", cause = "Cancelled." } = reply?.error ?? {};
      this.fault.value = good ? "" : field === "tolerance" ? `The tolerance ${cause}.` : cause;
      this.#answered.value = { args: wanted, sceneId: asked };
      this.#finished.value = !good || this.isFinal(reply);
    });
    // A task later, so that a waiting edit of the scene gets its turn first.
    setTimeout(() => (this.#asking.value = false));
  }
}
