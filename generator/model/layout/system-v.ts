import type { Dialect } from "../declare/dialect.js";
import { roundUp, type Placement, type Rules, type Slot } from "./slots.js";

/** Where a member starts, in bits, and the alignment that it gives its record. */
interface Step {
  readonly start: number;
  readonly align: number;
}

function placeMember(slot: Slot, from: number, { packed, pack }: Rules): Step {
  const wanted = Math.max(packed || slot.packed ? 1 : slot.align, slot.asked);
  const align = Math.min(wanted, pack || Infinity);
  return { start: roundUp(from, 8 * align), align };
}

function placeBitfield(
  slot: Slot,
  width: number,
  from: number,
  rules: Rules,
  clang: boolean,
): Step {
  if (width === 0) {
    // No kind of packing affects a zero-width bitfield.
    const align = Math.max(slot.align, slot.asked);
    return { start: roundUp(from, 8 * align), align };
  }
  const { pack } = rules;
  const packed = rules.packed || slot.packed;
  const asked = Math.min(slot.asked, pack || Infinity);
  const align = Math.max(asked, pack ? Math.min(slot.align, pack) : packed ? 1 : slot.align);
  const straddles = (at: number, unit: number): boolean =>
    (at % (8 * unit)) + width > 8 * slot.size;

  // With an `aligned` attribute, clang looks for straddling before it aligns, and gcc after.
  if (clang) {
    if (!pack && !packed && straddles(from, align))
      return { start: roundUp(from, 8 * align), align };
    return { start: slot.asked && slot.asked === asked ? roundUp(from, 8 * asked) : from, align };
  }
  const start = asked ? roundUp(from, 8 * asked) : from;
  return {
    start:
      !pack && !packed && straddles(start, slot.align) ? roundUp(start, 8 * slot.align) : start,
    align,
  };
}

/** Lays a record out as Linux and macOS do. */
export function layOutSystemV(
  slots: readonly Slot[],
  rules: Rules,
  { target, clang }: Dialect,
): Placement {
  let end = 0;
  let align = Math.max(1, rules.asked);
  const bitOffsets = slots.map((slot) => {
    const from = rules.union ? 0 : end;
    const { bitWidth } = slot;
    const step =
      bitWidth === undefined
        ? placeMember(slot, from, rules)
        : placeBitfield(slot, bitWidth, from, rules, clang);
    // Only on Arm's own ABI does an unnamed bitfield align its record.
    if (bitWidth === undefined || slot.named || target.layout === "aapcs")
      align = Math.max(align, step.align);
    end = Math.max(end, step.start + (bitWidth ?? 8 * slot.size));
    return step.start;
  });
  return { size: roundUp(end, 8 * align) / 8, align, bitOffsets, required: 0 };
}
