import { useLayoutEffect, useState } from "preact/hooks";

/**
 * Options folded away. The children are not made until it is open.
 * @param {{label: string, startOpen?: boolean, reveal?: boolean, children: import("preact").ComponentChildren}} props
 *   `reveal` opens it, to show an error inside.
 */
export function Fold({ label, startOpen = false, reveal = false, children }) {
  const [open, setOpen] = useState(startOpen);
  useLayoutEffect(() => {
    if (reveal) setOpen(true);
  }, [reveal]);
  return (
    <div class="fold">
      <button type="button" class="fold-title" aria-expanded={open} onClick={() => setOpen(!open)}>
        {label}
      </button>
      {open && <div class="stack">{children}</div>}
    </div>
  );
}
