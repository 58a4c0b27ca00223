import type { Codec } from "./codec.js";
import { bool, checkBigInt, checkInteger, exactNumber, sameInteger } from "./scalars.js";

/** An integer of `width` bits that starts `shift` bits into its first byte, as a bigint. */
export function bigBits(shift: number, width: number, sign: "signed" | "unsigned"): Codec<bigint> {
  const size = Math.ceil((shift + width) / 8);
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
  const load = (view: DataView, at: number): bigint => {
    let word = 0n;
    for (let i = size - 1; i >= 0; i--) word = (word << 8n) | BigInt(view.getUint8(at + i));
    return word;
  };
  return {
    size,
    check: (value, name) => checkBigInt(value, name, width, sign === "signed"),
    read(view, at) {
      const bits = load(view, at) >> BigInt(shift);
      return sign === "signed" ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
    },
    write(view, at, value) {
      let word = (load(view, at) & ~mask) | ((value << BigInt(shift)) & mask);
      for (let i = 0; i < size; i++, word >>= 8n) view.setUint8(at + i, Number(word & 0xffn));
    },
    same: sameInteger,
  };
}

/** A bitfield, as a number. */
export function bits(shift: number, width: number, sign: "signed" | "unsigned"): Codec<number> {
  const big = bigBits(shift, width, sign);
  const limit = 2 ** (sign === "signed" ? width - 1 : width);
  const min = sign === "signed" ? Math.max(-limit, Number.MIN_SAFE_INTEGER) : 0;
  const max = Math.min(limit - 1, Number.MAX_SAFE_INTEGER);
  return {
    size: big.size,
    check: (value, name) => checkInteger(value, name, min, max),
    read: (view, at) => exactNumber(big.read(view, at)),
    write: (view, at, value) => big.write(view, at, BigInt(value)),
    same: sameInteger,
  };
}

/** A `bool` bitfield. */
export function bit(shift: number): Codec<boolean> {
  const number = bits(shift, 1, "unsigned");
  return {
    ...bool,
    read: (view, at) => number.read(view, at) === 1,
    write: (view, at, value) => number.write(view, at, value ? 1 : 0),
  };
}
