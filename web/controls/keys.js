/** @type {Record<string, import("../compute/replies.js").Pair>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The direction of an arrow key, with y up; null for other keys. */
export const arrowOf = (/** @type {KeyboardEvent} */ { key }) => (Object.hasOwn(ARROWS, key) ? ARROWS[key] : null);

/**
 * Whether keys pressed there are text.
 * @param {EventTarget | null} target
 */
export const isTextField = (target) => target instanceof Element && target.matches("textarea, input[type=text]");
