import { readFileSync } from "node:fs";
import { bindC } from "../support/generate.js";

const source = (file) => readFileSync(new URL(file, import.meta.url), "utf8");

const config = {
  name: "risky",
  naming: { prefixes: ["risky_", "RISKY_"] },
  status: { codes: "risky_status" },
  parameters: [
    { type: "const char *", as: "string" },
    { name: "values", as: "input", length: "count" },
    { name: "roots", as: "output", length: "count" },
    { name: "grid", as: "input" },
    { name: ["map", "byte"], except: "risky_chart_free", as: "output" },
    { name: "function", as: "callback", lifetime: "call" },
  ],
  functions: [
    { function: "*", returnType: "risky_status", returns: "status" },
    { function: "risky_roots", partial: ["RISKY_NEGATIVE"] },
    { function: "risky_variable", returns: { string: { free: false } } },
    { function: "risky_open", returns: { handle: "File" } },
  ],
  buffers: {
    risky_grid: {
      shape: ["rows", "columns"],
      data: "cells",
      datatype: "type",
      types: { RISKY_BYTE: "uint8", RISKY_FLOAT: "float32" },
    },
  },
  owned: { risky_chart: "risky_chart_free" },
  handles: { File: { type: "risky_file *", close: "risky_close" } },
};

/** Compiles risky.c and generates its binding. */
export const buildRisky = () => bindC(source("risky.h"), source("risky.c"), config);
