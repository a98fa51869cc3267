/** @param {{label: string, on: boolean, title?: string, disabled?: boolean, onFlip: (on: boolean) => void}} props */
export function Switch({ label, on, title, disabled, onFlip }) {
  return (
    <label class="switch" title={title}>
      <input
        type="checkbox"
        role="switch"
        checked={on}
        disabled={disabled}
        onChange={(event) => onFlip(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}
