import { Equation, Range } from "../controls/Equation.jsx";
import { coordinatesOf } from "./coordinates.js";

/** @param {{path: import("../document/json.js").Path}} props */
export function FormulaFields({ path }) {
  return (
    <>
      {coordinatesOf(path).map((name) => (
        <Equation key={name} path={[...path, name]} variables={["t"]} />
      ))}
      <Range path={[...path, "t"]} />
    </>
  );
}
