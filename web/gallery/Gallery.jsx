/** The examples as cards, by topic. Each card is its example's link. */

import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";

import { Dialog } from "../controls/Dialog.jsx";
import { Icon } from "../controls/Icon.jsx";
import { visitExample } from "../document/address.js";
import { savedForOffline } from "../offline/saving.js";
import { GROUPS, sourceExample } from "./examples.js";
import { thumbnailAddress } from "./files.js";
import "./gallery.css";

/** @import { Example } from "./examples.js" */

/** @param {{example: Example, onChosen: () => void}} props */
function Card({ example: { name, scene, caption }, onChosen }) {
  const id = useId();
  const [broken, setBroken] = useState(false);

  /** @param {MouseEvent} event */
  function choose(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    visitExample(name);
    onChosen();
  }

  return (
    <li>
      <a
        class="card"
        href={`#example=${name}`}
        aria-labelledby={`${id}-title ${id}-caption`}
        aria-current={sourceExample.value?.name === name || undefined}
        onClick={choose}
      >
        <span class="thumbnail">
          {!broken && <img loading="lazy" src={thumbnailAddress(name)} alt="" onError={() => setBroken(true)} />}
        </span>
        <strong id={`${id}-title`}>{scene.title}</strong>{" "}
        <span id={`${id}-caption`}>{caption}</span>
      </a>
    </li>
  );
}

/**
 * The card that a key leads to from another.
 * @param {HTMLElement[]} cards
 * @param {HTMLElement} from
 * @param {string} key
 */
function neighbour(cards, from, key) {
  const index = cards.indexOf(from);
  if (key !== "ArrowDown" && key !== "ArrowUp") {
    return cards[{ ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: cards.length - 1 }[key] ?? -1];
  }
  const onward = key === "ArrowDown" ? cards.slice(index + 1) : cards.slice(0, index).reverse();
  const top = onward.find((card) => card.offsetTop !== from.offsetTop)?.offsetTop;
  const aside = (/** @type {HTMLElement} */ card) => Math.abs(card.offsetLeft - from.offsetLeft);
  return onward.filter((card) => card.offsetTop === top).sort((a, b) => aside(a) - aside(b))[0];
}

/** @param {{onClose: () => void}} props */
function Cards({ onClose }) {
  const id = useId();
  const ref = useRef(/** @type {HTMLDivElement | null} */ (null));
  const cards = () => /** @type {HTMLElement[]} */ ([...(ref.current?.querySelectorAll(".card") ?? [])]);

  // The dialog has opened by now, and so has a layout.
  useLayoutEffect(() => {
    const start = cards().find((card) => card.hasAttribute("aria-current")) ?? cards()[0];
    start.focus({ preventScroll: true });
    start.scrollIntoView({ block: "center" });
  }, []);

  /** @param {KeyboardEvent} event */
  function step(event) {
    const next = event.altKey ? null : neighbour(cards(), /** @type {HTMLElement} */ (event.target), event.key);
    if (!next) return;
    event.preventDefault();
    next.focus({ preventScroll: true });
    next.scrollIntoView({ block: "nearest" });
  }

  /** @param {number} index */
  function goTo(index) {
    const topic = ref.current?.children[index];
    topic?.scrollIntoView();
    topic?.querySelector("a")?.focus({ preventScroll: true });
  }

  const footer = (
    <p class="hint footer-status">
      Each card is a link that you can hand to a class.
      {savedForOffline.value && " The site is saved on this device, and works offline."}
    </p>
  );
  return (
    <Dialog title="Examples" onClose={onClose} footer={footer}>
      <nav class="topics" aria-label="Topics">
        {GROUPS.map(({ label }, index) => (
          <button key={label} type="button" onClick={() => goTo(index)}>
            {label}
          </button>
        ))}
      </nav>
      <div ref={ref} class="gallery" onKeyDown={step}>
        {GROUPS.map(({ label, about, examples }, index) => (
          <section key={label} aria-labelledby={`${id}-${index}`}>
            <h3 id={`${id}-${index}`}>{label}</h3>
            <p>{about}</p>
            <ul>
              {examples.map((example) => (
                <Card key={example.name} example={example} onChosen={onClose} />
              ))}
            </ul>
          </section>
        ))}
      </div>
    </Dialog>
  );
}

export function Gallery() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" class="open-gallery" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        <Icon name="cards" />
        Examples
      </button>
      {open && <Cards onClose={() => setOpen(false)} />}
    </>
  );
}
