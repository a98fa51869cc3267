/** The circles along which a frozen contour is constructed, and the one that the slider has chosen. */

import { computed } from "@preact/signals";
import * as THREE from "three";

import { picture, resultsOf } from "../compute/answers.js";
import { mode } from "../document/queries.js";
import { scopedSignal } from "../document/scopedSignal.js";
import { activeSurface, sceneId } from "../document/store.js";

/**
 * @typedef {object} Circle A parallel, with its touching sphere and polar line. What is missing is NaN.
 * @property {THREE.Vector3} centre
 * @property {THREE.Vector3} axis
 * @property {number} radius
 * @property {THREE.Vector3} sphereCentre
 * @property {number} sphereRadius
 * @property {THREE.Vector3} polarPoint The polar line's point nearest the centre.
 * @property {THREE.Vector3} along The polar line's direction.
 * @property {number} half Of the chord between the contour points.
 * @property {number} span The index of its smooth span.
 * @property {number} t
 */

const ROW = 20;

/** The frozen contour of the surface that is edited, or else the first. */
export const constructed = computed(() => {
  const all = mode.value === "outline" ? resultsOf(picture.value, "contour").filter((c) => c.construction) : [];
  return all.find(({ surface }) => surface === activeSurface.value) ?? all.at(0) ?? null;
});

/** @type {import("@preact/signals").ReadonlySignal<Circle[]>} */
export const circles = computed(() => {
  const rows = constructed.value?.construction ?? new Float32Array();
  return Array.from({ length: rows.length / ROW }, (_, i) => {
    const row = rows.subarray(ROW * i, ROW * (i + 1));
    const vectorAt = (/** @type {number} */ column) => new THREE.Vector3().fromArray(row, column);
    const [centre, axis, sphereCentre, polarPoint, along] = [0, 3, 7, 11, 14].map(vectorAt);
    const [radius, half, span, t] = [6, 17, 18, 19].map((j) => row[j]);
    const sphereRadius = Math.abs(row[10]);
    return { centre, axis, radius, sphereCentre, sphereRadius, polarPoint, along, half, span, t };
  });
});

/** How far along its circles the slider has been put. */
const slid = scopedSignal(sceneId, /** @type {number | null} */ (null));

/** @param {number} index */
export function chooseCircle(index) {
  slid.value = index / Math.max(1, circles.value.length - 1);
}

/**
 * The circle to show first: near the middle, cut off centre by its polar line, and with a sphere of moderate size.
 * @param {Circle[]} list
 */
function clearestIndex(list) {
  const widest = Math.max(...list.map(({ radius }) => radius));
  const faults = list.map(({ half, radius, sphereRadius }, i) => {
    const misses = [2 * (half / radius - 0.93), sphereRadius / widest - 0.6, i / list.length - 0.55];
    return Math.hypot(...misses) || Infinity;
  });
  return faults.indexOf(Math.min(...faults));
}

export const circleIndex = computed(() =>
  slid.value === null ? clearestIndex(circles.value) : Math.round(slid.value * (circles.value.length - 1)),
);

export const chosenCircle = computed(() => circles.value.at(circleIndex.value) ?? null);

/**
 * Where a circle's polar line cuts it.
 * @param {Circle} circle
 */
export function contourPoints({ polarPoint, along, half }) {
  const steps = Number.isFinite(half + polarPoint.x) ? [-half, half] : [];
  return steps.map((step) => polarPoint.clone().addScaledVector(along, step));
}
