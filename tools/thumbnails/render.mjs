// Composes an answer's thumbnail, much as the 3D view first shows it. The background is left clear, for either theme.

import { Box3, Vector3 } from "three";
import { shadowBox } from "../../web/compute/extent.js";
import { viewOffset } from "../../web/view/rings.js";
import { bytesOf, patchColour, surfaceColour } from "../../web/view/tints.js";
import { Canvas, SAMPLES } from "./canvas.mjs";
import { facetsOf } from "./facets.mjs";

/** @import { Reply, Result, Run, Section } from "../../web/compute/replies.js" */
/** @import { Colour } from "./canvas.mjs" */

const [WIDTH, HEIGHT] = [SAMPLES * 400, SAMPLES * 300];
const FILL = 0.88;

const rgb = (/** @type {string} */ hex) => bytesOf(hex).map((byte) => byte / 255);

/** @type {(colour: Colour, fraction: number) => Colour} */
const whitened = (colour, fraction) => colour.map((part) => part + fraction * (1 - part));

const [GLASS, PLASTER] = [rgb("#8fb0dc"), rgb("#fbf3e2")];
const PENS = {
  cut: { colour: rgb("#cc1745"), width: 4.4, hidden: 0.3 },
  layer: { colour: rgb("#2c4f80"), width: 1.6, opacity: 0.85 },
  contour: { colour: rgb("#2f74e0"), width: 4.4, hidden: 0.35 },
  isophote: { colour: rgb("#b4500a"), width: 2.6 },
  edge: { colour: rgb("#7f93b0"), width: 1.4, opacity: 0.9 },
};

/**
 * The unit direction towards the viewer.
 * @param {Reply} reply
 * @param {Section | undefined} section
 */
function viewpoint({ results, surfaces, centre }, section) {
  const view = results.find((result) => result.type === "contour" || result.type === "drawing");
  if (view?.direction) return new Vector3(...view.direction).negate();
  if (view?.eye) return new Vector3(...view.eye).sub(new Vector3(...centre)).normalize();
  const [x, y, z] = section?.plane.normal ?? [1, 0, 0];
  const azimuth = Math.atan2(y, x) - viewOffset(section && surfaces[section.surface].shape) - 0.35 * Math.abs(z);
  const elevation = section ? 0.28 + 0.24 * Math.abs(z) : 0.52;
  return new Vector3(Math.cos(azimuth), Math.sin(azimuth), Math.tan(elevation)).normalize();
}

/**
 * A parallel projection that fills the canvas with some points.
 * @param {Vector3} from
 * @param {Vector3[]} points
 */
function camera(from, points) {
  const right = new Vector3(0, 0, 1).cross(from).normalize();
  const up = from.clone().cross(right);
  const rotated = (/** @type {Vector3} */ point) => new Vector3(point.dot(right), -point.dot(up), point.dot(from));
  const box = new Box3().setFromPoints(points.map(rotated));
  const [middle, size] = [box.getCenter(new Vector3()), box.getSize(new Vector3())];
  const scale = FILL * Math.min(WIDTH / size.x, HEIGHT / size.y);
  const shift = new Vector3(WIDTH / 2, HEIGHT / 2, 0);
  return {
    project: (/** @type {Vector3} */ point) => rotated(point).sub(middle).multiplyScalar(scale).add(shift).toArray(),
    lamp: from.clone().addScaledVector(up, 0.9).addScaledVector(right, -0.7).normalize(),
  };
}

/** @type {(section: Section, reply: Reply) => Vector3[]} */
function planeCorners({ plane, surface }, { surfaces }) {
  const { left, right, bottom, top } = shadowBox(surfaces[surface], plane);
  const border = 0.04 * Math.max(right - left, top - bottom);
  const [origin, u, v] = [plane.origin, plane.u, plane.v].map((vector) => new Vector3(...vector));
  const [xs, ys] = [
    [left - border, right + border, right + border, left - border],
    [bottom - border, bottom - border, top + border, top + border],
  ];
  return xs.map((x, i) => origin.clone().addScaledVector(u, x).addScaledVector(v, ys[i]));
}

/**
 * Light a colour. Shadows are bluish, and both sides of a surface are lit alike.
 * @type {(colour: Colour, normal: Vector3, from: Vector3, lamp: Vector3) => Colour}
 */
function shaded(colour, normal, from, lamp) {
  const facing = normal.dot(from);
  const lit = 0.5 + 0.5 * Math.sign(facing) * normal.dot(lamp);
  const shade = 0.42 * (1 - lit ** 1.5) + 0.12 * (1 - Math.abs(facing)) ** 2;
  const dimmed = colour.map((part, i) => part * (1 - shade * [1.1, 1, 0.8][i]));
  return whitened(dimmed, 0.3 * lit ** 40);
}

/** @type {(result: Result) => [keyof typeof PENS, {space: Float32Array, curves: Pick<Run, "start" | "count">[]}][]} */
function curvesOf(result) {
  if (result.type === "section" || result.type === "intersection") return [["cut", result]];
  if (result.type === "slices") return [["layer", result.stack]];
  if (result.type === "contour") return [["contour", result]];
  return result.type === "isophote" ? result.sets.map((set) => ["isophote", set]) : [];
}

/** @param {Reply} reply */
export function renderThumbnail(reply) {
  const [first] = reply.results;
  const cut = reply.results.find((result) => result.type === "section");
  const section = cut ?? (first.type === "slices" ? first.stack.middle : undefined);
  const corners = first.type === "section" ? planeCorners(first, reply) : [];
  const drawables = Object.values(reply.surfaces).map(facetsOf);
  const from = viewpoint(reply, section);
  const points = drawables.flatMap(({ vertices }) => vertices.map(({ point }) => point));
  const { project, lamp } = camera(from, [...points, ...corners]);
  const outlined = reply.results.some(({ type }) => type === "contour");
  const canvas = new Canvas(WIDTH, HEIGHT);

  drawables.forEach(({ vertices, triangles }, index) => {
    const own = outlined ? PLASTER : whitened(rgb(surfaceColour(index)), first.type === "slices" ? 0.3 : 0);
    const tints = new Map([...new Set(vertices.map(({ kind }) => kind))].map((kind) => [kind, rgb(patchColour(kind))]));
    const projected = vertices.map(({ point }) => project(point));
    const colours = vertices.map(({ normal, kind, pale }) => {
      const tint = first.type === "section" ? whitened(tints.get(kind) ?? own, pale ? 0.36 : 0.1) : own;
      return shaded(tint, normal, from, lamp);
    });
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = [triangles[i], triangles[i + 1], triangles[i + 2]];
      canvas.triangle([projected[a], projected[b], projected[c]], [colours[a], colours[b], colours[c]]);
    }
  });

  if (corners.length) {
    canvas.glass(corners.map(project), GLASS, 0.16);
    canvas.stroke([[...corners, corners[0]].map(project)], PENS.edge);
  }
  const centre = new Vector3(...reply.centre);
  for (const [pen, { space, curves }] of [...reply.results, ...(section && !cut ? [section] : [])].flatMap(curvesOf)) {
    const onScreen = (/** @type {number} */ i) => project(new Vector3().fromArray(space, 3 * i).add(centre));
    const lines = curves.map(({ start, count }) => Array.from({ length: count }, (_, i) => onScreen(start + i)));
    canvas.stroke(lines, PENS[pen]);
  }
  return canvas.picture();
}
