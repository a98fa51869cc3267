import js from "@eslint/js";
import globals from "globals";

const NO_MARKUP = "Users' text stays text: build elements instead of parsing markup.";

export default [
  { ignores: [".cache/", ".venv/", "build/", "dist/"] },
  { ...js.configs.recommended, files: ["**/*.{js,jsx,mjs}"] },
  {
    files: ["**/*.{js,jsx,mjs}"],
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        { selector: "MemberExpression[property.name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]", message: NO_MARKUP },
        { selector: "JSXAttribute[name.name='dangerouslySetInnerHTML']", message: NO_MARKUP },
      ],
    },
  },
  { files: ["{web,bench,tests}/**/*.{js,jsx}"], languageOptions: { globals: globals.browser } },
  { files: ["web/runtime/*.js"], languageOptions: { globals: { PYTHON_RUNTIME: "readonly" } } },
  { files: ["web/gallery/files.js"], languageOptions: { globals: { EXAMPLES_FOLDER: "readonly" } } },
  { files: ["web/offline/service.js"], languageOptions: { globals: { SITE_FILES: "readonly" } } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
];
