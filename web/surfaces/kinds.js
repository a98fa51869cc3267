/**
 * The table of the kinds of surface. A kind is a folder here and a row in `KINDS`. Other code asks a kind for a
 * capability or a component, and never compares its name. No kind may import this file, even indirectly.
 */

import { computed } from "@preact/signals";

import { activeType } from "../document/store.js";
import { canal } from "./canal/kind.js";
import { parametric } from "./parametric/kind.js";
import { patches } from "./patches/kind.js";
import { revolution } from "./revolution/kind.js";

/** @import { FunctionComponent } from "preact" */
/** @import { Pair, Surface, Triple } from "../compute/replies.js" */
/** @import { LegendEntry } from "../controls/Legend.jsx" */
/** @import { Model } from "../view/model.js" */

/** @typedef {FunctionComponent<{path: import("../document/json.js").Path}>} Fields Takes the surface's path. */

/**
 * @typedef {object} SurfaceKind
 * @property {string} type Its `type` in a scene, and in Python's replies.
 * @property {string} label For the button that chooses it.
 * @property {string} name In full, capitalised.
 * @property {string} plural In a sentence.
 * @property {() => object} starter A first surface of this kind, about as large as the edited one.
 * @property {Fields} Editor
 * @property {RegExp} controlled Matches the fields of Python's errors that its controls show.
 * @property {{Method: Fields, example: string, invitation: string}} [chain] If it is fitted by a chain of quadrics: the
 *   choice of method, and the name and link text of an example on which to compare the methods.
 * @property {("origin" | "axis" | "across")[]} [placement] The keys that move it, if it can be moved.
 * @property {boolean} [intersectable]
 * @property {boolean} [hasCircles] Its contour is constructed circle by circle, with touching spheres.
 * @property {boolean} [singlePatch] The legend does not count its patches.
 * @property {(surfaces: Surface[]) => LegendEntry[]} [legend] Further entries, for the surfaces of this kind.
 * @property {FunctionComponent<{model: Model}>[]} [overlays] On the 3D view, whichever surface is edited.
 * @property {(viewport: Model["viewport"], pixel: Pair) => void} [onDoubleClick] In the 3D view, while it is edited.
 * @property {() => Triple[]} [handlePoints] Its handles in the 3D view, which the camera keeps in the frame.
 */

/** @type {SurfaceKind[]} In the order of their buttons. */
export const KINDS = [revolution, canal, parametric, patches];

/** @param {unknown} type As a scene has it, so it may be anything. */
export const kindOf = (type) => KINDS.find((kind) => kind.type === type);

export const editedKind = computed(() => kindOf(activeType.value));

/** The kinds that can be intersected, for a message. */
export const intersectableInWords = () =>
  new Intl.ListFormat("en").format(KINDS.filter((kind) => kind.intersectable).map((kind) => kind.plural));
