/** What each mode puts round the 3D view. `document/queries.js` says which queries belong to it. */

import { DrawingFacts } from "../drawing/DrawingFacts.jsx";
import { DrawingPane } from "../drawing/DrawingPane.jsx";
import { addIntersection, whyNoIntersection } from "../intersect/adding.js";
import { IntersectionFacts } from "../intersect/IntersectionFacts.jsx";
import { IntersectionLegend, IntersectionOverlay } from "../intersect/IntersectionOverlay.jsx";
import { IntersectionPane } from "../intersect/IntersectionPane.jsx";
import { IntersectionPanel } from "../intersect/IntersectionPanel.jsx";
import { addIsophotes } from "../isophote/adding.js";
import { LightPanel } from "../isophote/LightPanel.jsx";
import { Sun } from "../isophote/Sun.jsx";
import { addOutline } from "../outline/adding.js";
import { OutlineLegend, OutlineOverlay } from "../outline/OutlineOverlay.jsx";
import { ViewPanel } from "../outline/ViewPanel.jsx";
import { ensurePlane } from "../plane/moves.js";
import { PlanePanel } from "../plane/PlanePanel.jsx";
import { SectionFacts } from "../section/SectionFacts.jsx";
import { SectionPane } from "../section/SectionPane.jsx";
import { SliceFacts, SlicesPane } from "../slices/SlicesPane.jsx";
import { addSlices } from "../slices/stacking.js";
import { StackPanel } from "../slices/StackPanel.jsx";
import { Transitions } from "../slices/Transitions.jsx";
import { PatchLegend } from "../view/names.jsx";

/** @import { FunctionComponent } from "preact" */

/**
 * @typedef {object} ModeParts
 * @property {string} label
 * @property {() => void} addMissing Adds the queries that it needs, if the scene lacks them.
 * @property {() => string} [whyNot] Why it cannot be chosen for this scene, if it can't.
 * @property {RegExp} controlled The fields of its queries that it has controls for.
 * @property {FunctionComponent} Panel Under the 3D view.
 * @property {FunctionComponent<{model: import("../view/model.js").Model}>[]} overlays On the 3D view.
 * @property {{label: string, style: string, Pane: FunctionComponent, Facts: FunctionComponent}} results The right-hand
 *   column.
 */

const DRAWING = { label: "Drawing", style: "drawn", Pane: DrawingPane, Facts: DrawingFacts };

/** @type {Record<import("../document/queries.js").Mode, ModeParts>} */
export const MODES = {
  section: {
    label: "Section",
    addMissing: ensurePlane,
    controlled: /\.plane\.(normal|point)($|\[)/,
    Panel: PlanePanel,
    overlays: [PatchLegend],
    results: { label: "Section", style: "", Pane: SectionPane, Facts: SectionFacts },
  },
  slices: {
    label: "Slices",
    addMissing: addSlices,
    controlled: /\]\.(normal|count|spacing|heights)($|\[)/,
    Panel: StackPanel,
    overlays: [Transitions],
    results: { label: "Slice", style: "slices", Pane: SlicesPane, Facts: SliceFacts },
  },
  outline: {
    label: "Outline",
    addMissing: addOutline,
    controlled: /\]\.(direction|eye|projection\.(lambda|phi)|parallels|meridians|cut\.(normal|point))($|\[)/,
    Panel: ViewPanel,
    overlays: [OutlineOverlay, OutlineLegend],
    results: DRAWING,
  },
  isophotes: {
    label: "Isophotes",
    addMissing: addIsophotes,
    controlled: /\]\.(light|angles)($|\[)/,
    Panel: LightPanel,
    overlays: [OutlineOverlay, Sun, OutlineLegend],
    results: DRAWING,
  },
  intersect: {
    label: "Intersect",
    addMissing: addIntersection,
    whyNot: whyNoIntersection,
    controlled: /\]\.surfaces?($|\[)/,
    Panel: IntersectionPanel,
    overlays: [IntersectionOverlay, IntersectionLegend],
    results: { label: "Intersection", style: "", Pane: IntersectionPane, Facts: IntersectionFacts },
  },
};
