/** @param {{label: string, on: boolean, onFlip: (on: boolean) => void}} props */
export function Switch({ label, on, onFlip }) {
  return (
    <label class="switch">
      <input type="checkbox" role="switch" checked={on} onChange={(event) => onFlip(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
