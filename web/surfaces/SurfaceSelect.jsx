import { Swatch } from "./Swatch.jsx";

/**
 * One of some surfaces, with its colour.
 * @param {object} props
 * @param {string} props.label
 * @param {string[]} props.names
 * @param {string | undefined} props.value
 * @param {string} [props.itself] The name that is shown as "itself".
 * @param {(name: string) => void} props.onChoose
 */
export function SurfaceSelect({ label, names, value, itself, onChoose }) {
  return (
    <span class="surface-select">
      <Swatch name={value} />
      <select aria-label={label} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
        {names.map((name) => (
          <option key={name} value={name}>
            {name === itself ? "itself" : name}
          </option>
        ))}
      </select>
    </span>
  );
}
