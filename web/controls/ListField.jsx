/** A list of numbers or formulas in one field. */

import { useState } from "preact/hooks";

import { asList, sameJson } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { hasProblem, NO_AUTOCORRECT, PROBLEM_ID } from "./Field.jsx";
import { asText, numberOrFormula } from "./numbers.js";

/** @import { Path } from "../document/json.js" */

/**
 * The numbers and formulas of a list. A comma inside brackets belongs to its formula.
 * @param {string} text
 */
function entriesOf(text) {
  const entries = [""];
  let depth = 0;
  for (const character of text.replaceAll("°", "")) {
    depth += Number(character === "(") - Number(character === ")");
    if (character === "," && depth <= 0) entries.push("");
    else entries[entries.length - 1] += character;
  }
  // "30 60" would otherwise be read as a product.
  const parts = entries.flatMap((entry) => {
    const words = entry.trim().split(/\s+/);
    return words.every((word) => /^-?[\d.]+$/.test(word)) ? words : [entry.trim()];
  });
  return parts.filter(Boolean).map(numberOrFormula);
}

/** @param {{path: Path, label: string, title: string, write?: (list: unknown[]) => void}} props */
export function ListField({ path, label, title, write = (list) => edit(path, list) }) {
  const [typed, setTyped] = useState("");
  const list = asList(read(path));

  /** @param {string} text */
  function type(text) {
    setTyped(text);
    write(entriesOf(text));
  }

  return (
    <input
      type="text"
      class="field"
      aria-label={label}
      aria-invalid={hasProblem(path)}
      aria-describedby={hasProblem(path) ? PROBLEM_ID : undefined}
      title={title}
      {...NO_AUTOCORRECT}
      value={sameJson(entriesOf(typed), list) ? typed : list.map(asText).join(", ")}
      onInput={(event) => type(event.currentTarget.value)}
    />
  );
}
