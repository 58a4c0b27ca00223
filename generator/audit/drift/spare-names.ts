import type { Field, RecordDecl } from "../../model/types.js";
import { wordsOf } from "./names.js";

const SPARE =
  /^(RESERVED|RESERVE|RSVD|RSRVD|RESV|UNUSED|SPARE|DUMMY|FILLER|FUTURE|MBZ|PAD|PADDING)\d*[A-Z]?$/;
/** What may follow the word: `reserved_2`, `reserved_ptr`, `reserved_for_future_use`. */
const TRAILING = /^(\d+|FOR|FUTURE|USE|EXPANSION|(PTR|POINTER|INT|LONG|BIT|FLAG|FIELD|WORD)S?\d*)$/;
/** `n_reserved` and `is_unused` hold real values. */
const QUANTITY = /^(N|NB|NR|NUM|IS|HAS|MAX|MIN|X|Y|Z)$/;
const LONGEST_PREFIX = 3;

/** Whether a field's name says that it is only room for later: `reserved`, `f_spare`, `_pad2`. */
export function isSpare({ name, type }: Field, record: RecordDecl): boolean {
  const words = wordsOf(name);
  const at = words.findIndex((word) => SPARE.test(word));
  if (at < 0 || !words.slice(at + 1).every((word) => TRAILING.test(word))) return false;
  if (at === 0 || name.startsWith("_")) return true;
  if (at > 1 || QUANTITY.test(words[0])) return false;
  // In `bytes_reserved` and `left_padding`, the first word is no mere prefix.
  const [prefix] = words;
  const others = record.fields.filter((field) => field.name !== name);
  if (others.length > 1 && others.every((field) => wordsOf(field.name)[0] === prefix)) return true;
  if (words[at].startsWith("PAD")) return false;
  if (type.kind === "array") return true;
  return prefix.length <= LONGEST_PREFIX || /\d$/.test(name) || wordsOf(record.name)[0] === prefix;
}

/** A lone `int padding` may be a setting, so it is spare only once something takes its room. */
export function mayBeReal({ name, type }: Field): boolean {
  return /^(pad|padding|reserve|spare|future)$/i.test(name) && type.kind !== "array";
}

/** Whether a record was declared only so that C would accept its name: `struct s { int dummy; }`. */
export function isPlaceholder({ fields, size }: RecordDecl): boolean {
  if (fields.length === 0 || size === 0) return size === 0;
  const [{ name, type }] = fields;
  // A longer array, or a reserved pointer, is storage that callers provide.
  const storage =
    type.kind === "record" ||
    (type.kind === "pointer" && !/dummy|unused/i.test(name)) ||
    (type.kind === "array" && (type.length ?? 0) > 1);
  return (
    fields.length === 1 && !storage && /^_*(dummy|unused|placeholder|reserved|)_*$/i.test(name)
  );
}
