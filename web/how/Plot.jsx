/** Draws one of Python's figures: a chart with scales, or a drawing in true shape. */

import { rem } from "../app/look.js";
import { formatNumber, roundStep } from "../controls/numbers.js";
import { useSize } from "../controls/size.js";
import { pathData, rowsOf } from "./paths.js";

/** @import { Figure, Layer, Scale } from "./replies.js" */

/** Smaller ticks are written with an exponent. A power of ten is compared with a margin for rounding. */
const [SMALL, SMALL_DECADE] = [0.001, 0.00099];

/**
 * Round values on a scale, each with its fraction of the way along.
 * @param {Scale} scale
 * @param {number} room About how many fit.
 */
function ticksOf({ label, log, low, high }, room) {
  if (!label) return [];
  const decades = log && high - low > 0.75;
  const [from, to] = log && !decades ? [10 ** low, 10 ** high] : [low, high];
  const step = decades ? Math.ceil((to - from) / room) : roundStep((2.2 * (to - from)) / Math.max(room, 2));
  const first = Math.ceil(from / step);
  const steps = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
  // A few decades have room for their 2s and 5s too.
  const multiples = room > 2.2 * (high - low) || high - low < 1.5 ? [1, 2, 5] : [1];
  const values = decades ? [(first - 1) * step, ...steps].flatMap((at) => multiples.map((m) => m * 10 ** at)) : steps;
  const ticks = values.map((value) => {
    const small = value !== 0 && (decades ? value < SMALL_DECADE : Math.max(-from, to) < SMALL);
    const text = small ? Number(value.toPrecision(3)).toExponential() : formatNumber(value);
    return { text, fraction: ((log ? Math.log10(value) : value) - low) / (high - low) };
  });
  return ticks.filter(({ fraction }) => fraction >= 0 && fraction <= 1);
}

/** @param {{figure: Figure}} props */
export function Plot({ figure: { title, chart, x, y, layers } }) {
  const { ref, width, height } = useSize();
  const em = rem();
  const ys = chart ? ticksOf(y, height / (2.6 * em)) : [];
  const left = chart ? em * (0.7 + 0.52 * Math.max(2, ...ys.map(({ text }) => text.length))) : 0;
  const [top, bottom] = chart ? [1.6 * em, (x.label ? 2.5 : 0.5) * em] : [0, 0];
  const [across, up] = [Math.max(1, width - left - (chart ? 0.8 * em : 0)), Math.max(1, height - top - bottom)];
  const xs = chart ? ticksOf(x, across / (5 * em)) : [];
  const scale = Math.min(across / (x.high - x.low), up / (y.high - y.low));
  const [spanX, spanY] = chart ? [across, up] : [scale * (x.high - x.low), scale * (y.high - y.low)];
  /** @type {(fractions: Float32Array) => number[]} */
  const toPixel = ([u, v]) => [across / 2 + (u - 0.5) * spanX, up / 2 - (v - 0.5) * spanY];
  const grid = [
    ...xs.map(({ fraction }) => `M${fraction * across} 0v${up}`),
    ...ys.map(({ fraction }) => `M0 ${(1 - fraction) * up}h${across}`),
  ];
  return (
    <div ref={ref} class={chart ? "plot chart" : "plot"}>
      <svg role="img" aria-label={title}>
        <svg x={left} y={top} width={across} height={up}>
          <path class="grid" d={grid.join("")} />
          {layers.map((layer, i) => (
            <path
              key={i}
              class={`pen ${layer.role} ${layer.kind}`}
              d={pathData(layer, rowsOf(layer.points, 2).map(toPixel), 0.3 * em)}
            />
          ))}
        </svg>
        {chart && (
          <g class="scales" transform={`translate(${left} ${top})`}>
            <path d={`M0 0v${up}h${across}`} />
            {xs.map(({ text, fraction }) => (
              <text key={fraction} x={fraction * across} y={up + 0.75 * em} text-anchor="middle">
                {text}
              </text>
            ))}
            {ys.map(({ text, fraction }) => (
              <text key={fraction} x={-0.3 * em} y={(1 - fraction) * up} text-anchor="end">
                {text}
              </text>
            ))}
            <text class="name" x={across / 2} y={up + 1.8 * em} text-anchor="middle">
              {x.label}
            </text>
            <text class="name" x={0.4 * em - left} y={-0.8 * em}>
              {y.label}
            </text>
          </g>
        )}
      </svg>
    </div>
  );
}

/** @type {Record<Layer["kind"], string>} */
const SAMPLES = { lines: "M1 7h24", areas: "M5 2h16v10H5z", balls: "M7 7a6 6 0 0 0 12 0a6 6 0 0 0-12 0", dots: "" };

/** @param {{layers: Pick<Layer, "role" | "kind">[]}} props */
function Sample({ layers }) {
  const looks = new Map(layers.map((layer) => [`${layer.role} ${layer.kind}`, layer]));
  return (
    <svg class="key-sample" viewBox="0 0 26 14" aria-hidden="true">
      {[...looks].map(([look, layer]) => (
        <path key={look} class={`pen ${look}`} d={SAMPLES[layer.kind] || pathData(layer, [[13, 7]], 4)} />
      ))}
    </svg>
  );
}

/**
 * Names the layers of some figures, and those in space that the figures lack.
 * @param {{figures: Figure[], space?: Layer[]}} props
 */
export function Key({ figures, space = [] }) {
  const flat = figures.flatMap(({ layers }) => layers);
  const labels = new Set([...flat, ...space].map(({ label }) => label).filter(Boolean));
  return (
    <ul class="legend plot-key" aria-label="Key">
      {[...labels].map((label) => {
        const own = flat.filter((layer) => layer.label === label);
        return (
          <li key={label}>
            <Sample layers={own.length > 0 ? own : space.filter((layer) => layer.label === label)} />
            {label}
          </li>
        );
      })}
    </ul>
  );
}
