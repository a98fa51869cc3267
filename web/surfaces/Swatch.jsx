import { surfaceNames } from "../document/store.js";
import { surfaceColour } from "../view/tints.js";

/**
 * A surface's own colour.
 * @param {{name: string | undefined}} props
 */
export function Swatch({ name }) {
  const index = surfaceNames.value.indexOf(name ?? "");
  return <span class="surface-swatch" style={{ background: surfaceColour(Math.max(0, index)) }} />;
}
