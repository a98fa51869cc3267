/** Exports the result on screen, the surface, stock sheets for cutting, the view, and the scene. */

import { useState } from "preact/hooks";

import { inLightTheme } from "../app/look.js";
import { units } from "../compute/answers.js";
import { Choice } from "../controls/Choice.jsx";
import { Dialog } from "../controls/Dialog.jsx";
import { Icon } from "../controls/Icon.jsx";
import { activeSurface, sceneDocument } from "../document/store.js";
import { fileName, sceneFile } from "./download.js";
import { byPython, FormatRow } from "./FormatRow.jsx";
import { shownViewport, snapshot } from "./snapshot.js";
import { StockSheetsForm } from "./StockSheetsForm.jsx";
import { exportable } from "./subjects.js";
import { useTask } from "./task.js";
import { Working } from "./Working.jsx";

/** @import { Writer } from "./FormatRow.jsx" */
/** @import { Format } from "./replies.js" */

/** @type {Writer} */
async function writeView() {
  const viewport = shownViewport.value;
  const contents = viewport && (await inLightTheme(() => snapshot(viewport)));
  if (!contents) return { error: { field: "", cause: "the browser could not make the picture" } };
  return { name: fileName("view", ".png"), contents };
}

/** @type {Writer} */
const writeScene = async () => sceneFile();

/** @param {{onClose: () => void}} props */
function ExportDialog({ onClose }) {
  const [tab, setTab] = useState("files");
  const { text, subjects } = exportable();
  const task = { do: "offer", scene: text, targets: subjects.map(({ target }) => target) };
  /** @type {import("./task.js").Answer<{formats: Format[][]}>} */
  const { reply, current, progress } = useTask(task);
  const scale = units.value ? `The scene is in ${units.value}.` : "The scene has no units, so mm are assumed.";
  const footer = (
    <>
      <div class="footer-status hint">{current ? scale : <Working progress={progress} />}</div>
      <button type="button" onClick={onClose}>
        Done
      </button>
    </>
  );
  return (
    <Dialog title="Export" onClose={onClose} footer={footer}>
      <Choice
        label="What to export"
        options={[
          ["files", "Curves, surface and picture"],
          ["sheets", "Sheets for cutting"],
        ]}
        value={tab}
        wide
        whyNot={(option) => (option === "sheets" && reply?.error ? "The scene has a fault." : undefined)}
        onChoose={setTab}
      />
      {reply?.error && (
        <p class="problem" role="alert">
          {[reply.error.field, reply.error.cause].filter(Boolean).join(": ")}
        </p>
      )}
      {tab === "sheets" ? (
        <StockSheetsForm />
      ) : (
        <div>
          {subjects.map(({ label, target }, i) => (
            <FormatRow
              key={label}
              label={label}
              detail={"surface" in target ? activeSurface.value : ""}
              formats={reply?.formats?.[i] ?? []}
              write={byPython(text, target)}
            />
          ))}
          <FormatRow
            label="3D view"
            formats={[{ name: "png", words: "A picture, on white" }]}
            disabled={!shownViewport.value}
            write={writeView}
          />
          <FormatRow label="Scene" formats={[{ name: "json", words: "To open again" }]} write={writeScene} />
        </div>
      )}
    </Dialog>
  );
}

export function Export() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" disabled={!sceneDocument.value} onClick={() => setOpen(true)}>
        <Icon name="save" />
        Export…
      </button>
      {open && <ExportDialog onClose={() => setOpen(false)} />}
    </>
  );
}
