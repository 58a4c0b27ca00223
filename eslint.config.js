import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The generator's folders in the order of the flow. None imports a later one. */
const STAGES = [
  "text",
  "preprocess",
  "parse",
  "model",
  "verify",
  "shim",
  "config",
  "plan",
  "emit",
  "init",
  "audit",
  "package",
  "cli",
];
/** Every stage may name the model's types and targets. */
const SHARED = "model/(types|targets)\\.js$";

const folders = (...names) => `^(\\.\\./)+(${names.join("|")})/`;

function forbid(files, regex, message) {
  const dynamic = `ImportExpression > Literal[value=/${regex.replaceAll("/", "\\u002f")}/]`;
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      "no-restricted-syntax": ["error", { selector: dynamic, message }],
    },
  };
}

const downstream = `^misr-bindgen|${folders("headers", "generated", "earth")}`;

export default defineConfig(
  { ignores: ["dist", "generated", "test/fixtures"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["{generator,runtime,headers,earth}/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  forbid(["generator/**"], downstream, "The generator knows no library."),
  STAGES.slice(0, -1).map((stage, i) =>
    forbid(
      [`generator/${stage}/**`],
      `${downstream}|^(\\.\\./)+(?!${SHARED})(${STAGES.slice(i + 1).join("|")})/`,
      "Imports never point to a later stage.",
    ),
  ),
  forbid(
    ["runtime/**"],
    `^(?!\\.|node:|koffi$)|${folders("generator", "headers", "generated", "earth")}`,
    "The runtime depends on koffi alone.",
  ),
  forbid(
    ["headers/**"],
    `^(?!\\.|node:|misr-bindgen/)|^misr-bindgen/earth|${folders("generated", "earth", "runtime")}|generator/(?!config/types)`,
    "A config needs only its types, and a helper only the runtime and other bindings.",
  ),
  forbid(
    ["earth/**"],
    `^koffi|^misr-bindgen$|${folders("generator", "headers", "generated", "runtime")}`,
    "earth is built on the bindings alone.",
  ),
);
