/** A result in words and numbers. */

import { useEffect } from "preact/hooks";

import { resultInWords } from "../access/Announcer.jsx";
import { units } from "../compute/answers.js";
import { counted, formatNumber } from "./numbers.js";

/** @type {(value: number, digits: number, power?: string) => string} */
export const measure = (value, digits, power = "") =>
  formatNumber(value, digits) + (units.value && ` ${units.value}${power}`);

/** @param {{warnings: string[]}} props */
export function Warnings({ warnings }) {
  return [...new Set(warnings)].map((warning) => (
    <p key={warning} class="warning">
      {warning}
    </p>
  ));
}

/** @param {{headline: string, detail: string, rows: string[][], warnings: string[]}} props */
export function FactsPanel({ headline, detail, rows, warnings }) {
  const cautions = warnings.length ? counted(new Set(warnings).size, "warning") : "";
  // The first figure changes with most edits, where the counts do not.
  const words = [headline, detail, rows.at(0)?.join(" "), cautions].filter(Boolean).join(", ");
  useEffect(() => {
    resultInWords.value = words;
    return () => void (resultInWords.value = "");
  }, [words]);
  return (
    <div class="facts">
      {headline && (
        <p class="summary" role="status" aria-label="Summary" aria-live="off">
          <strong>{headline}</strong>
          {detail && <span class="unseen">, </span>}
          {detail}
        </p>
      )}
      <table aria-label="Facts">
        <tbody>
          {rows.map(([name, value]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{value}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Warnings warnings={warnings} />
    </div>
  );
}
