import { useState } from "preact/hooks";

import { busy } from "../compute/answers.js";
import { beginDrag, dragging, playing } from "../document/store.js";
import { roundStep, roundTo } from "./numbers.js";
import { PlayButton } from "./Play.jsx";

/** @type {Record<string, number>} */
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };

/**
 * @typedef {object} SliderProps
 * @property {string} label
 * @property {number} value
 * @property {number} min
 * @property {number} max
 * @property {number | null} [step] Without one, it moves through round numbers.
 * @property {string} [valueText]
 * @property {boolean} [disabled]
 * @property {(value: number) => void} onSlide
 */

/** @param {SliderProps} props */
export function Slider({ label, value, min, max, step, valueText, disabled, onSlide }) {
  // `value` may come from Python's answer, which lags behind the pointer.
  const [held, setHeld] = useState(/** @type {number | null} */ (null));
  if (held !== null && !busy.value && !dragging.value) setHeld(null);
  const shown = held ?? value;

  /** @param {number} raw */
  function nearest(raw) {
    const rounded = step || raw === min || raw === max ? raw : roundTo(raw, (max - min) / 200);
    return Math.min(max, Math.max(min, rounded));
  }

  /** @param {number} raw */
  function slide(raw) {
    setHeld(nearest(raw));
    onSlide(nearest(raw));
  }

  /** @param {number} raw Unlike the browser's own values, it need not lie on a step. */
  function sweep(raw) {
    const stepped = step ? Number((min + step * Math.round((raw - min) / step)).toPrecision(12)) : raw;
    if (nearest(stepped) !== shown) slide(stepped);
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    if (Object.hasOwn(KEY_STEPS, event.key)) playing.value = null;
    if (step || !Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    slide(shown + KEY_STEPS[event.key] * roundStep((max - min) / 100));
  }

  return (
    <>
      <PlayButton label={label} value={shown} min={min} max={max} disabled={disabled} onMove={sweep} />
      <input
        type="range"
        aria-label={label}
        aria-valuetext={valueText}
        min={min}
        max={max}
        step={step || "any"}
        value={shown}
        disabled={disabled || !(max > min)}
        style={{ "--filled": `${Math.min(100, Math.max(0, (100 * (shown - min)) / (max - min) || 0))}%` }}
        onPointerDown={(event) => event.button === 0 && beginDrag()}
        onKeyDown={onKeyDown}
        onInput={(event) => slide(event.currentTarget.valueAsNumber)}
      />
    </>
  );
}
