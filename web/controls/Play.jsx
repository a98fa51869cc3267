/** The button that sweeps a slider to and fro. One plays at a time, and counts as one long drag. */

import { useEffect, useRef } from "preact/hooks";

import { reducedMotion } from "../app/look.js";
import { busy, interruption } from "../compute/answers.js";
import { dragging, playing } from "../document/store.js";
import { IconButton } from "./Icon.jsx";
import { isTextField } from "./keys.js";

const SWEEP_MS = 6000;

/** The largest step of one frame, as a fraction of the range. A heavy scene then plays slower, and does not jump. */
const LONGEST_STRIDE = 1 / 24;

/** With reduced motion it is a series of still pictures. */
const STILLS = { stride: 1 / 8, ms: 1500 };

/** @typedef {{label: string, value: number, min: number, max: number, disabled?: boolean, onMove: (value: number) => void}} Sweep */

/**
 * Each picture waits for Python's answer to the one before.
 * @param {{current: Sweep}} sweep
 * @returns {() => void} Stops it.
 */
function play(sweep) {
  const { value, min, max } = sweep.current;
  /** From 0 to 1 on the way up, and on to 2 on the way down. */
  let phase = Math.min(1, Math.max(0, (value - min) / (max - min)));
  let last = performance.now() - (reducedMotion.peek() ? STILLS.ms : 0);
  let request = requestAnimationFrame(function frame() {
    if (playing.peek() !== sweep) return;
    request = requestAnimationFrame(frame);
    const elapsed = performance.now() - last;
    if (busy.peek() || (reducedMotion.peek() && elapsed < STILLS.ms)) return;
    last += elapsed;
    phase = (phase + (reducedMotion.peek() ? STILLS.stride : Math.min(LONGEST_STRIDE, elapsed / SWEEP_MS))) % 2;
    const now = sweep.current;
    dragging.value = true; // The end of an orbit may have reset it.
    now.onMove(now.min + (1 - Math.abs(1 - phase)) * (now.max - now.min));
  });
  return () => cancelAnimationFrame(request);
}

const pause = () => void (playing.value = null);

/** @param {FocusEvent} event Nobody can type into a number that keeps changing. */
function pauseForTyping({ target }) {
  if (isTextField(target)) pause();
}

/** @param {Sweep} props */
export function PlayButton(props) {
  const sweep = useRef(props);
  sweep.current = props;
  const on = playing.value === sweep;
  const unable = Boolean(props.disabled) || !(props.max > props.min);
  const failed = on && Boolean(interruption.value);

  useEffect(() => {
    if (!on) return;
    if (unable || failed) return pause();
    const stop = play(sweep);
    addEventListener("input", pause, true);
    addEventListener("focusin", pauseForTyping);
    return () => {
      stop();
      removeEventListener("input", pause, true);
      removeEventListener("focusin", pauseForTyping);
      if (playing.peek() === sweep) pause();
    };
  }, [on, unable, failed]);

  return (
    <span class={on ? "play on" : "play"}>
      <IconButton
        icon={on ? "pause" : "play"}
        label={`${on ? "Pause" : "Play"} ${props.label}`}
        disabled={unable}
        onClick={() => (playing.value = on ? null : sweep)}
      />
    </span>
  );
}
