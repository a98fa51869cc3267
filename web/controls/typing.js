/**
 * Whether keys pressed there are text.
 * @param {EventTarget | null} target
 */
export const isTextField = (target) => target instanceof Element && target.matches("textarea, input[type=text]");
