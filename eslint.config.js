import js from "@eslint/js";
import globals from "globals";

export default [
  {
    ...js.configs.recommended,
    files: ["assets/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: ["error", "smart"],
      "prefer-const": "error",
      "no-var": "error",
      // A forgotten import or variable must not fall through to one of the window's own names.
      "no-restricted-globals": ["error", "name", "event", "length", "top", "parent", "status", "close", "open", "focus", "find", "stop", "origin", "screen"],
      // Users' text goes in as text.
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "outerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
  // The server builds a sheet's HTML, and escapes the text in it.
  { files: ["assets/sheet/sheet.js"], rules: { "no-restricted-properties": "off" } },
];
