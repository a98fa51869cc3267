/** How the kinds of transition are named and marked. The shape tells what happens; a boundary's marks are hollow. */

/** @import { Transition } from "../compute/replies.js" */

/** SVG path data about the origin. */
const SHAPES = {
  up: "M0-7.5l7 12h-14z",
  down: "M0 7.5l7-12h-14z",
  saddle: "M-6.5-5.5v11l13-11v11z",
  star: "M0-8l1.5 5.4L7-4L3 0l4 4l-5.5-1.4L0 8l-1.5-5.4L-7 4l4-4l-4-4l5.5 1.4z",
  cut: "M-6.5 4a6.5 8.5 0 0 1 13 0z",
  join: "M-6.5-4a6.5 8.5 0 0 0 13 0z",
  top: "M-4.5-3.5h9l4.5 7h-18z",
  bottom: "M-4.5 3.5h9l4.5-7h-18z",
  bar: "M-8-2.5h16v5h-16z",
  pinch: "M-5.5-6.5h11l-11 13h11z",
  square: "M-5.5-5.5h11v11h-11z",
};

/** @type {Record<string, [string, keyof typeof SHAPES]>} */
const KINDS = {
  IMAX: ["peak", "up"],
  IMIN: ["pit", "down"],
  ISAD: ["saddle", "saddle"],
  BMAX: ["edge high", "up"],
  BMIN: ["edge low", "down"],
  BMAXSAD: ["edge cut", "cut"],
  BMINSAD: ["edge join", "join"],
  MULTISAD: ["multiple saddle", "star"],
  BSAD: ["edge saddle", "saddle"],
  RIDGE: ["ridge", "top"],
  VALLEY: ["valley", "bottom"],
  PASS: ["pass", "bar"],
  EDGEMAX: ["top edge", "top"],
  EDGEMIN: ["bottom edge", "bottom"],
  EDGE: ["level edge", "bar"],
  PINCH: ["pinch", "pinch"],
  PLATEAU: ["plateau", "square"],
};

/** @param {string} kind */
export function lookOf(kind) {
  const [name, shape] = KINDS[kind] ?? [kind, "square"];
  return { name, path: SHAPES[shape], hollow: /^(B|EDGE)/.test(kind) };
}

/**
 * The kinds among some transitions, in order of appearance.
 * @param {Transition[]} transitions
 */
export function kindsAmong(transitions) {
  return [...new Map(transitions.map(({ kind, words }) => [kind, words]))].map(([kind, words]) => {
    const count = transitions.filter((transition) => transition.kind === kind).length;
    const { name } = lookOf(kind);
    return { kind, words, count, name, label: count > 1 ? `${count} × ${name}` : name };
  });
}
