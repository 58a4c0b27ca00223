import { aliasCauses } from "./aliases.js";
import type { Cause } from "./cause.js";
import { constantCauses } from "./constants.js";
import { enumCauses } from "./enums.js";
import { functionCauses } from "./functions.js";
import { namedTypeCauses } from "./named-types.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";
import { recordCauses } from "./records.js";
import { excuseUnbound } from "./unbound.js";
import { variableCauses } from "./variables.js";
import { versionTest } from "./versions.js";

/** All that changed between two models. */
export function causesOf(pairing: Pairing, policy: Policy): Cause[] {
  const versionOf = versionTest(pairing, policy);
  const causes = [
    ...recordCauses(pairing, policy),
    ...enumCauses(pairing, policy, versionOf),
    ...namedTypeCauses(pairing),
    ...functionCauses(pairing, policy),
    ...variableCauses(pairing),
    ...aliasCauses(pairing.old.model, pairing.next.model),
    ...constantCauses(pairing, policy, versionOf),
  ];
  return excuseUnbound(causes, pairing.old, policy);
}
