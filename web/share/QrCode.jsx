import { useMemo } from "preact/hooks";
import { encode } from "uqr";

/** What the largest QR code holds, in bytes. A link has one for each character. */
const CAPACITY = 2953;

/** Above this many squares a side, a camera at the back of a room has trouble. */
const DENSE = 100;

/** The standard's quiet zone, in squares. */
const BORDER = 4;

/** @param {string} link */
function drawn(link) {
  const { data, size } = encode(link, { ecc: "L", boostEcc: true, border: BORDER });
  return { size, path: data.flatMap((row, y) => row.map((black, x) => (black ? `M${x} ${y}h1v1h-1z` : ""))).join("") };
}

/**
 * Black on white in both themes, as cameras expect.
 * @param {{link: string}} props
 */
export function QrCode({ link }) {
  const code = useMemo(() => (link.length <= CAPACITY ? drawn(link) : null), [link]);
  if (!code) return <p class="qr hint">This scene is too large for a QR code.</p>;
  return (
    <div class="qr">
      <svg role="img" aria-label="QR code of the link" viewBox={`0 0 ${code.size} ${code.size}`}>
        <rect width={code.size} height={code.size} fill="#fff" />
        <path d={code.path} fill="#000" shape-rendering="crispEdges" />
      </svg>
      {code.size > DENSE && <p class="hint">This code is dense: scan it from close by.</p>}
    </div>
  );
}
