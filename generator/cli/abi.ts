import { loadBinding } from "../config/load.js";
import { obtainModel } from "../generate.js";
import { formatSnapshot } from "../model/snapshot.js";
import { targetOptions, warn, type TargetFlags } from "./common.js";

export async function runAbi(target: string, flags: TargetFlags): Promise<number> {
  const binding = await loadBinding(target, targetOptions(flags));
  const { model, models, fromSnapshot, warnings } = await obtainModel(binding);
  if (fromSnapshot) warn(`${binding.file}: working from the snapshot: ${fromSnapshot}`);
  for (const warning of warnings) warn(`${binding.file}: ${warning}`);
  process.stdout.write(formatSnapshot(binding.config.target ? models : model));
  return 0;
}
