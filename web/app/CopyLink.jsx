import { useState } from "preact/hooks";

import { Icon } from "../controls/Icon.jsx";
import { currentLink } from "../document/address.js";
import { sceneDocument } from "../document/store.js";

/** Chromium opens no longer address. */
const LONGEST_LINK = 2 * 1024 * 1024;

async function copy() {
  const link = await currentLink();
  if (link.length > LONGEST_LINK) return "This scene is too large for a link. Copy it from “Scene as JSON”.";
  try {
    await navigator.clipboard.writeText(link);
    return "Link copied";
  } catch {
    return "The browser refused. Copy the address instead: it is the same link.";
  }
}

/** @param {{children?: import("preact").ComponentChildren}} props Further ways to take the result away. */
export function CopyLink({ children }) {
  const document = sceneDocument.value;
  const [last, setLast] = useState({ document, message: "" });
  return (
    <div class="row share">
      {children}
      <button type="button" onClick={async () => setLast({ document, message: await copy() })}>
        <Icon name="link" />
        Copy link
      </button>
      <span class="hint" role="status">
        {last.document === document && last.message}
      </span>
    </div>
  );
}
