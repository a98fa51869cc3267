/** The scene as a QR code, a link, an iframe and a file. */

import { useEffect, useState } from "preact/hooks";

import { Dialog } from "../controls/Dialog.jsx";
import { Icon } from "../controls/Icon.jsx";
import { Labelled } from "../controls/Labelled.jsx";
import { currentLink } from "../document/address.js";
import { fitsInLink } from "../document/link.js";
import { sceneDocument, title } from "../document/store.js";
import { download, sceneFile } from "../files/download.js";
import { copyText } from "./clipboard.js";
import { QrCode } from "./QrCode.jsx";

/** Mail, chat and course software may cut a longer link short. */
export const LONG_LINK = 8000;

const LOCAL_HOST = /^(localhost|127\.[\d.]+|\[::1\])$/;

/** @param {string} text */
const asAttribute = (text) => text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** @param {string} link */
function snippet(link) {
  const [source, name] = [`${link}&embed=1`, title.value || "Quadrica"].map(asAttribute);
  return `<iframe src="${source}" title="${name}" width="720" height="540" style="border: 0; max-width: 100%" loading="lazy"></iframe>`;
}

/** @param {{label: string, text: string, hint: string, onCopied: (message: string) => void}} props */
function Copyable({ label, text, hint, onCopied }) {
  const control = (/** @type {object} */ attributes) => (
    <>
      <input type="text" class="field" readOnly value={text} onFocus={(event) => event.currentTarget.select()} {...attributes} />
      <button
        type="button"
        aria-label={`Copy the ${label.toLowerCase()}`}
        onClick={async () => onCopied(await copyText(text, label))}
      >
        <Icon name="copy" />
        Copy
      </button>
    </>
  );
  return (
    <div>
      <Labelled label={label} control={control} />
      <p class="hint">{hint}</p>
    </div>
  );
}

/** @param {{link: string, onCopied: (message: string) => void}} props */
function Ways({ link, onCopied }) {
  return (
    <div class="ways">
      <QrCode link={link} />
      <div class="stack">
        {link.length > LONG_LINK && (
          <p class="warning" role="alert">
            This link has {link.length.toLocaleString("en")} characters, and mail or chat may cut it short. The file is
            safer.
          </p>
        )}
        <Copyable label="Link" text={link} hint="It opens the scene as it is now. Nothing is uploaded." onCopied={onCopied} />
        <Copyable
          label="Embed code"
          text={snippet(link)}
          hint="The picture and its sliders, for a course page."
          onCopied={onCopied}
        />
        {LOCAL_HOST.test(location.hostname) && (
          <p class="warning">This site runs on your own computer, so its links open only here. Host it to share them.</p>
        )}
      </div>
    </div>
  );
}

function saveScene() {
  const { name, contents } = sceneFile();
  download(name, contents);
}

/** @param {{onClose: () => void}} props */
export function ShareDialog({ onClose }) {
  const text = sceneDocument.value?.text ?? "";
  const [link, setLink] = useState("");
  const [message, setMessage] = useState("");
  useEffect(() => void currentLink().then(setLink), [text]);
  const fits = fitsInLink(link, text);
  const footer = (
    <>
      <div class="footer-status hint" role="status">
        {message}
      </div>
      <button type="button" class={!fits || link.length > LONG_LINK ? "primary" : undefined} onClick={saveScene}>
        <Icon name="save" />
        Save as a file
      </button>
      <button type="button" onClick={onClose}>
        Done
      </button>
    </>
  );
  return (
    <Dialog title="Share" onClose={onClose} footer={footer}>
      {link && fits && <Ways link={link} onCopied={setMessage} />}
      {!fits && (
        <p class="warning" role="alert">
          This scene is too large for a link. Save it as a file, which opens when it is dropped on this page.
        </p>
      )}
    </Dialog>
  );
}
