/**
 * One of a few options, side by side.
 * @template {string} T
 * @param {{label: string, options: [T, string][], value: unknown, wide?: boolean, onChoose: (value: T) => void}} props
 */
export function Choice({ label, options, value, wide = false, onChoose }) {
  return (
    <div class={wide ? "choice wide" : "choice"} role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={label} checked={option === value} onChange={() => onChoose(option)} />
          {text}
        </label>
      ))}
    </div>
  );
}
