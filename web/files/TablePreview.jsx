/** The first rows of a table, under a choice of what each column is. */

import { counted } from "../controls/numbers.js";
import { readsAsSpine, rolesOf } from "./options.js";

const RADII = { r: "Radius", d: "Diameter" };
const [PROFILE, SPINE] = [
  { ...RADII, z: "Along the axis" },
  { x: "x", y: "y", z: "z", ...RADII },
];

/** @param {{form: import("./options.js").Form, table: import("./replies.js").ParsedTable}} props */
export function TablePreview({ form, table }) {
  const offered = readsAsSpine(form) ? SPINE : PROFILE;
  // Until Python answers a change of kind, the roles are still those of the other.
  const roles = Object.fromEntries(Object.entries(rolesOf(table, form.options)).filter(([role]) => role in offered));
  const open = form.reading.choice?.option === "columns";
  const roleOf = (/** @type {number} */ column) => Object.keys(roles).find((role) => roles[role] === column) ?? "";

  /**
   * A column that had the role gets this one's in exchange.
   * @type {(column: number, role: string) => void}
   */
  function pick(column, role) {
    const rivals = role in RADII ? Object.keys(RADII) : [role];
    const [old, holder] = [roleOf(column), rivals.map((rival) => roles[rival]).find(Boolean)];
    const columns = Object.fromEntries(Object.entries(roles).filter(([own]) => own !== old && !rivals.includes(own)));
    if (old && holder && holder !== column) columns[old] = holder;
    if (role) columns[role] = column;
    form.set({ columns, ...(role in RADII && { radius: undefined }) });
  }

  return (
    <div class="table-preview">
      <div tabIndex={0} role="group" aria-label="First rows">
        <table>
          <thead>
            <tr>
              {table.columns.map(({ name, numeric }, i) => (
                <th key={i} scope="col">
                  <select
                    aria-label={`Column ${i + 1}`}
                    value={roleOf(i + 1)}
                    disabled={!numeric}
                    onChange={(event) => pick(i + 1, event.currentTarget.value)}
                  >
                    <option value="">{open && numeric ? "Choose…" : "Not used"}</option>
                    {Object.entries(offered).map(([role, words]) => (
                      <option key={role} value={role}>
                        {words}
                      </option>
                    ))}
                  </select>
                  <span>{name || `Column ${i + 1}`}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, i) => (
                  <td key={i} class={roleOf(i + 1) ? "" : "unused"}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="hint">
        {table.count > table.rows.length && `The first ${table.rows.length} of `}
        {counted(table.count, "row")}
      </p>
    </div>
  );
}
