import { problem } from "../compute/answers.js";
import { hasProblem } from "../controls/Field.jsx";
import { Icon } from "../controls/Icon.jsx";
import { edit } from "../document/store.js";

/** @param {string} name */
export function addSlider(name) {
  edit(["parameters", name], { value: 1, min: 0, max: 2 });
}

/**
 * Offers to make a slider of an unknown name in a formula at `path`.
 * @param {{path: import("../document/json.js").Path}} props
 */
export function SliderOffer({ path }) {
  const name = hasProblem(path) && problem.value?.cause.match(/^unknown name ['"“]([\p{L}\p{N}_]+)['"”]/iu)?.[1];
  if (!name) return null;
  return (
    <button type="button" class="offer" onClick={() => addSlider(name)}>
      <Icon name="plus" />
      Make a slider for {name}
    </button>
  );
}
