/** The first stops of the Tab key. They lead past the inputs, where each point of a profile is a stop. */

const PLACES = [
  ["the picture", ".view > canvas[tabindex], .view button"],
  ["the result", ".modes input:checked"],
];

/** They are buttons, since the address after "#" is the scene. */
export function SkipLinks() {
  return PLACES.map(([name, selector]) => (
    <button
      key={name}
      type="button"
      class="skip"
      onClick={() => /** @type {HTMLElement | null} */ (document.querySelector(selector))?.focus()}
    >
      Skip to {name}
    </button>
  ));
}
