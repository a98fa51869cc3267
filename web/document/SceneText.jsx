/** The whole scene as editable JSON, for what the controls don't reach. */

import { computed, signal } from "@preact/signals";

import { problemLine } from "../compute/answers.js";
import { Fold } from "../controls/Fold.jsx";
import { jsonFault, JsonText } from "../controls/JsonText.jsx";
import { rewrite, sceneDocument } from "./store.js";
import { indented } from "./text.js";

/** @import { SceneDocument } from "./store.js" */

/** What was last typed, and the document at that moment. Text that is not JSON stays until corrected or discarded. */
const draft = signal(/** @type {{text: string, fault: string, document: SceneDocument | null} | null} */ (null));

/** Why the text just typed could not become the scene. */
export const sceneTextFault = computed(() => (draft.value?.document === sceneDocument.value ? draft.value.fault : ""));

/** @param {string} text */
function type(text) {
  let fault = "";
  try {
    rewrite(text);
  } catch (error) {
    fault = jsonFault(error);
  }
  draft.value = { text, fault, document: sceneDocument.value };
}

function Editor() {
  const kept = draft.value?.fault || draft.value?.document === sceneDocument.value ? draft.value : null;
  return (
    <JsonText
      label="Scene as JSON"
      text={kept?.text ?? indented(sceneDocument.value?.text ?? "")}
      message={kept?.fault || problemLine.value}
      onType={type}
      onDiscard={kept?.fault ? () => (draft.value = null) : null}
    />
  );
}

/** @param {{needed: boolean}} props `needed` unfolds it, when no other control can correct the error. */
export function SceneText({ needed }) {
  return (
    <Fold label="Scene as JSON" reveal={needed}>
      <Editor />
    </Fold>
  );
}
