// koffi 3.3.4 misplaces two kinds of stack argument on arm64. A signature is restated here in
// arguments that land in the same places, and that koffi gets right.
import type { TypeObject } from "koffi";

type Koffi = typeof import("koffi");
type Bank = "general" | "floating";

const REGISTERS = 8;
const SLOT = 8;

/** An argument of the restated signature: a parameter, eight bytes of one, or else a filler. */
interface Piece {
  readonly type: unknown;
  readonly index?: number;
  readonly offset?: number;
}

/** A signature in other terms, and how its arguments convert. */
export interface Restated {
  readonly parameters: unknown[];
  /** The arguments of a call, as the restated function takes them. */
  spread(args: readonly unknown[]): unknown[];
  /** The arguments that a restated callback got, as they were declared. */
  gather(args: readonly unknown[]): unknown[];
}

/** Which kinds of argument a signature has on the stack. */
export interface StackUse {
  readonly any: boolean;
  /** A struct of floats, to which koffi gives eight bytes whatever its size. */
  readonly floatStruct: boolean;
}

function scalarsOf(type: TypeObject): TypeObject[] {
  if (type.primitive === "Array") return scalarsOf(type.ref!);
  return type.members ? Object.values(type.members).flatMap((m) => scalarsOf(m.type)) : [type];
}

/** The registers that an argument wants. */
function registersFor(type: TypeObject): [bank: Bank, count: number] {
  const scalars = scalarsOf(type);
  const { primitive, size } = scalars[0];
  const isFloats =
    primitive.startsWith("Float") && scalars.every((scalar) => scalar.primitive === primitive);
  if (isFloats && type.size <= 4 * size) return ["floating", type.size / size];
  // A larger struct is passed by its address.
  return ["general", type.size > 2 * SLOT ? 1 : Math.ceil(type.size / SLOT)];
}

/** For each argument that goes on the stack, its bank and how many registers that leaves unused. */
function spills(types: readonly TypeObject[]): ({ bank: Bank; unused: number } | undefined)[] {
  const free = { general: REGISTERS, floating: REGISTERS };
  return types.map((type) => {
    const [bank, count] = registersFor(type);
    const unused = free[bank];
    free[bank] = Math.max(0, unused - count);
    return count > unused ? { bank, unused } : undefined;
  });
}

export function stackUse(types: readonly TypeObject[]): StackUse {
  const spilled = spills(types);
  return {
    any: spilled.some(Boolean),
    floatStruct: spilled.some((spill, i) => spill?.bank === "floating" && !!types[i].members),
  };
}

let chunk: TypeObject | undefined;

/**
 * Restates a signature for Linux. `given` is what koffi would take for each of the `types`, and may
 * end in "...". `early` is how many slots before the first stack argument koffi starts to read.
 */
export function restate(
  koffi: Koffi,
  types: readonly TypeObject[],
  given: readonly unknown[],
  early = 0,
): Restated {
  // A typed array keeps every bit, where a number might not keep two floats that look like a NaN.
  chunk ??= koffi.struct({ bits: koffi.array("double", 1, "Typed") });
  const pieces = spills(types).flatMap((spill, index): Piece[] => {
    const whole = { type: given[index], index };
    if (!spill) return [whole];
    const filler = { type: spill.bank === "floating" ? "double" : "int64" };
    const fillers = Array<Piece>(spill.unused + early).fill(filler);
    early = 0;
    if (spill.bank === "general" || !types[index].members) return [...fillers, whole];
    const length = Math.ceil(types[index].size / SLOT);
    const chunks = Array.from({ length }, (_, i) => ({ type: chunk, index, offset: i * SLOT }));
    return [...fillers, ...chunks];
  });
  // Four doubles are the most that is ever split.
  const room = (): Uint8Array<ArrayBuffer> => new Uint8Array(4 * SLOT);

  return {
    parameters: [...pieces.map(({ type }) => type), ...given.slice(types.length)],
    spread(args) {
      if (args.length < types.length)
        throw new TypeError(`Expected ${types.length} arguments, got ${args.length}`);
      let bytes = room();
      const fixed = pieces.map(({ index, offset }) => {
        if (index === undefined) return 0;
        if (offset === undefined) return args[index];
        if (offset === 0) koffi.encode((bytes = room()), types[index], args[index]);
        return { bits: new Float64Array(bytes.buffer, offset, 1) };
      });
      return [...fixed, ...args.slice(types.length)];
    },
    gather(args) {
      const values: unknown[] = [];
      const bytes = room();
      pieces.forEach(({ index, offset }, i) => {
        if (index === undefined) return;
        if (offset === undefined) return void (values[index] = args[i]);
        const { bits } = args[i] as { bits: Float64Array };
        bytes.set(new Uint8Array(bits.buffer, bits.byteOffset, SLOT), offset);
        if (offset + SLOT >= types[index].size) values[index] = koffi.decode(bytes, types[index]);
      });
      return values;
    },
  };
}
