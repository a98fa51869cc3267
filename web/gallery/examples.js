/** The examples, and whether the open scene is still one of them. */

import { batch, computed, signal } from "@preact/signals";

import bezierTube from "../../examples/bezier-tube.json";
import bottle from "../../examples/bottle.json";
import chalice from "../../examples/chalice.json";
import chessPiece from "../../examples/chess-piece.json";
import conicSections from "../../examples/conic-sections.json";
import cushion from "../../examples/cushion.json";
import dumbbell from "../../examples/dumbbell.json";
import hills from "../../examples/hills.json";
import horn from "../../examples/horn.json";
import knotOutline from "../../examples/knot-outline.json";
import moebius from "../../examples/moebius.json";
import monkeySaddle from "../../examples/monkey-saddle.json";
import paperHyperboloid from "../../examples/paper-hyperboloid.json";
import paperParaboloid from "../../examples/paper-paraboloid.json";
import paperSaddle from "../../examples/paper-saddle.json";
import paperSphere from "../../examples/paper-sphere.json";
import paperWave from "../../examples/paper-wave.json";
import pipeTee from "../../examples/pipe-tee.json";
import shell from "../../examples/shell.json";
import spring from "../../examples/spring.json";
import tiltedTorus from "../../examples/tilted-torus.json";
import torusCusps from "../../examples/torus-cusps.json";
import trefoil from "../../examples/trefoil.json";
import tubeThroughItself from "../../examples/tube-through-itself.json";
import twoCanals from "../../examples/two-canals.json";
import twoTori from "../../examples/two-tori.json";
import vaseHandle from "../../examples/vase-handle.json";
import vaseIsophotes from "../../examples/vase-isophotes.json";
import villarceau from "../../examples/villarceau.json";
import viviani from "../../examples/viviani.json";
import { openScene, read, sceneDocument, sceneId } from "../document/store.js";

/** @typedef {{name: string, scene: {title: string, queries: unknown[]}, caption: string}} Example */

/** @type {Example[]} */
const REVOLUTIONS = [
  { name: "chalice", scene: chalice, caption: "Drag the plane towards the stem, and watch the three curves join." },
  { name: "bottle", scene: bottle, caption: "Widen the waist until the two loops meet in a figure of eight." },
  { name: "dumbbell", scene: dumbbell, caption: "Pull the plane clear of the bar, and the branches turn into loops." },
  {
    name: "conic-sections",
    scene: conicSections,
    caption: "Tilt the plane: an ellipse, a parabola when the tilt equals the slope, then a hyperbola.",
  },
  {
    name: "villarceau",
    scene: villarceau,
    caption: "A plane that touches a torus twice cuts it in two circles, whatever the radii.",
  },
  { name: "chess-piece", scene: chessPiece, caption: "Drag the points of the profile to turn a piece of your own." },
];

/** @type {Example[]} */
const CANALS = [
  { name: "spring", scene: spring, caption: "Slide the plane outwards, and the loops of each coil join in pairs." },
  { name: "horn", scene: horn, caption: "Switch to Cone-sphere: the same flare takes over twice as many pieces." },
  { name: "shell", scene: shell, caption: "Each whorl is the last one enlarged. Turn on Cut away to look inside." },
  { name: "trefoil", scene: trefoil, caption: "Slide the plane through the knot, and watch its loops join and part." },
  { name: "bezier-tube", scene: bezierTube, caption: "Four control points shape the spine and the radius. Drag one." },
];

/** @type {Example[]} */
const OUTLINES = [
  { name: "paper-wave", scene: paperWave, caption: "Deepen the wave until it hides itself. Then freeze the view." },
  {
    name: "paper-paraboloid",
    scene: paperParaboloid,
    caption: "The contour is a parabola. Freeze the view: its polar cylinder is a plane.",
  },
  {
    name: "paper-hyperboloid",
    scene: paperHyperboloid,
    caption: "Look down into it, and the contour turns from a hyperbola into an ellipse.",
  },
  { name: "torus-cusps", scene: torusCusps, caption: "Tilt the torus: past 60°, its outline has four cusps." },
  { name: "knot-outline", scene: knotOutline, caption: "Turn the knot. Where a strand is hidden, it is dashed." },
  { name: "vase-isophotes", scene: vaseIsophotes, caption: "Drag the sun. Each curve joins equally lit points." },
];

/** @type {Example[]} */
const SLICES = [
  { name: "hills", scene: hills, caption: "Lower the height from the top, and meet all seven kinds of transition." },
  { name: "tilted-torus", scene: tiltedTorus, caption: "The ring in the graph is the hole. Try a tilt of 0." },
  { name: "paper-sphere", scene: paperSphere, caption: "One loop is born at the top, and the four edges cut it up." },
  { name: "paper-saddle", scene: paperSaddle, caption: "Two branches cross at the saddle. No corner is a transition." },
  { name: "monkey-saddle", scene: monkeySaddle, caption: "Three curves cross at once. Lean it, and get two saddles." },
  { name: "moebius", scene: moebius, caption: "With the twist, one curve enters the saddle and one leaves." },
  { name: "cushion", scene: cushion, caption: "Nine patches of a B-spline. Raise the button until one peak is left." },
];

/** @type {Example[]} */
const INTERSECTIONS = [
  { name: "two-canals", scene: twoCanals, caption: "Lift the hook by its arrow: the loop shrinks, and then they part." },
  { name: "tube-through-itself", scene: tubeThroughItself, caption: "Increase the lift until the tube clears itself." },
  { name: "pipe-tee", scene: pipeTee, caption: "At a radius of 20 the pipes are equal, and meet in two half ellipses." },
  { name: "viviani", scene: viviani, caption: "A figure of eight. Shift the cylinder in for two loops, or out for one." },
  { name: "vase-handle", scene: vaseHandle, caption: "The two loops are where a potter would join them. Drag the handle." },
  { name: "two-tori", scene: twoTori, caption: "At 4.25 apart they touch in one point. Nearer, the links hang free." },
];

export const GROUPS = [
  { label: "Surfaces of revolution", about: "A profile turned about an axis, then cut.", examples: REVOLUTIONS },
  { label: "Canal surfaces", about: "A sphere that swells and shrinks along a curve.", examples: CANALS },
  { label: "Slices", about: "Level curves, and the heights at which they are born, join and die.", examples: SLICES },
  { label: "Outlines and isophotes", about: "Where a surface turns from eye or light.", examples: OUTLINES },
  { label: "Intersections", about: "The curves in which two surfaces meet.", examples: INTERSECTIONS },
];

export const EXAMPLES = GROUPS.flatMap(({ examples }) => examples);

export const FIRST_EXAMPLE = EXAMPLES[0];

const opened = signal(
  /** @type {{example: Example, sceneId: number, text: string, surfaces: unknown} | null} */ (null),
);

/** @param {Example} example */
export function openExample(example) {
  const text = JSON.stringify(example.scene);
  batch(() => {
    openScene(text);
    opened.value = { example, sceneId: sceneId.value, text, surfaces: read(["surfaces"]) };
  });
}

/** The example whose surfaces the scene still has; its sliders and planes may have moved. */
export const sourceExample = computed(() =>
  opened.value?.sceneId === sceneId.value && opened.value.surfaces === read(["surfaces"]) ? opened.value.example : null,
);

export const untouchedExample = computed(() =>
  opened.value?.text === sceneDocument.value?.text ? (opened.value?.example ?? null) : null,
);
