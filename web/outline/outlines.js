/** All that the 3D view draws of contours and isophotes. Its coordinates are those of Python's arrays. */

import { effect } from "@preact/signals";
import * as THREE from "three";

import { picture, resultsOf } from "../compute/answers.js";
import { moved } from "../compute/extent.js";
import { sumOf } from "../controls/numbers.js";
import { viewDependent } from "../document/queries.js";
import { angleColour, angleName, shownIsophotes } from "../isophote/light.js";
import { Lines, segmentsOf } from "../view/lines.js";
import { chosenCircle, circleIndex, circles, constructed } from "./circles.js";
import { Construction, rulingsOf } from "./construction.js";
import { Contours } from "./contours.js";
import { frozen } from "./viewpoint.js";

/** @import { Signal } from "@preact/signals" */

/** In sizes of the scene: how far a line of sight is drawn before its contour point, and after. */
const [RAY_BEFORE, RAY_AFTER] = [0.24, 0.1];

/**
 * The ends of the frozen line of sight through a point.
 * @param {THREE.Vector3} point
 */
export function rayThrough(point) {
  const [contour, reply] = [constructed.peek(), picture.peek()];
  if (!contour || !reply) return [];
  const eye = contour.eye && new THREE.Vector3(...moved(contour.eye, reply.centre, -1));
  const along = eye ? point.clone().sub(eye).normalize() : new THREE.Vector3(...(contour.direction ?? []));
  const at = (/** @type {number} */ sizes) => point.clone().addScaledVector(along, sizes * reply.size);
  return [eye ?? at(-RAY_BEFORE), at(RAY_AFTER)];
}

export class Outlines extends THREE.Group {
  contours = new Contours();
  construction = new Construction();
  isophotes = new Lines({ colour: null, width: 2.6, hiddenOpacity: 0.14, order: 2 });

  /**
   * @param {Signal<string>} highlighted The name of the only angle to draw, if any.
   * @param {() => void} redraw
   */
  constructor(highlighted, redraw) {
    super();
    this.add(this.contours, this.construction, this.isophotes);
    this.stopEffects = [
      () => this.contours.show(viewDependent.value ? resultsOf(picture.value, "contour") : [], frozen.value),
      () => this.#showConstruction(),
      () => this.#showIsophotes(highlighted.value),
    ].map((update) =>
      effect(() => {
        update();
        redraw();
      }),
    );
  }

  #showConstruction() {
    this.construction.setCylinder(circles.value, picture.peek()?.size ?? 1);
    if (chosenCircle.value) this.construction.setCircle(chosenCircle.value, circleIndex.value, rayThrough);
  }

  /** @param {string} highlighted */
  #showIsophotes(highlighted) {
    const all = shownIsophotes.value.flatMap(({ sets }) => sets);
    const chosen = all.filter(({ angle }) => angleName(angle) === highlighted);
    const sets = chosen.length ? chosen : all;
    const ends = segmentsOf(sets);
    const colours = new Float32Array(ends.length);
    let filled = 0;
    for (const { angle, curves } of sets) {
      const colour = new THREE.Color(angleColour(angle));
      const count = sumOf(curves, (curve) => 2 * Math.max(0, curve.count - 1));
      for (let i = 0; i < count; i++) colour.toArray(colours, 3 * filled++);
    }
    this.isophotes.setSegments(ends, colours);
  }

  /** The polar cylinder's corners in the world, to frame it by. */
  outlinePoints() {
    const ends = rulingsOf(circles.peek(), picture.peek()?.size ?? 1).flatMap((pair) => pair ?? []);
    return ends.map((end) => this.localToWorld(end));
  }

  /** @param {number} width Of a section's curves, in pixels. */
  setWidth(width) {
    this.contours.setWidth(width);
    this.isophotes.setWidth(0.75 * width);
    this.construction.parallel.setWidth(0.75 * width);
    this.construction.polar.setWidth(0.8 * width);
  }

  release() {
    for (const stop of this.stopEffects) stop();
    for (const part of [this.contours, this.construction, this.isophotes]) part.release();
  }
}
