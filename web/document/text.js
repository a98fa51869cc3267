/** JSON as text. Parsing and printing would lose repeated keys, digits, and the difference between 2 and 2.0. */

const LONGEST_INDENTED = 500_000;
const DEEPEST_INDENT = 8;
const STRING = /"(?:[^"\\]|\\.)*"/.source;
const FLAT_LIST = String.raw`\[[^[\]{}"]*(?:${STRING}[^[\]{}"]*)*\]`;
const ATOM = String.raw`${STRING}|[^\s"[\]{},:]+`;
const [TOKEN, ENTRY] = [String.raw`${FLAT_LIST}|\{\}|[[\]{},:]|${ATOM}`, ATOM].map((source) => new RegExp(source, "g"));

/**
 * Lay valid JSON out for reading, by moving white space only.
 * @param {string} text
 */
export function indented(text) {
  if (text.length > LONGEST_INDENTED) return text;
  let depth = 0;
  const newLine = () => `\n${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}`;
  const pieces = (text.match(TOKEN) ?? []).map((token) => {
    if (token === "{" || token === "[") depth += 1;
    if (token === "}" || token === "]") depth -= 1;
    if (token === "{" || token === "[" || token === ",") return token + newLine();
    if (token === "}" || token === "]") return newLine() + token;
    if (token === ":") return ": ";
    return token.startsWith("[") ? `[${(token.match(ENTRY) ?? []).join(", ")}]` : token;
  });
  return pieces.join("");
}

/**
 * The text of each member of a valid JSON object, by key.
 * @param {string} text
 * @returns {Map<string, string>}
 */
export function membersOf(text) {
  const members = new Map();
  let [depth, start, colon, quoted] = [0, 0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === "\\") i += 1;
    else if (character === '"') quoted = !quoted;
    if (quoted) continue;
    if (depth === 1 && character === ":") colon = i;
    if (depth === 1 && (character === "," || character === "}") && colon > start) {
      members.set(JSON.parse(text.slice(start, colon)), text.slice(colon + 1, i).trim());
    }
    if (character === "{" || character === "[") depth += 1;
    if (character === "}" || character === "]") depth -= 1;
    if (depth === 1 && (character === "," || character === "{")) start = i + 1;
  }
  return members;
}

/** @param {Map<string, string>} members */
export function objectText(members) {
  return `{${Array.from(members, ([key, text]) => `${JSON.stringify(key)}:${text}`).join(",")}}`;
}
