import { useEffect, useState } from "preact/hooks";

import { Icon } from "../controls/Icon.jsx";
import { currentLink } from "../document/address.js";
import { fitsInLink } from "../document/link.js";
import { playing, sceneDocument } from "../document/store.js";
import { copyText } from "./clipboard.js";
import { LONG_LINK, ShareDialog } from "./ShareDialog.jsx";

/** @param {{children?: import("preact").ComponentChildren}} props Further ways to take the result away. */
export function Share({ children }) {
  const document = sceneDocument.value;
  const [message, setMessage] = useState("");
  const [open, setOpen] = useState(false);
  const showDialog = () => setOpen(true);

  useEffect(() => {
    if (!message) return;
    const read = new AbortController();
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => setMessage(""), { signal: read.signal });
    return () => read.abort();
  }, [message]);

  async function copy() {
    playing.value = null;
    const link = await currentLink();
    const fits = fitsInLink(link, document?.text ?? "");
    if (fits) setMessage(await copyText(link, "Link"));
    if (!fits || link.length > LONG_LINK) showDialog();
  }

  return (
    <div class="row share">
      {children}
      <button type="button" disabled={!document} onClick={copy}>
        <Icon name="link" />
        Copy link
      </button>
      <button type="button" disabled={!document} title="QR code, link, and code for a web page" onClick={showDialog}>
        <Icon name="code" />
        Share…
      </button>
      <span class="copied" role="status">
        {message}
      </span>
      {open && <ShareDialog onClose={() => setOpen(false)} />}
    </div>
  );
}
