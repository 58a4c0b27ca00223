import type { BindingConfig } from "../../config/types.js";
import { planBinding } from "../../plan/plan.js";
import { markAccepted } from "../accept.js";
import type { Side } from "../compare-binding.js";
import { policyOf } from "../policy-of.js";
import { checkBinary, type BinaryFindings } from "./check-binary.js";

/** The binary check as `verify` makes it: what the config accepts is no failure there either. */
export async function verifyBinary(
  config: BindingConfig,
  library: string,
  side: Side,
): Promise<BinaryFindings> {
  const policy = policyOf(planBinding(side.model, config));
  const { binary, findings } = await checkBinary(library, side, policy);
  const marked = markAccepted(findings, config.audit?.accept ?? []);
  return { binary, findings: marked.filter(({ severity }) => severity !== "accepted") };
}
