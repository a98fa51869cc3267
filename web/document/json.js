/** Reading and copying JSON of unknown shape: a link can hold anything. */

/** @typedef {readonly (string | number)[]} Path */

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isRecord(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * @param {unknown} value
 * @returns {unknown[]} The value if it is a list, or else an empty one.
 */
export function asList(value) {
  return Array.isArray(value) ? value : [];
}

/**
 * @param {unknown} value
 * @returns {string} The start of the value if it is text, or else nothing.
 */
export function asLabel(value) {
  return typeof value === "string" ? value.slice(0, 200) : "";
}

/** @param {unknown} value */
export const keysOf = (value) => (isRecord(value) ? Object.keys(value) : []);

/** @type {(a: unknown, b: unknown) => boolean} */
export const sameJson = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/**
 * @param {unknown} root
 * @param {Path} path
 * @returns {unknown} Undefined if the path leads nowhere.
 */
export function getIn(root, path) {
  let value = root;
  for (const key of path) {
    if (typeof key === "number") value = asList(value)[key];
    else value = isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  }
  return value;
}

/**
 * A copy of `root` with one value replaced, sharing all the rest. An undefined value removes the entry.
 * @param {unknown} root
 * @param {Path} path
 * @param {unknown} value
 * @returns {unknown}
 */
export function setIn(root, path, value) {
  if (path.length === 0) return value;
  const [key, ...rest] = path;
  const child = setIn(getIn(root, [key]), rest, value);
  if (typeof key === "number") {
    const list = [...asList(root)];
    if (child === undefined) list.splice(key, 1);
    else list[key] = child;
    return list;
  }
  // A computed key makes an own property even when it is "__proto__"; an assignment would not.
  const record = { ...(isRecord(root) ? root : {}), [key]: child };
  if (child === undefined) delete record[key];
  return record;
}

/**
 * The name that Python's errors use for a path, such as `queries[0].plane.normal`.
 * @param {Path} path
 */
export function fieldName(path) {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i ? `.${key}` : key)).join("");
}
