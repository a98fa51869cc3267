/** At a fine tolerance a step's patches are too small to see. This switch edits the tolerance, and puts it back. */

import { signal } from "@preact/signals";

import { edit, opening, read } from "../document/store.js";

const swap = signal(/** @type {{opening: number, coarse: number, fine: unknown} | null} */ (null));

/** @param {{coarse: number | null}} props The tolerance that Python suggests, if the scene's is much finer. */
export function Coarsen({ coarse }) {
  const last = swap.value?.opening === opening.value ? swap.value : null;
  const on = last !== null && read(["tolerance"]) === last.coarse;
  const offered = coarse ?? last?.coarse;
  if (offered === undefined) return null;

  const flip = () => {
    if (!on) swap.value = { opening: opening.value, coarse: offered, fine: read(["tolerance"]) };
    edit(["tolerance"], on ? last.fine : offered);
  };
  return (
    <label class="switch" title="Raises the scene's tolerance, so that the patches are large enough to see">
      <input type="checkbox" role="switch" checked={on} onChange={flip} />
      Big patches
    </label>
  );
}
