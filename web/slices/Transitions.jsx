/** The transitions over the 3D view: their marks, as many names as have room, and the legend. */

import { useEffect, useState } from "preact/hooks";

import { magnification, rem } from "../app/look.js";
import { shownStack } from "../compute/answers.js";
import { Legend } from "../controls/Legend.jsx";
import { hiddenAmong } from "../view/depths.js";
import { nearbyLevels } from "./height.js";
import { Mark, MarkIcon } from "./Mark.jsx";
import { kindsAmong, lookOf } from "./transitionKinds.js";

/** @import { Transition } from "../compute/replies.js" */
/** @import { Model } from "../view/model.js" */
/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} LabelBox */

const [MOST_MARKS, MOST_NAMES] = [200, 12];

/** The camera must be still for this long before the marks are tested for occlusion, which stalls the GPU. */
const OCCLUSION_DELAY_MS = 120;

/** About half a mark's width in pixels, and a letter's width in ems. */
const [MARK, LETTER] = [10, 0.56];

/** @type {(a: LabelBox, b: LabelBox) => boolean} */
const overlap = (a, b) =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

/**
 * Put each name on a side of its mark where it covers no other, the side away from the middle first.
 * @param {{kind: string, x: number, y: number, hidden: boolean}[]} marks The most important first.
 * @param {{width: number, height: number}} view
 * @param {number} type The font size.
 */
function placeNames(marks, { width, height }, type) {
  const mark = MARK * magnification.value;
  /** @type {LabelBox[]} */
  const taken = marks.map(({ x, y }) => ({ x, y, halfWidth: mark, halfHeight: mark }));
  const names = [];
  for (const { kind, x, y, hidden } of marks) {
    const { name } = lookOf(kind);
    const [halfWidth, halfHeight] = [(LETTER * type * name.length) / 2 + 5, 0.65 * type];
    const [across, up] = [(mark + 2 + halfWidth) * (x < width / 2 - 1 ? -1 : 1), mark + 4 + halfHeight];
    const ys = [y, y - up, y + up, y];
    const sides = [across, 0, 0, -across].map((dx, i) => ({ x: x + dx, y: ys[i], halfWidth, halfHeight }));
    const room = sides.find(
      (side) =>
        Math.abs(side.x - width / 2) + halfWidth < width / 2 &&
        Math.abs(side.y - height / 2) < height / 2 &&
        !taken.some((other) => overlap(side, other)),
    );
    if (!room) continue;
    taken.push(room);
    if (names.push({ name, hidden, ...room }) === MOST_NAMES) break;
  }
  return names;
}

/**
 * The transitions that a surface hid when the camera was last at rest.
 * @param {Model} model
 * @param {Transition[]} transitions
 */
function useHidden(model, transitions) {
  const [hidden, setHidden] = useState(new Set());
  const { viewport } = model;
  useEffect(() => {
    const timer = setTimeout(() => {
      const points = transitions.map(({ at }) => viewport.toWorld(at));
      const flags = hiddenAmong(model, points);
      setHidden(new Set(transitions.filter((_, i) => flags[i])));
    }, OCCLUSION_DELAY_MS);
    return () => clearTimeout(timer);
  }, [transitions, viewport.camera.matrixWorld.elements.join()]);
  return hidden;
}

/** @param {{model: Model, all: Transition[]}} props */
function Marks({ model, all }) {
  const { viewport, frames, highlighted } = model;
  const hidden = useHidden(model, all);
  if (frames.value === 0) return null;
  const current = new Set(nearbyLevels.value.at?.transitions);
  const chosen = all.filter(({ kind }) => lookOf(kind).name === highlighted.value);
  const shown = chosen.length ? chosen : [...new Set([...current, ...all.filter((own) => !hidden.has(own)), ...all])];
  const marks = shown.slice(0, MOST_MARKS).map((transition) => {
    const [x, y] = viewport.pixelAt(transition.at);
    return { kind: transition.kind, x, y, current: current.has(transition), hidden: hidden.has(transition) };
  });
  // Among many marks, a few names would seem to be picked at random: only the slice's own are given.
  const crowded = marks.length > 2 * MOST_NAMES;
  const type = 0.93 * rem();
  const named = marks.filter((mark) => mark.current || (!crowded && (!mark.hidden || marks.length <= MOST_NAMES)));
  const names = placeNames(named, viewport, type);
  return (
    <svg class="marks transitions" role="img" aria-label={`Transitions: ${names.map(({ name }) => name).join(", ")}`}>
      {marks.reverse().map((mark, i) => (
        <Mark key={i} {...mark} scale={(crowded && !mark.current ? 0.7 : 1) * magnification.value} />
      ))}
      {names.map(({ name, x, y, halfWidth, halfHeight, hidden }, i) => (
        <g key={i} class={hidden ? "name hidden" : "name"} transform={`translate(${x} ${y})`}>
          <rect x={-halfWidth} y={-halfHeight} width={2 * halfWidth} height={2 * halfHeight} rx="4" />
          <text>{name}</text>
        </g>
      ))}
    </svg>
  );
}

/** @param {{model: Model}} props */
export function Transitions({ model }) {
  const entries = kindsAmong(shownStack.value?.transitions ?? []).map(({ kind, name, count, words }) => ({
    name,
    count,
    title: `${kind}. ${words}`,
    icon: <MarkIcon kind={kind} />,
  }));
  return (
    <>
      {shownStack.value && <Marks model={model} all={shownStack.value.transitions} />}
      <Legend label="Kinds of transition" entries={entries} onHighlight={(name) => (model.highlighted.value = name)} />
    </>
  );
}
