// What the bundler provides.

/** The files of the Python runtime, relative to the worker, and Pyodide's lock file without its packages. */
declare const PYTHON_RUNTIME: {
  files: Record<"loader" | "glue" | "wasm" | "stdlib" | "numpy" | "quadrica", import("./download.js").SiteFile>;
  lock: object;
};

/** Where the examples' answers and thumbnails are. */
declare const EXAMPLES_FOLDER: string;

/** For the service worker: the address of every file, with its SHA-256 in base64. */
declare const SITE_FILES: Record<"core" | "onDemand", Record<string, string>>;

declare module "*.css";
