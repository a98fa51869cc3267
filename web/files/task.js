/** Python's reply to a task that follows some controls. */

import { useEffect, useRef, useState } from "preact/hooks";

import { askAboutFile } from "../compute/answers.js";

/** @import { Progress } from "../runtime/engine.js" */
/** @import { Fault } from "./replies.js" */

/**
 * @template T
 * @typedef {{reply: (Partial<T> & {error?: Fault | null}) | null, current: boolean, progress: Progress | null}} Answer
 */

/** How long the controls must rest, so that a number is not asked about digit by digit. */
const DEBOUNCE_MS = 250;

/**
 * Only the newest task is asked once the one before has been answered. The last reply stays meanwhile.
 * @template T
 * @param {object | null} task
 * @param {Uint8Array} [data]
 * @returns {Answer<T>}
 */
export function useTask(task, data) {
  const key = JSON.stringify(task);
  const [last, setLast] = useState({ key: "null", reply: null });
  const [progress, setProgress] = useState(/** @type {Progress | null} */ (null));
  const turn = useRef(/** @type {Promise<void> | null} */ (null));

  useEffect(() => {
    if (!task) return;
    let wanted = true;
    const ask = async () => {
      if (!wanted) return;
      const reply = await askAboutFile(task, data, setProgress);
      setProgress(null);
      if (wanted) setLast({ key, reply: reply ?? { error: { field: "", cause: "Cancelled." } } });
    };
    const timer = setTimeout(() => (turn.current = turn.current?.then(ask) ?? ask()), turn.current ? DEBOUNCE_MS : 0);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, data]);

  return { reply: task && last.reply, current: !task || last.key === key, progress };
}
