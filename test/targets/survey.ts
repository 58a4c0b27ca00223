import { readFileSync } from "node:fs";
import { project } from "../support/generate.js";

export const [X64, ARM64, MACOS, WINDOWS] = [
  "x86_64-linux-gnu",
  "aarch64-linux-gnu",
  "arm64-apple-darwin",
  "x86_64-windows-msvc",
];

export const header = readFileSync(new URL("survey.h", import.meta.url), "utf8");

/** A project with survey.h. */
export const surveyProject = (files = {}) => project({ "survey.h": header, ...files });
