const PATHS = {
  plus: "M8 3v10M3 8h10",
  cross: "M4 4l8 8M12 4l-8 8",
  copy: "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8",
  bin: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  link: "M6.5 9.5l3-3M7 4.5l1.2-1.2a3.1 3.1 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.1 3.1 0 0 1-4.5-4.5L4.5 7",
  reset: "M1.8 8L8 2.3 14.2 8M3.6 6.6v6.9h3.1V10h2.6v3.5h3.1V6.6",
  pencil: "M2.5 13.5l.7-3.2 7.8-7.8 2.5 2.5-7.8 7.8zM9.5 4l2.5 2.5",
  enlarge: "M9.5 2.5h4v4M13.5 2.5l-4 4M6.5 13.5h-4v-4M2.5 13.5l4-4",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  range: "M2.5 4v8M13.5 4v8M2.5 8h11M7 6v4",
  tangent: "M1.5 4h13M8 4a4.5 4.5 0 1 0 .01 0",
  slide: "M1.5 8h13M4.5 5l-3 3 3 3M11.5 5l3 3-3 3",
  tilt: "M2 10.5q6-7 12 0M2 6.8v3.7h3.7M14 6.8v3.7h-3.7",
  freeze: "M8 1.5v13M2.4 4.75l11.2 6.5M2.4 11.25l11.2-6.5M6.3 2.6L8 4.2l1.7-1.6M6.3 13.4L8 11.8l1.7 1.6",
  sun: "M8 5.3a2.7 2.7 0 1 0 .01 0M8 2v1M8 13v1M2 8h1M13 8h1M3.4 3.4l1 1M11.6 11.6l1 1M3.4 12.6l1-1M11.6 4.4l1-1",
  open: "M1.5 13V3h4l1.5 2h5.5v2.5M1.5 13l2.2-5.5h11L12.5 13z",
  save: "M8 2v8M4.8 7L8 10.2 11.2 7M2.5 11v2.5h11V11",
  play: "M4.5 3v10l8.5-5z",
  pause: "M4 3h2v10H4zM10 3h2v10h-2z",
  undo: "M5.5 2.5l-3 3 3 3M2.5 5.5h7a4 4 0 0 1 0 8H6",
  redo: "M10.5 2.5l3 3-3 3M13.5 5.5h-7a4 4 0 0 0 0 8H10",
  moon: "M13.5 9.6A5.8 5.8 0 1 1 6.4 2.5a5 5 0 0 0 7.1 7.1z",
  present: "M1.5 2.5h13v8.5h-13zM8 11v3M5 14h6M7 5v3.5l2.8-1.75z",
  outward: "M9.5 2.5h4v4M13.5 2.5l-6 6M6.5 3.5h-4v10h10v-4",
  code: "M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h1.5v2h2.5v2M9.5 13.5h1M13.5 9.5h0",
  previous: "M10 3L5 8l5 5",
  up: "M3 10.5l5-5 5 5",
  down: "M3 5.5l5 5 5-5",
  next: "M6 3l5 5-5 5",
  cards: "M2.5 2.5h4.2v4.2H2.5zM9.3 2.5h4.2v4.2H9.3zM2.5 9.3h4.2v4.2H2.5zM9.3 9.3h4.2v4.2H9.3z",
  steps: "M1.5 13.5h4v-4h4v-4h5M12 3l2.5 2.5L12 8",
  chart: "M2 2v12h12M5 3l8 8M5 8l5 3",
};

/** @param {{name: keyof typeof PATHS}} props */
export function Icon({ name }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** @param {{icon: keyof typeof PATHS, label: string, pressed?: boolean, disabled?: boolean, onClick: () => void}} props */
export function IconButton({ icon, label, pressed, disabled, onClick }) {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      aria-pressed={pressed}
      title={label}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
