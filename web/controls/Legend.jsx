import { useLayoutEffect, useState } from "preact/hooks";

/**
 * @typedef {object} LegendEntry
 * @property {string} name
 * @property {number} [count]
 * @property {string} [colour]
 * @property {string} [mark] A swatch class.
 * @property {import("preact").ComponentChildren} [icon] Takes the swatch's place.
 * @property {string} [title]
 */

/**
 * The kinds that occur, each with its number of occurrences.
 * @param {{kinds: Uint8Array, names: string[]}[]} lists
 * @param {(name: string) => string} colourOf
 * @returns {(LegendEntry & {count: number})[]}
 */
export function tally(lists, colourOf) {
  /** @type {Map<string, number>} */
  const totals = new Map();
  for (const { kinds, names } of lists) {
    const counts = new Uint32Array(names.length);
    for (const kind of kinds) counts[kind] += 1;
    names.forEach((name, kind) => counts[kind] && totals.set(name, (totals.get(name) ?? 0) + counts[kind]));
  }
  return [...totals].map(([name, count]) => ({ name, count, colour: colourOf(name) }));
}

/**
 * Pointing at an entry, or focusing it, highlights its kind in the picture, so colour is not the only cue.
 * @param {{label: string, entries: LegendEntry[], onHighlight?: (name: string) => void}} props
 */
export function Legend({ label, entries, onHighlight }) {
  const [pointedAt, setPointedAt] = useState("");
  // An entry that is removed gets no pointerleave event.
  const highlighted = entries.some(({ name }) => name === pointedAt) ? pointedAt : "";
  useLayoutEffect(() => {
    if (!highlighted) return setPointedAt("");
    onHighlight?.(highlighted);
    return () => onHighlight?.("");
  }, [highlighted]);
  return (
    <ul class="legend" aria-label={label}>
      {entries.map(({ name, colour, mark = "", icon, title, count }) => (
        <li
          key={name}
          title={title}
          tabIndex={onHighlight && 0}
          onPointerEnter={() => setPointedAt(name)}
          onPointerLeave={() => setPointedAt("")}
          onFocus={() => setPointedAt(name)}
          onBlur={() => setPointedAt("")}
        >
          {icon ?? <span class={`swatch ${mark}`} style={{ background: colour }} />}
          {name} <span class="count">{count?.toLocaleString("en")}</span>
        </li>
      ))}
    </ul>
  );
}
