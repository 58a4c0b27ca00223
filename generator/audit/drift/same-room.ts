import { spellType } from "../../model/spell.js";
import type { RecordDecl } from "../../model/types.js";
import type { RuleName } from "../rules.js";
import { arrow } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { compareTypes } from "./compare-types.js";
import { describeField } from "./layout.js";
import { covered, heldBy, membersOf, overlap, unnamedSpans, type Member } from "./members.js";
import { wordsOf } from "./names.js";
import type { Pairing } from "./pair-types.js";
import type { Growth } from "./policy.js";
import { sameBytes } from "./same-bytes.js";
import { mayBeReal } from "./spare-names.js";

/** What else is known of a record. */
export interface Leeway {
  readonly growth?: Growth;
  /** Callers only ever provide its room. */
  readonly isPrivate: boolean;
}

const isLeaf = ({ opened }: Member): boolean => !opened;
const isWithin = (member: Member | undefined, outer: Member): boolean =>
  member !== undefined && (member === outer || isWithin(member.parent, outer));

function describe({ path, field, start }: Member): string {
  const place = field.bitWidth === undefined ? { offset: start / 8 } : { bitOffset: start };
  return describeField({ ...field, name: path, ...place });
}

/** Whether one path is the other with groups added, as `x` and `position.x`. */
function regrouped(a: Member, b: Member): boolean {
  const [short, long] = [a, b].map((m) => m.path.split(".")).sort((x, y) => x.length - y.length);
  const found = long.reduce((n, name) => (name === short[n] ? n + 1 : n), 0);
  return a.field.name === b.field.name && found === short.length;
}

/**
 * Judges a record by its bytes, where its fields by name tell of a break. If every field in use
 * still reads the same from the same place, and each new one has room that the old record gave it,
 * this says what changed; otherwise it gives undefined.
 */
export function sameRoom(
  old: RecordDecl,
  next: RecordDecl,
  pairing: Pairing,
  { growth, isPrivate }: Leeway,
): Cause[] | undefined {
  const [oldSize, newSize] = [old.size ?? 0, next.size ?? 0];
  if (growth ? newSize < oldSize : newSize !== oldSize) return undefined;
  if (old.align !== next.align && growth !== "library-allocated") return undefined;

  const stays = (held: RecordDecl): boolean => held.spelling !== null;
  const plain = membersOf(next, pairing.next, (held) => !stays(held))
    .filter(({ field }) => field.type.kind !== "record")
    .map(({ path }) => path);
  const before = membersOf(old, pairing.old, (held, path) => !stays(held) && !plain.includes(path));
  const known = new Map(before.map((member) => [member.path, member]));
  const after = membersOf(
    next,
    pairing.next,
    (held, path) => !stays(held) || known.get(path)?.opened !== false,
  );
  const key: Key = `record:${old.name}`;
  const causes: Cause[] = [];
  const note = (
    rule: RuleName,
    member: Member,
    message: string,
    was?: string,
    now?: string,
  ): void => void causes.push({ rule, key, member: member.path, message, old: was, new: now });

  const kept: Member[] = [];
  const freed: Member[] = [];
  for (const a of before.filter((member) => isLeaf(member) && !member.spare)) {
    const b = successorOf(a, after, known, pairing);
    if (!b) {
      if (!isPrivate) return undefined;
      freed.push(a);
      note("private-field-changed", a, `removed ${describe(a)}`, describe(a));
      continue;
    }
    kept.push(b);
    const [was, now] = [a, b].map(({ field }) => spellType(field.type));
    if (a.path !== b.path) {
      const rule = inUnion(b, after) ? "union-overlaid" : "type-restated";
      note(rule, a, `field ${a.path} is now ${b.path}`, a.path, b.path);
    } else if (compareTypes(a.field.type, b.field.type, pairing).length > 0) {
      const union = heldBy(b.field.type, pairing.next)?.kind === "union";
      const message = `field ${a.path}: ${arrow(was, now)}`;
      note(union ? "union-overlaid" : "type-restated", a, message, was, now);
    }
  }

  const fresh = after.filter((b) => isLeaf(b) && !kept.some((other) => isWithin(b, other)));
  const spare = before.filter((member) => isLeaf(member) && member.spare);
  const room = [...spare, ...unnamedSpans(old, before, pairing.old)];
  for (const b of fresh.filter((member) => !member.spare)) {
    const add = (rule: RuleName, why: string): void =>
      note(rule, b, `added ${describe(b)}${why}`, undefined, describe(b));
    if (b.end <= 8 * oldSize && kept.some((other) => overlap(b, other)))
      add("union-overlaid", ", over other fields");
    else if (covered(b, room)) add("reserved-field-used", ", in reserved room");
    else if (freed.length > 0 && b.end <= 8 * oldSize) add("private-field-changed", "");
    // A field in the old padding leaves the size alone, so the library could not tell that it is unset.
    else if (growth === "library-allocated" || (growth && b.start >= 8 * oldSize))
      add("record-extended", `, and the record is ${growth}`);
    else return undefined;
  }

  if (causes.length > 0) return causes;
  if (spare.some(({ field }) => mayBeReal(field))) return undefined;
  const [was, now] = [spare, fresh].map((members) => members.map(describe).join(", ") || "none");
  if (was === now && old.kind === next.kind) return undefined;
  const message = was === now ? arrow(old.kind, next.kind) : `reserved room: ${arrow(was, now)}`;
  const rule = newSize > oldSize ? "record-extended" : "type-restated";
  return [{ rule, key, message, ...(was !== now && { old: was, new: now }) }];
}

/** Whether a member, or a group that holds it, shares its bits with another. */
function inUnion(member: Member | undefined, all: readonly Member[]): boolean {
  if (!member) return false;
  const shares = (other: Member): boolean =>
    other !== member && other.parent === member.parent && overlap(other, member);
  return all.some(shares) || inUnion(member.parent, all);
}

/** The new member through which an old one's bytes are now read. */
function successorOf(
  a: Member,
  after: readonly Member[],
  known: ReadonlyMap<string, Member>,
  pairing: Pairing,
): Member | undefined {
  const fits = (b: Member): boolean =>
    a.start === b.start &&
    a.field.bitWidth === b.field.bitWidth &&
    (a.field.bitWidth === undefined
      ? sameBytes(a.field.type, b.field.type, pairing)
      : compareTypes(a.field.type, b.field.type, pairing).every(({ kind }) => kind === "restated"));
  const same = after.find((b) => b.path === a.path);
  if (same) return fits(same) ? same : undefined;

  const fresh = after.filter((b) => !known.has(b.path) && !b.spare);
  const namesakes = fresh.filter((b) => regrouped(a, b));
  const moved = namesakes.find(fits);
  if (moved) return moved;
  // A namesake may be a shorter view of a record, but never another number or in another place.
  if (namesakes.some((b) => b.start !== a.start || b.field.type.kind !== "record"))
    return undefined;
  const words = wordsOf(a.field.name);
  const related = fresh.some(
    (b) => b.start === a.start && wordsOf(b.path).some((word) => words.includes(word)),
  );
  return related ? fresh.find((b) => inUnion(b, after) && fits(b)) : undefined;
}
