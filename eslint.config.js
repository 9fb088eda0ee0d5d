import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/"] },
  js.configs.recommended,
  { files: ["src/**"], languageOptions: { globals: { ...globals.browser, CodeMirror: "readonly" } } },
  { files: ["test/**", "utils/**"], languageOptions: { globals: globals.node } },
];
