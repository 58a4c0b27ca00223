import type { EnumDecl, RecordDecl } from "../../model/types.js";
import { arrow } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { livesOn } from "./enums.js";
import { goneFrom } from "./model-index.js";
import type { Pairing } from "./pair-types.js";

type TypeDecl = RecordDecl | EnumDecl;

/** Types of other libraries, and those of one member, come and go with what uses them. */
const standsAlone = (decl: TypeDecl): boolean =>
  decl.header !== undefined && !decl.name.includes(".");

/** Records and enums that came, went or took another name. */
export function* namedTypeCauses(pairing: Pairing): Generator<Cause> {
  for (const kind of ["record", "enum"] as const) {
    const group = `${kind}s` as const;
    const pairs = pairing[group];
    for (const old of pairing.old[group].values()) {
      const key: Key = `${kind}:${old.name}`;
      const now = pairs.get(old.name);
      if (now === old.name || !standsAlone(old)) continue;
      if (now !== undefined) {
        if (old.spelling === null) continue;
        yield { rule: "type-renamed", key, message: arrow(old.name, now), old: old.name, new: now };
      } else if (!("enumerators" in old && livesOn(old, pairing.next))) {
        const message = `the ${nounFor(old)} is ${goneFrom(pairing.next, old.name)}`;
        yield { rule: "type-removed", key, message, old: old.spelling ?? old.name };
      } else if (old.spelling !== null) {
        const message = "its names are now declared elsewhere";
        yield { rule: "type-restated", key, message, old: old.spelling };
      }
    }
    const paired = new Set(pairs.values());
    for (const next of pairing.next[group].values()) {
      if (paired.has(next.name) || !standsAlone(next)) continue;
      const key: Key = `${kind}:${next.name}`;
      const message = `a new ${nounFor(next)}`;
      yield { rule: "type-added", key, message, new: next.spelling ?? next.name };
    }
  }
}

function nounFor(decl: TypeDecl): string {
  return "kind" in decl ? decl.kind : "enum";
}
