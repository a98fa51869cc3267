import { visitExample } from "../document/address.js";
import { GROUPS, untouchedExample } from "./examples.js";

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
      {GROUPS.map(({ label, examples }) => (
        <optgroup key={label} label={label}>
          {examples.map(({ name, scene }) => (
            <option key={name} value={name}>
              {scene.title}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}
