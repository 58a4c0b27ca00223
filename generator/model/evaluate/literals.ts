import { Unreadable } from "../../parse/tokens.js";
import { decodeNarrow } from "../../text/read-text.js";
import { fits, floatType, intType, wrap } from "../declare/basic-types.js";
import type { Dialect } from "../declare/dialect.js";
import type { Target } from "../targets.js";
import type { IntType } from "../types.js";
import { convert, unknown, type Operand } from "./operand.js";
import { ratio, timesPowerOfTwo } from "./real.js";

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:l|ll|i64)?|ll?u)$/;
const DECIMAL_FLOAT = /^(?=\.?\d)(?=\d*[.e])(\d*)\.?(\d*)(?:e([+-]?\d+))?([a-z]\w*)?$/;
const HEX_FLOAT = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([a-z]\w*)?$/;
const FLOAT_SUFFIXES = new Map(
  Object.entries({
    "": "double",
    f: "float",
    l: "long double",
    w: "long double",
    q: "_Float128",
    f16: "_Float16",
    f32: "_Float32",
    f64: "_Float64",
    f128: "_Float128",
    f32x: "_Float32x",
    f64x: "_Float64x",
  }),
);
/** Past this, every format has overflowed or underflowed. */
const WIDEST_EXPONENT = 40_000;
const LONGEST_NUMBER = 5_000;

function integerLiteral(digits: string, suffix: string, { target, microsoft }: Dialect): Operand {
  const value = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  const longs = suffix.endsWith("64") ? 2 : suffix.replace("u", "").length;
  const unsigned = suffix.includes("u");
  // Windows keeps `LL` signed whatever the value.
  if (microsoft && longs === 2 && !unsigned && value < 2n ** 64n) {
    return convert(
      { type: intType("unsigned long long", target), value },
      intType("long long", target),
      target,
    );
  }
  for (const name of ["int", "long", "long long"].slice(longs)) {
    const names = unsigned
      ? [`unsigned ${name}`]
      : digits.startsWith("0")
        ? [name, `unsigned ${name}`]
        : [name];
    const type = names
      .map((candidate) => intType(candidate, target))
      .find((candidate) => fits(value, candidate));
    if (type) return { type, value };
  }
  throw new Unreadable(`${digits} is too large for its type`);
}

export function numberLiteral(written: string, dialect: Dialect): Operand {
  if (written.length > LONGEST_NUMBER)
    throw new Unreadable(`a number has more than ${LONGEST_NUMBER} digits`);
  const text = written.toLowerCase().replaceAll("'", "");
  const integer = INTEGER.exec(text);
  if (integer) {
    const { clang, target } = dialect;
    const isHuge =
      /^[1-9]\d{18,}$/.test(integer[1]) &&
      !integer[2].includes("u") &&
      BigInt(integer[1]) >> 63n === 1n;
    // A decimal too large for `long long` is `__int128` to gcc and unsigned to clang.
    if (isHuge && !dialect.microsoft)
      return {
        type: intType(clang ? "unsigned long long" : "__int128", target),
        value: BigInt(integer[1]),
      };
    return integerLiteral(integer[1], integer[2], dialect);
  }
  const hex = HEX_FLOAT.exec(text);
  const [, whole, fraction, power = "0", suffix = ""] = hex ?? DECIMAL_FLOAT.exec(text) ?? [];
  const name = FLOAT_SUFFIXES.get(suffix);
  if (whole === undefined || !name)
    throw new Unreadable(`${written} is not a number of a supported type`);
  const exponent = Math.max(
    -WIDEST_EXPONENT,
    Math.min(Number(power) - fraction.length * (hex ? 4 : 1), WIDEST_EXPONENT),
  );
  const top = BigInt((hex ? "0x" : "") + whole + fraction);
  const scale = hex
    ? timesPowerOfTwo({ top: 1n, bottom: 1n }, exponent)
    : { top: 10n ** BigInt(Math.max(exponent, 0)), bottom: 10n ** BigInt(Math.max(-exponent, 0)) };
  const type = floatType(name, dialect.target);
  return convert({ type, value: ratio(top * scale.top, scale.bottom) }, type, dialect.target);
}

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))|[^\\]+/gs;
const SIMPLE_ESCAPES = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 }),
);

/** The code units of a quoted literal, each `size` bytes wide. */
function codeUnits(literal: string, size: number): number[] {
  const encode = (text: string): number[] => {
    if (size === 1) return [...Buffer.from(text)];
    return size === 2
      ? text.split("").map((unit) => unit.charCodeAt(0))
      : [...text].map((point) => point.codePointAt(0)!);
  };
  const inside = literal.slice(literal.search(/["']/) + 1, -1);
  return [...inside.matchAll(ESCAPE)].flatMap(([plain, octal, hex, short, long, simple]) => {
    if (octal || hex)
      return Number(BigInt.asUintN(8 * size, BigInt(octal ? `0o${octal}` : `0x${hex}`)));
    const point = parseInt(short ?? long, 16);
    if (
      point > 0x10ffff ||
      (point >= 0xd800 && point < 0xe000) ||
      (simple && "xuU".includes(simple))
    )
      throw new Unreadable(`${plain} is not a valid escape`);
    if (short || long) return encode(String.fromCodePoint(point));
    if (simple) return SIMPLE_ESCAPES.get(simple) ?? simple.charCodeAt(0);
    const bytes = Buffer.from(plain, "latin1");
    return size === 1 ? [...bytes] : encode(decodeNarrow(bytes));
  });
}

function unitType(literal: string, target: Target): IntType {
  const name = /^u8|^["']/.test(literal)
    ? "char"
    : { L: target.wchar, u: "unsigned short" }[literal[0]];
  return intType(name ?? "unsigned int", target);
}

export function characterLiteral(literal: string, target: Target): Operand {
  const unit = literal.startsWith("u8")
    ? intType("unsigned char", target)
    : unitType(literal, target);
  const units = codeUnits(literal, unit.size).map(BigInt);
  const isPlain = literal.startsWith("'");
  const type = isPlain ? intType("int", target) : unit;
  if (units.length === 1) return { type, value: wrap(units[0], unit) };
  if (!isPlain || units.length === 0)
    throw new Unreadable("a character constant must hold one character");
  return {
    type,
    value: wrap(
      units.slice(-4).reduce((sum, byte) => (sum << 8n) | byte),
      type,
    ),
  };
}

/** Adjacent string literals, joined. */
export function stringLiteral(literals: readonly string[], target: Target): Operand {
  const of = unitType(literals.find((literal) => !literal.startsWith('"')) ?? '"', target);
  const units = literals.flatMap((literal) => codeUnits(literal, of.size));
  const type = { kind: "array", of, length: units.length + 1 } as const;
  return of.size === 1
    ? { type, bytes: Buffer.from(units).toString("latin1") }
    : unknown(type, "wide strings are not supported");
}
