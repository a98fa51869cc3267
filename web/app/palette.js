/** The colours of lines in the dark theme. Each line is known by its colour in the light one. */

import { dark } from "./look.js";

const IN_THE_DARK = new Map([
  ["#b3123c", "#ffc4cf"], // sections and cuts: pale, for eyes that see little red
  ["#0b6e4f", "#63e6c8"], // tangent curves
  ["#6a2fb0", "#c3a6ff"], // edges of common regions
  ["#16202c", "#f2f5f9"], // contours
  ["#2c4f80", "#cfe0f7"], // layers
  ["#5f7492", "#8fa3bf"], // the plane's edge
  ["#586575", "#c0cad6"], // lines of sight
  ["#1a5fb4", "#a9d0ff"], // the touching sphere's parallel, and the handle along z
  ["#d9730d", "#ffab52"], // the handle along x
  ["#1f8a4c", "#6fe0a0"], // the handle along y
  ["#b4500a", "#ffb070"], // the polar line
  ["#2c69eb", "#5c9dfd"], // ellipses
  ["#e16e11", "#ff9f4d"], // hyperbolas
  ["#9b5ab6", "#d8a6e6"], // parabolas
  ["#4b5968", "#abbebc"], // straight lines
]);

/** @param {string} colour */
export const themed = (colour) => (dark.value && IN_THE_DARK.get(colour)) || colour;
