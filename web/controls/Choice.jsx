/**
 * One of a few options, side by side.
 * @template {string} T
 * @param {object} props
 * @param {string} props.label
 * @param {[T, string, string?][]} props.options Each has its value, its text, and perhaps a fuller name.
 * @param {unknown} props.value
 * @param {boolean} [props.wide]
 * @param {(option: T) => string | undefined} [props.whyNot] Why an option cannot be chosen, if it can't.
 * @param {(value: T) => void} props.onChoose
 */
export function Choice({ label, options, value, wide = false, whyNot, onChoose }) {
  return (
    <div class={wide ? "choice wide" : "choice"} role="radiogroup" aria-label={label}>
      {options.map(([option, text, name]) => (
        <label key={option} title={whyNot?.(option) || name}>
          <input
            type="radio"
            name={label}
            aria-label={name}
            checked={option === value}
            disabled={Boolean(whyNot?.(option))}
            onChange={() => onChoose(option)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}
