import { visitExample } from "../document/address.js";
import { EXAMPLES, untouchedExample } from "./examples.js";

export function ExamplePicker() {
  return (
    <select
      aria-label="Example"
      value={untouchedExample.value?.name ?? ""}
      onChange={(event) => visitExample(event.currentTarget.value)}
    >
      <option value="" disabled hidden>
        Examples…
      </option>
      {EXAMPLES.map(({ name, scene }) => (
        <option key={name} value={name}>
          {scene.title}
        </option>
      ))}
    </select>
  );
}
