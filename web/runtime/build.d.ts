// What the bundler provides.

/** The files of the Python runtime, relative to the worker, and Pyodide's lock file without its packages. */
declare const PYTHON_RUNTIME: {
  files: Record<"loader" | "glue" | "wasm" | "stdlib" | "numpy" | "quadrica", import("./download.js").SiteFile>;
  lock: object;
};

declare module "*.css";
