// The MISR Toolkit's answers, kept in files so that the tests that need them run without it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { afterAll } from "vitest";
import { fixture } from "./paths.js";

const isRecording = process.env.MISR_BINDGEN_RECORD === "1";

/**
 * Gives `toolkit(question, ask)`, which answers from the recording of this name.
 * Only scripts/record-toolkit.js has `ask` run, and so only it needs the toolkit.
 */
export function recordings(name) {
  const file = fixture("misr", "recorded", `${name}.json`);
  const answers = isRecording ? {} : JSON.parse(readFileSync(file, "utf8"));
  afterAll(() => {
    if (!isRecording) return;
    const lines = Object.entries(answers).map((pair) => pair.map((x) => JSON.stringify(x)));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `{\n${lines.map((line) => line.join(": ")).join(",\n")}\n}\n`);
  });
  return (question, ask) => {
    if (isRecording) answers[question] ??= JSON.parse(JSON.stringify(ask()));
    if (Object.hasOwn(answers, question)) return answers[question];
    throw new Error(`${file} has no answer to "${question}"; run scripts/record-toolkit.js`);
  };
}

/** Keeps a recording small. Ten decimals of a degree are a hundredth of a millimetre. */
export const rounded = (values, decimals = 10) =>
  values.map((value) => Number(value.toFixed(decimals)));
