/** The browser's storage, which may be full or, in a frame or a private window, forbidden. */

/** @typedef {"localStorage" | "sessionStorage"} Area */

/** @type {(area: Area, key: string) => string | null} */
export function recall(area, key) {
  try {
    return window[area].getItem(`quadrica.${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {Area} area
 * @param {string} key
 * @param {string | null} text Null forgets it.
 */
export function remember(area, key, text) {
  try {
    window[area].removeItem(`quadrica.${key}`);
    if (text !== null) window[area].setItem(`quadrica.${key}`, text);
  } catch {
    // Then it is not remembered.
  }
}
