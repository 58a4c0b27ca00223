import type { CType, FloatType, IntType } from "../../model/types.js";
import { numberOf } from "./entries.js";
import type { Entry } from "./read-dwarf.js";

/** DWARF's `DW_ATE_` codes. */
const ENCODINGS: Readonly<Record<number, string>> = {
  2: "bool",
  3: "complex",
  4: "float",
  5: "signed",
  6: "signed",
  7: "unsigned",
  8: "unsigned",
};

/** gcc writes `long unsigned int` where the model has `unsigned long`. */
function intName(name: string): string {
  const plain = name.replace(/(?<=(short|long).*) int$/, "");
  return plain.includes(" unsigned") ? `unsigned ${plain.replace(" unsigned", "")}` : plain;
}

function floatType(name: string, size: number, declared: CType | IntType | undefined): FloatType {
  // Compilers differ in what they call one format, but not about `long double`.
  const alike =
    declared?.kind === "float" &&
    declared.size === size &&
    (name === "" || (declared.name === "long double") === (name === "long double"));
  return { kind: "float", name: alike ? declared.name : name || "float", size };
}

/** A number type, or undefined for one that the model has no kind for. */
export function baseType(entry: Entry, declared: CType | undefined): CType | undefined {
  const { name = "" } = entry.attributes;
  const size = numberOf(entry, "byte_size") ?? 0;
  const encoding = ENCODINGS[numberOf(entry, "encoding") ?? 0];
  switch (encoding) {
    case "bool":
      return { kind: "bool" };
    case "float":
      return floatType(name, size, declared);
    case "complex": {
      const part = declared?.kind === "complex" ? declared.of : undefined;
      return { kind: "complex", of: floatType("", size / 2, part) };
    }
    case "signed":
    case "unsigned":
      return { kind: "int", name: intName(name), size, signed: encoding === "signed" };
    default:
      return undefined;
  }
}
