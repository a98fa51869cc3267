/** Typesets a small part of TeX as MathML: ^, _, braces, \frac, \sqrt, \text and \bold. Other signs are Unicode. */

import { h } from "preact";

/** @import { VNode } from "preact" */

const TOKEN = /\\text\{[^}]*\}|\\bold\{.\}|\\[a-z]+|\d+(?:\.\d+)?|, |\S/gu;
const FUNCTIONS = /^(sin|cos|max|distance)$/;

/** @type {(width: number) => VNode<any>} */
const space = (width) => h("mspace", { width: `${width}em` });

class Reader {
  /** @param {string} source */
  constructor(source) {
    this.tokens = [...(source.match(TOKEN) ?? [])];
    /** Whether a bar that comes now would close an absolute value. */
    this.withinBars = false;
    /** Whether a sign that comes now is unary. */
    this.expectsValue = true;
  }

  /** @returns {VNode<any>} All up to the closing brace, or the end. */
  row(small = false) {
    const items = [];
    this.expectsValue = true;
    while (this.tokens.length > 0 && this.tokens[0] !== "}") {
      let item = this.atom(small);
      while (["^", "_"].includes(this.tokens[0])) {
        item = h(this.tokens.shift() === "^" ? "msup" : "msub", null, item, this.atom(true));
      }
      items.push(item);
    }
    this.tokens.shift();
    return h("mrow", null, ...items);
  }

  /**
   * @param {boolean} small In a subscript or superscript, where words get no padding.
   * @returns {VNode<any>}
   */
  atom(small) {
    const [token, leading] = [this.tokens.shift() ?? "", this.expectsValue];
    if (token === "{") return this.row(small);
    if (token === "\\frac") return h("mfrac", null, this.atom(small), this.atom(small));
    if (token === "\\sqrt") return h("msqrt", null, this.atom(small));
    if (token === "|") this.withinBars = !this.withinBars;
    this.expectsValue = /^([=<>≤≥(]|, )$/.test(token) || (token === "|" && this.withinBars);
    if (token.startsWith("\\text")) {
      const words = token.slice(6, -1);
      const text = h("mtext", null, words);
      const room = small ? 0 : FUNCTIONS.test(words) ? 0.17 : 0.4;
      const closed = /^([=<>≤∝_()}]|, )$/.test(this.tokens[0] ?? "}");
      return h("mrow", null, space(leading ? 0 : room), text, space(closed ? 0 : room));
    }
    if (token.startsWith("\\bold")) return h("mi", { mathvariant: "normal", class: "vector-name" }, token.slice(6, -1));
    if (token === ", ") return h("mo", { rspace: "0.6em" }, ",");
    if (/^\d/.test(token)) return h("mn", null, token);
    if (/^\p{L}$/u.test(token)) return h("mi", null, token);
    const tight = "|()′/∂".includes(token) || (leading && "−±".includes(token));
    return h("mo", { stretchy: "false", ...(tight && { lspace: "0", rspace: "0" }) }, token);
  }
}

/** @param {{lines: string[]}} props */
export function Formula({ lines }) {
  return (
    <div class="formula" role="group" aria-label="Formula" tabIndex={0}>
      {lines.map((line) => h("math", { key: line, display: "block" }, new Reader(line).row()))}
    </div>
  );
}
