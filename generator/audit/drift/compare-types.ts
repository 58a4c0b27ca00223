import type { CType, FloatType, IntType, Signature } from "../../model/types.js";
import { arrow } from "../words.js";
import { movedParameters, type Move } from "./moved-parameters.js";
import type { Pairing } from "./pair-types.js";

/** A way in which two uses of a type differ. A change inside a record or enum is not one. */
export interface Difference {
  readonly kind:
    | "type"
    | "signedness"
    | "pointee"
    | "length"
    | "callback"
    | "const-added"
    | "const-removed"
    | "restated";
  /** The innermost typedef that both sides went through, which is then what changed. */
  readonly typedef?: { readonly name: string; readonly old: CType; readonly next: CType };
  /** For an array: `old → new`. */
  readonly length?: string;
}

/** Where in a type the comparison is. */
interface Place {
  readonly within?: "pointee" | "callback";
  /** In an array or behind a pointer, where plain `char` is text whatever its sign. */
  readonly element?: boolean;
  readonly typedef?: Difference["typedef"];
}

/** Whether the same bytes now mean something else. */
export function changesMeaning({ kind }: Difference): boolean {
  return kind !== "restated" && kind !== "const-added" && kind !== "const-removed";
}

/** How two uses of a type differ. Typedef names and a `const` on the value itself do not count. */
export function compareTypes(a: CType, b: CType, pairing: Pairing, at: Place = {}): Difference[] {
  const shared = a.typedefs?.findLast((name) => b.typedefs?.includes(name));
  const typedef = shared === undefined ? at.typedef : { name: shared, old: a, next: b };
  const differs = (kind: Difference["kind"]): Difference[] => [
    { kind: at.within ?? kind, typedef },
  ];
  const lengths = (old = 0, next = 0): Difference[] =>
    old === next ? [] : [{ ...differs("length")[0], length: arrow(old, next) }];

  // `_Atomic` is written where the type is used, and can change its size and alignment.
  if (a.atomic !== b.atomic) return [{ kind: at.within ?? "type", typedef: at.typedef }];
  if (a.kind === "pointer" && b.kind === "pointer") {
    const inside: Place = { within: at.within ?? "pointee", element: true, typedef };
    const handle = shared === undefined ? undefined : typedef;
    const found: Difference[] = namesAHandle(a.to, b.to, pairing, handle !== undefined)
      ? [{ kind: "restated", typedef: handle }]
      : compareTypes(a.to, b.to, pairing, inside);
    if (isConst(a.to) !== isConst(b.to)) {
      const kind = isConst(b.to) ? "const-added" : "const-removed";
      found.push({ kind: at.within === "callback" ? "restated" : kind });
    }
    if (a.length === b.length) return found;
    const bothSay = a.length !== undefined && b.length !== undefined;
    return found.concat(bothSay ? lengths(a.length, b.length) : { kind: "restated" });
  }
  if (a.kind === "array" && b.kind === "array") {
    const inside = compareTypes(a.of, b.of, pairing, { ...at, element: true, typedef });
    return [...lengths(a.length, b.length), ...inside];
  }
  if (a.kind === "function" && b.kind === "function") {
    const inside: Place = { within: "callback", typedef };
    if (!sameOutline(a, b) || swappedParameters(a, b, pairing).length > 0) {
      return [{ kind: "callback", typedef }];
    }
    return [
      ...compareTypes(a.returns, b.returns, pairing, inside),
      ...a.params.flatMap(({ type }, i) => compareTypes(type, b.params[i].type, pairing, inside)),
    ];
  }
  if (a.kind === "int" && b.kind === "int" && a.size === b.size) {
    const chars = at.element ? [a, b].filter(({ name }) => name === "char").length : 0;
    if (a.signed === b.signed || chars === 2) return [];
    return chars === 1 ? [{ kind: "restated" }] : differs("signedness");
  }
  if ((a.kind === "int" && b.kind === "enum") || (a.kind === "enum" && b.kind === "int")) {
    // The compiler picks the sign of an int-sized enum, whose values fit either way.
    const alike = a.size === b.size && (a.signed === b.signed || a.size === 4);
    return alike ? [{ kind: "restated" }] : differs("type");
  }
  return sameLeaf(a, b, pairing) ? [] : differs("type");
}

/**
 * The parameters that changed places. A name that turns up on a parameter of another type, while
 * that place keeps its type, was only reused.
 */
export function swappedParameters(a: Signature, b: Signature, pairing: Pairing): Move[] {
  return movedParameters(a.params, b.params).filter(
    ([from, to]) =>
      !compareTypes(a.params[from].type, b.params[to].type, pairing).some(changesMeaning),
  );
}

/** Whether a `void *` has become a pointer to a record that only the library makes, or the reverse. */
function namesAHandle(a: CType, b: CType, { old, next }: Pairing, oneTypedef: boolean): boolean {
  const [type, other, model] = a.kind === "void" ? [b, a, next] : [a, b, old];
  if (type.kind !== "record" || other.kind !== "void") return false;
  return oneTypedef || model.records.get(type.name)?.size === undefined;
}

function sameOutline(a: Signature, b: Signature): boolean {
  return (
    a.params.length === b.params.length &&
    a.variadic === b.variadic &&
    a.convention === b.convention
  );
}

export function isConst(type: CType): boolean {
  return type.const === true || (type.kind === "array" && isConst(type.of));
}

function sameLeaf(a: CType, b: CType, pairing: Pairing): boolean {
  if (a.kind === "record" && b.kind === "record") return pairing.records.get(a.name) === b.name;
  if (a.kind === "enum" && b.kind === "enum") return pairing.enums.get(a.name) === b.name;
  if (a.kind === "float" && b.kind === "float") return sameNumber(a, b);
  if (a.kind === "complex" && b.kind === "complex") return sameNumber(a.of, b.of);
  if (a.kind === "opaque" && b.kind === "opaque") {
    return a.name === b.name && a.size === b.size && a.align === b.align;
  }
  return a.kind === b.kind && (a.kind === "void" || a.kind === "bool");
}

function sameNumber(a: FloatType | IntType, b: FloatType | IntType): boolean {
  if (a.kind !== b.kind || a.size !== b.size) return false;
  // Floats of 2 and of 16 bytes each come in more than one format.
  return a.name === b.name || (a.kind === "float" && (a.size === 4 || a.size === 8));
}
