/** The isophotes' light and angles, and how the angles are told apart. */

import { computed } from "@preact/signals";

import { dark } from "../app/look.js";
import { picture, resultsOf } from "../compute/answers.js";
import { DIRECTION_PRECISION, formatNumber, roundAll } from "../controls/numbers.js";
import { asList, getIn, sameJson, setIn } from "../document/json.js";
import { firstOf, mode, queries, typeOf } from "../document/queries.js";
import { edit, scene } from "../document/store.js";

const DEGREE = Math.PI / 180;

export const shownIsophotes = computed(() => (mode.value === "isophotes" ? resultsOf(picture.value, "isophote") : []));

/** The unit direction towards the light: as the scene gives it or, for formulas, as Python worked it out. */
export const light = computed(() => {
  const written = asList(getIn(firstOf(scene.value, "isophote"), ["light"])).filter((x) => typeof x === "number");
  const length = written.length === 3 ? Math.hypot(...written) : 0;
  return length > 0 ? written.map((value) => value / length) : (shownIsophotes.value.at(0)?.light ?? [0, 0, 1]);
});

/** In degrees: from x towards y, and up from the horizontal. */
export const bearing = computed(() => {
  const [x, y, z] = light.value;
  return { azimuth: Math.atan2(y, x) / DEGREE, elevation: Math.atan2(z, Math.hypot(x, y)) / DEGREE };
});

/**
 * Change the first isophote query, and those of other surfaces that agree with it.
 * @param {"light" | "angles"} key
 * @param {unknown[]} value
 */
export function editIsophotes(key, value) {
  const old = getIn(firstOf(scene.value, "isophote"), [key]);
  const change = (/** @type {unknown} */ query) =>
    typeOf(query) === "isophote" && sameJson(getIn(query, [key]), old) ? setIn(query, [key], value) : query;
  edit(["queries"], queries.value.map(change));
}

/** @param {number[]} direction Of unit length. */
export function moveLight(direction) {
  editIsophotes("light", roundAll(direction, DIRECTION_PRECISION));
}

/** @param {{azimuth?: number, elevation?: number}} change */
export function turnLight(change) {
  const { azimuth, elevation } = { ...bearing.value, ...change };
  const [around, up] = [azimuth * DEGREE, Math.max(-90, Math.min(90, elevation)) * DEGREE];
  moveLight([Math.cos(up) * Math.cos(around), Math.cos(up) * Math.sin(around), Math.sin(up)]);
}

/** @param {number} angle */
export const angleName = (angle) => `${formatNumber(angle, 4)}°`;

/** From full light to the shade. Each grows steadily darker, so that its order does not rest on hue. */
const RAMPS = {
  light: [[224, 132, 0], [190, 50, 80], [100, 30, 140], [16, 24, 90]],
  dark: [[255, 240, 120], [255, 170, 120], [225, 125, 215], [120, 130, 255]],
};

/** @param {number} angle */
export function angleColour(angle) {
  const ramp = dark.value ? RAMPS.dark : RAMPS.light;
  const place = Math.min(1, angle / 110) * (ramp.length - 1);
  const [from, to] = [ramp[Math.floor(place)], ramp[Math.ceil(place)]];
  return `rgb(${from.map((byte, i) => Math.round(byte + (place % 1) * (to[i] - byte))).join(", ")})`;
}

export const isophoteLegend = computed(() => {
  const angles = shownIsophotes.value.flatMap(({ sets }) => sets).map(({ angle }) => angle);
  const colours = new Map(angles.map((angle) => [angleName(angle), angleColour(angle)]));
  return [...colours].map(([name, colour]) => ({ name, colour, mark: "line" }));
});
