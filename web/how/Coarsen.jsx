/** At a fine tolerance a step's patches are too small to see. This switch edits the tolerance, and puts it back. */

import { Switch } from "../controls/Switch.jsx";
import { scopedSignal } from "../document/scopedSignal.js";
import { edit, read, sceneId } from "../document/store.js";

const swap = scopedSignal(sceneId, /** @type {{coarse: number, fine: unknown} | null} */ (null));

/** @param {{coarse: number | null}} props The tolerance that Python suggests, if the scene's is much finer. */
export function Coarsen({ coarse }) {
  const last = swap.value;
  const on = last !== null && read(["tolerance"]) === last.coarse;
  const offered = coarse ?? last?.coarse;
  if (offered === undefined) return null;

  const flip = () => {
    if (!on) swap.value = { coarse: offered, fine: read(["tolerance"]) };
    edit(["tolerance"], on ? last.fine : offered);
  };
  const title = "Raises the scene's tolerance, so that the patches are large enough to see";
  return <Switch label="Big patches" title={title} on={on} onFlip={flip} />;
}
