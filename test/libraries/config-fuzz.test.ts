import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { loadBinding } from "../../generator/config/load.js";
import { InputError } from "../../generator/errors.js";
import { readModel, renderBinding } from "../../generator/pipeline.js";
import { caseCount, seedOr } from "../support/effort.js";
import { cli, project } from "../support/generate.js";
import { configMutator } from "../support/mutate-config.js";
import { root } from "../support/paths.js";

const files = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".config.json"));
const NAMES_A_KEY = /^(parameters|functions|handles|fields|owned|status|library|naming|borrow)\b/;

/** The faults of a config, or none if it gives TypeScript that parses. Anything else throws. */
async function faultsOf(config, model) {
  let binding;
  try {
    binding = await loadBinding(config);
  } catch (error) {
    if (error instanceof InputError) return [error.message];
    throw error;
  }
  const { plan, files: written } = renderBinding(binding, model);
  for (const { where } of plan.faults) expect(where).toMatch(NAMES_A_KEY);
  if (plan.faults.length === 0)
    for (const [name, text] of written)
      if (name !== "raw.ts") transformSync(text, { loader: "ts" });
  return plan.faults;
}

test.each(files)("altered copies of %s generate, or are refused with their key", async (file) => {
  const config = JSON.parse(readFileSync(join(root, "examples", file), "utf8"));
  const { model } = readModel(await loadBinding(config));
  const next = configMutator(config, model, seedOr(16));
  const [accepted, refused] = [[], []];
  for (let i = 0; i < caseCount(40); i++) {
    const altered = next();
    const faults = await faultsOf(altered, model).catch((cause) => {
      throw new Error(`${cause.stack}\nfor ${JSON.stringify(altered)}`);
    });
    (faults.length === 0 ? accepted : refused).push(altered);
  }

  // The command line agrees.
  const dir = project();
  const outcomes = [accepted[0], refused[0]].map((altered) => {
    writeFileSync(join(dir, file), JSON.stringify(altered));
    const { status, stderr } = cli(["generate", file], { cwd: dir });
    return [status, /internal error|\n\s+at /.test(stderr)];
  });
  expect(outcomes).toEqual([
    [0, false],
    [2, false],
  ]);
});
