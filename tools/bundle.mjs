// Bundles JavaScript and CSS with esbuild. Reads its request from standard input: see site.py.

import { json } from "node:stream/consumers";
import { build } from "esbuild";

const { entryPoints, outdir, define } = /** @type {any} */ (await json(process.stdin));
try {
  const { metafile } = await build({
    entryPoints,
    outdir,
    define,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    jsx: "automatic",
    jsxImportSource: "preact",
    loader: { ".svg": "file", ".png": "file", ".woff2": "file" },
    legalComments: "none", // The site has the full texts, in licences.txt.
    metafile: true,
  });
  console.log(JSON.stringify({ inputs: Object.keys(metafile.inputs) }));
} catch (error) {
  if (!(error instanceof Error && "errors" in error)) throw error;
  process.exitCode = 1; // esbuild has printed them.
}
