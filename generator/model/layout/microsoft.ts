import { POINTER_SIZE } from "../targets.js";
import { roundUp, type Placement, type Rules, type Slot } from "./slots.js";

const EMPTY_SIZE = 4;

/**
 * Lays a record out as Windows does. A bitfield takes a whole unit of its type, which it shares
 * only with neighbours whose types are of the same size.
 */
export function layOutMicrosoft(slots: readonly Slot[], rules: Rules): Placement {
  const { union } = rules;
  const cap = rules.packed ? 1 : rules.pack && rules.pack <= POINTER_SIZE ? rules.pack : Infinity;
  let size = 0;
  let align = 1;
  let required = Math.max(1, rules.asked);
  /** The unit that the last member opened, if that was a bitfield. */
  let unit: { size: number; free: number } | undefined;

  const bitOffsets = slots.map((slot) => {
    const { bitWidth } = slot;
    const previous = unit;
    if (bitWidth && !union && previous?.size === slot.size && bitWidth <= previous.free) {
      previous.free -= bitWidth;
      return 8 * size - previous.free - bitWidth;
    }
    unit = bitWidth ? { size: slot.size, free: 8 * slot.size - bitWidth } : undefined;
    if (bitWidth === 0 && !previous) return 0;

    const own = Math.max(slot.packed ? 1 : Math.min(slot.align, cap), slot.asked);
    if (bitWidth === undefined) required = Math.max(required, slot.asked);
    if (bitWidth === undefined || !union) align = Math.max(align, own);
    const start = union ? 0 : roundUp(size, own);
    size = Math.max(size, start + (bitWidth === 0 && !union ? 0 : slot.size));
    return 8 * start;
  });

  size = roundUp(size, align);
  align = Math.max(align, required);
  size = roundUp(size, Math.max(Math.min(align, cap), required));
  return {
    size: size || (required >= EMPTY_SIZE ? align : EMPTY_SIZE),
    align,
    bitOffsets,
    required,
  };
}
