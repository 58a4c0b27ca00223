import { verifyBinary } from "../audit/binary/verify-binary.js";
import { binaryLine } from "../audit/formats/lines.js";
import { loadBinding, type Binding } from "../config/load.js";
import { namesLibrary } from "../config/options.js";
import { InputError } from "../errors.js";
import { inspectLibrary } from "../library.js";
import { refuseEmpty } from "../model/unbound.js";
import { isHost } from "../model/targets.js";
import type { AbiModel } from "../model/types.js";
import { hostHeaderNotices } from "../targets/foreign.js";
import { readAsked } from "../targets/read.js";
import { verifyModel } from "../verify/verify.js";
import { clashLines } from "./clashes.js";
import { counted, say, targetOptions, warn, type TargetFlags } from "./common.js";

/** Looks every symbol up in the library, checks its debug information, and gives the number of faults. */
async function verifyLibrary(binding: Binding, model: AbiModel, named: boolean): Promise<number> {
  const { config, file, kind } = binding;
  const symbols = [...model.functions, ...model.variables].filter(({ shim }) => !shim).length;
  if (symbols === 0) return 0;
  const library = isHost(model.target) ? inspectLibrary(config, model) : undefined;
  if (!library?.found) {
    if (library && (named || kind !== "header")) throw new InputError(library.reason, file);
    say(
      `${config.name}: no symbols were looked up: ${library ? "name the library with --lib" : `this machine is not ${model.target}`}`,
    );
    return 0;
  }
  // Headers often declare what only some builds have. A config can say which; without one, they are only listed.
  const faults = library.missing.filter(
    ({ expected }) => !expected && (named || kind !== "header"),
  );
  for (const { name, expected } of library.missing) {
    warn(
      `${file}: ${name} is declared, but the library does not export it${expected ? ", as the config expects" : ""}`,
    );
  }
  const exported = symbols + (model.borrowed?.length ?? 0) - library.missing.length;
  say(
    `${config.name}: ${library.file} exports ${counted(exported, "declared symbol")}${library.missing.length > 0 ? ` and lacks ${library.missing.length}` : ""}`,
  );
  for (const line of clashLines(config, model)) say(`${config.name}: ${line}`);
  const { binary, findings } = await verifyBinary(config, library.file, { model });
  for (const { subject, message } of findings) warn(`${file}: ${subject}: ${message}`);
  say(binaryLine(config.name, binary));
  return faults.length + findings.length;
}

export async function runVerify(target: string, flags: TargetFlags): Promise<number> {
  const binding = await loadBinding(target, targetOptions(flags));
  const all = await readAsked(binding);
  let faults = 0;
  for (const read of all) {
    const { model, notes, request } = read;
    refuseEmpty(model, notes, binding.file);
    const on = all.length > 1 ? ` for ${model.target}` : "";
    for (const notice of hostHeaderNotices(read)) warn(`${binding.file}: ${notice}`);
    const { checked, failures } = verifyModel(model, request);
    for (const { subject, message } of failures)
      warn(`${binding.file}: ${subject}${on}: ${message}`);
    const verdict = failures.length === 0 ? "confirms all" : `contradicts ${failures.length} of`;
    const facts = counted(checked, "fact");
    say(`${binding.config.name}: the C compiler ${verdict} ${facts} of the model${on}`);
    faults += failures.length + (await verifyLibrary(binding, model, namesLibrary(flags)));
  }
  return faults > 0 ? 1 : 0;
}
