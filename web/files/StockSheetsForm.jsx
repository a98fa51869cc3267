/** The edited surface as parts to cut from stock sheets: the options, a preview, and the files. */

import { useMemo } from "preact/hooks";

import { answer, units } from "../compute/answers.js";
import { Choice } from "../controls/Choice.jsx";
import { Warnings } from "../controls/FactsPanel.jsx";
import { asSentence, Typed } from "../controls/Labelled.jsx";
import { counted, formatNumber, numberOrFormula, roundStep } from "../controls/numbers.js";
import { getIn } from "../document/json.js";
import { firstOf } from "../document/queries.js";
import { scopedSignal } from "../document/scopedSignal.js";
import { activeSurface, read, scene, sceneId } from "../document/store.js";
import { byPython, FormatRow } from "./FormatRow.jsx";
import { sceneAsking } from "./subjects.js";
import { useTask } from "./task.js";
import { Working } from "./Working.jsx";

/** @import { Layout } from "./replies.js" */

/** About how many layers the first thickness gives. */
const FIRST_LAYERS = 16;

/** Each field's key, label and placeholder, and the field of Python's errors about it. */
const FIELDS = [
  ["thickness", "Thickness", "", "thickness"],
  ["width", "Sheet width", "As needed", "size[0]"],
  ["height", "Sheet height", "As needed", "size"],
  ["kerf", "Kerf", "0", "kerf"],
  ["gap", "Gap", "The thickness", "gap"],
  ["holes", "Alignment holes", "0", "holes"],
  ["hole_diameter", "Hole diameter", "The thickness", "hole_diameter"],
];

/** What was typed stays until another scene is opened. */
const typed = scopedSignal(sceneId, /** @type {Record<string, string>} */ ({}));

/** The directions to stack along, the likeliest first. */
function directions() {
  const stack = firstOf(scene.value, "slices");
  const own = getIn(stack, ["surface"]) === activeSurface.value ? getIn(stack, ["normal"]) : undefined;
  const axis = read(["surfaces", activeSurface.value ?? "", "axis"]);
  const all = { Slices: own, Axis: axis, z: [0, 0, 1], y: [0, 1, 0], x: [1, 0, 0] };
  return new Map(Object.entries(all).filter(([, normal]) => normal));
}

/** @param {Record<string, string>} texts */
function sheetOptions({ along: _along, width = "", height = "", thickness, ...others }) {
  const given = Object.entries(others).filter(([, text]) => text.trim());
  return {
    thickness: numberOrFormula(thickness),
    ...Object.fromEntries(given.map(([key, text]) => [key, numberOrFormula(text)])),
    size: (width + height).trim() ? [width, height].map(numberOrFormula) : undefined,
  };
}

/** @param {{layout: Partial<Layout>}} props */
function Preview({ layout: { svg = "", parts = 0, count = 0, size = [0, 0] } }) {
  // As an image, nothing in it can act on the page.
  const source = useMemo(() => `data:image/svg+xml,${encodeURIComponent(svg)}`, [svg]);
  const sides = size.map((side) => formatNumber(side, 4)).join(" × ");
  return (
    <>
      <img src={source} alt="The parts on their sheets" />
      <p role="status">
        {counted(parts, "part")} on {counted(count, "sheet")} of {sides} {units.value || "mm"}
      </p>
    </>
  );
}

export function StockSheetsForm() {
  const ways = directions();
  /** @type {Record<string, string>} */
  const texts = { thickness: String(roundStep((answer.value?.size ?? 1) / FIRST_LAYERS)), ...typed.value };
  const along = ways.has(texts.along) ? texts.along : [...ways.keys()][0];
  /** @type {(key: string, text: string) => void} */
  const set = (key, text) => void (typed.value = { ...typed.value, [key]: text });

  const text = sceneAsking([{ type: "slices", surface: activeSurface.value, normal: ways.get(along), count: 1 }]);
  const target = { query: 0, sheets: sheetOptions(texts) };
  /** @type {import("./task.js").Answer<Layout>} */
  const { reply, current, progress } = useTask({ do: "lay out", scene: text, target });
  const error = reply?.error;
  const faulty = FIELDS.find(([, , , field]) => error?.field.startsWith(`sheets.${field}`))?.[0];
  return (
    <>
      <div class="side-by-side">
        <div class={current ? "stack sheets-preview" : "stack sheets-preview stale"}>
          {reply?.svg ? <Preview layout={reply} /> : <div />}
          {!current && <Working progress={progress} />}
        </div>
        <div class="stack">
          <div class="labelled">
            <span>Stack along</span>
            <Choice
              label="Stack along"
              options={[...ways.keys()].map((way) => [way, way])}
              value={along}
              wide
              onChoose={(way) => set("along", way)}
            />
            {error && !faulty && (
              <p class="problem" role="alert">
                {asSentence(error.cause)}
              </p>
            )}
          </div>
          {FIELDS.map(([key, label, placeholder]) => (
            <Typed
              key={key}
              label={label}
              placeholder={placeholder}
              after={key === "holes" ? "rods" : units.value || "mm"}
              text={texts[key] ?? ""}
              fault={key === faulty ? error?.cause : undefined}
              onType={(next) => set(key, next)}
            />
          ))}
        </div>
      </div>
      <Warnings warnings={reply?.notes ?? []} />
      {reply?.formats && (
        <FormatRow
          key={JSON.stringify([along, target])}
          label="Sheets"
          formats={reply.formats}
          disabled={!current}
          write={async (format, onProgress) => {
            const outcome = await byPython(text, target)(format, onProgress);
            return outcome && { ...outcome, notes: [] }; // They stand under the preview already.
          }}
        />
      )}
    </>
  );
}
