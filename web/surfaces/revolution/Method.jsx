import { Problem } from "../../controls/Field.jsx";
import { edit, read } from "../../document/store.js";

const METHODS = [
  ["spline", "Smooth spline"],
  ["biconic", "Bi-conics"],
  ["conic", "Single conics"],
  ["cone", "Truncated cones"],
];

/** @param {{path: import("../../document/json.js").Path}} props The surface's. */
export function Method(props) {
  const path = [...props.path, "method"];
  const method = read(path) ?? "spline";
  return (
    <div>
      <div class="row">
        <span class="label">Method</span>
        <select
          aria-label="Method"
          value={typeof method === "string" ? method : ""}
          onChange={(event) => edit(path, event.currentTarget.value)}
        >
          {METHODS.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      </div>
      <Problem path={path} />
    </div>
  );
}
