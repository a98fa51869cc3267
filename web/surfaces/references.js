/** The names of surfaces in the scene's queries. */

import { asList, getIn, isRecord } from "../document/json.js";
import { queries, typeOf } from "../document/queries.js";
import { edit } from "../document/store.js";

const LISTS = ["surfaces", "hidden_by"];

/**
 * The surfaces that a query is about.
 * @param {unknown} query
 */
export function namesIn(query) {
  const one = getIn(query, ["surface"]);
  return one === undefined ? asList(getIn(query, ["surfaces"])) : [one];
}

/**
 * An intersection of other surfaces, with the same options. Of one name, even twice, it is a self-intersection.
 * @param {unknown} query
 * @param {unknown[]} names
 */
export function intersectionOf(query, names) {
  const { type: _type, surface: _one, surfaces: _two, ...options } = isRecord(query) ? query : {};
  return new Set(names).size > 1
    ? { type: "intersection", surfaces: names, ...options }
    : { type: "self-intersection", surface: names[0], ...options };
}

/**
 * A query with each name replaced by a list of them. Its one `surface` takes the first, if there is one.
 * @param {unknown} query
 * @param {(name: unknown) => unknown[]} replace
 */
function withNames(query, replace) {
  if (!isRecord(query)) return query;
  const entries = Object.entries(query).map(([key, value]) => {
    if (key === "surface") return [key, replace(value).at(0)];
    return [key, LISTS.includes(key) && Array.isArray(value) ? value.flatMap(replace) : value];
  });
  return Object.fromEntries(entries);
}

/** @type {(from: string, to: string) => void} */
export function renameInQueries(from, to) {
  edit(
    ["queries"],
    queries.value.map((query) => withNames(query, (name) => [name === from ? to : name])),
  );
}

/**
 * Take a surface out of the queries. Those about it alone are removed, except that the last of a type
 * is given to its successor.
 * @param {string} gone
 * @param {(query: unknown) => string | undefined} successorFor
 * @param {(query: unknown) => boolean} [affects]
 */
export function dropFromQueries(gone, successorFor, affects = () => true) {
  /** @type {(query: unknown) => unknown[]} */
  const others = (query) => namesIn(query).filter((name) => name !== gone);
  const kept = new Set(queries.value.filter((query) => others(query).length).map(typeOf));
  const left = queries.value.flatMap((query) => {
    if (!affects(query)) return [query];
    const [type, successor] = [typeOf(query), successorFor(query)];
    const without = withNames(query, (name) => (name === gone ? [] : [name]));
    if (others(query).length) return [type === "intersection" ? intersectionOf(query, others(query)) : without];
    if (kept.has(type) || successor === undefined) return [];
    kept.add(type);
    return [withNames(query, (name) => [name === gone ? successor : name])];
  });
  edit(["queries"], left);
}

/**
 * Let the outlines show a new surface as they show the others.
 * @param {string} added
 */
export function addToOutlines(added) {
  const contour = queries.value.find((query) => typeOf(query) === "contour");
  const widened = queries.value.map((query) =>
    isRecord(query) && typeOf(query) === "drawing" ? { ...query, surfaces: [...namesIn(query), added] } : query,
  );
  edit(["queries"], isRecord(contour) ? [...widened, { ...contour, surface: added }] : widened);
}
