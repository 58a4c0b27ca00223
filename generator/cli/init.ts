import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { loadBinding } from "../config/load.js";
import { InputError } from "../errors.js";
import { baseConfig } from "../init/base.js";
import { configOf, draftConfig } from "../init/draft.js";
import { sitesOf } from "../init/types.js";
import { draftText } from "../init/write.js";
import { planBinding } from "../plan/plan.js";
import { obtainModel } from "../targets/obtain.js";
import { counted, say, targetOptions, warn, type TargetFlags } from "./common.js";

export async function runInit(
  target: string,
  flags: TargetFlags & { readonly out: string },
): Promise<number> {
  const { out } = flags;
  if (!/\.m?[jt]s$/.test(out))
    throw new InputError(
      "a draft has comments, so its name must end in .ts, .mts, .js or .mjs",
      out,
    );
  if (existsSync(out)) throw new InputError("this file exists, and init never overwrites one", out);
  const options = { ...targetOptions(flags), out: undefined };
  const binding = await loadBinding(target, options);
  const { model, notes, warnings } = await obtainModel({
    ...binding,
    config: { ...binding.config, comments: true },
  });
  for (const warning of warnings) warn(`${binding.file}: ${warning}`);

  const base = baseConfig(binding, out, options);
  const draft = draftConfig(model, base, notes);
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(out, draftText(draft, base, out.endsWith("ts")), { flag: "wx" });

  const { calls, undescribed } = planBinding(model, configOf(draft, base));
  const all = [...calls.values()].flatMap(({ decl }) => sitesOf(decl)).length;
  const left = undescribed.filter(({ parameter }) => parameter !== "return").length;
  const doubts = [...draft.parameters, ...draft.functions, ...draft.handles.values()].filter(
    ({ sure }) => !sure,
  );
  say(
    `${out} describes ${all - left} of ${counted(all, "pointer parameter")}, and has ${counted(doubts.length, "doubtful rule")} commented out.`,
  );
  say(`Read it, then run: misr-bindgen generate ${out}`);
  return 0;
}
