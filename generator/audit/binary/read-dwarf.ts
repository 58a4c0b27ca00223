import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { getHeapStatistics } from "node:v8";

/** One entry of DWARF debug information. Tags and attributes lack their `DW_TAG_` and `DW_AT_`. */
export interface Entry {
  readonly tag: string;
  readonly attributes: Record<string, string | undefined>;
  readonly children: Entry[];
  readonly unit: Unit;
}

/** A compiled file, or types that several share. */
export interface Unit {
  /** The entries of its section, by offset. */
  readonly section: Map<number, Entry>;
  version: number;
  root?: Entry;
}

/** A library's debug information, as far as it describes an interface. */
export class DebugInfo {
  readonly units: Unit[] = [];
  /** Types that have a unit of their own, by signature. */
  readonly signed = new Map<string, { readonly unit: Unit; readonly offset: number }>();
  #shared: Unit["section"] | undefined;

  /** The entry that an attribute refers to. */
  follow(entry: Entry, attribute: string): Entry | undefined {
    const [, how, target] =
      /(alt |signature: |<)(0x\w+|0)/.exec(entry.attributes[attribute] ?? "") ?? [];
    if (target === undefined) return undefined;
    if (how === "signature: ") {
      const place = this.signed.get(target);
      return place?.unit.section.get(place.offset);
    }
    const found = (how === "<" ? entry.unit.section : this.#sharedSection())?.get(Number(target));
    return found?.attributes.signature ? this.follow(found, "signature") : found;
  }

  /** The file into which `dwz` moves what several libraries have in common. It compiles nothing. */
  #sharedSection(): Unit["section"] | undefined {
    if (this.#shared) return this.#shared;
    const compiled = new Set(
      this.units.filter(({ root }) => root?.tag !== "partial_unit").map(({ section }) => section),
    );
    return (this.#shared = this.units.find(({ section }) => !compiled.has(section))?.section);
  }
}

/** The limit counts room that only new objects may use, and the comparison needs some too. */
const MOST_OF_HEAP = 0.5;
const ENTRY = /^ <(\d+)><([\da-f]+)>: Abbrev Number: \d+(?: \((?:DW_TAG_)?(.*)\))?/;
const ATTRIBUTE = /^ +<[\da-f]+> +DW_AT_(\w+) *: (.*)/;
const WANTED = new Set(
  (
    "name linkage_name type external declaration specification prototyped artificial language " +
    "signature byte_size bit_size bit_offset data_bit_offset data_member_location alignment " +
    "encoding const_value upper_bound count GNU_vector"
  ).split(" "),
);
/** What describes code, and makes up most of the text. */
const CODE =
  /^(lexical_block|inlined_subroutine|(GNU_)?call_site|label|dwarf_procedure|imported_|(GNU_)?template_)/;

/** Makes a reader of `readelf`'s lines, which fills in `info`. */
function lineReader(info: DebugInfo): (line: string) => void {
  let unit: Unit = { section: new Map(), version: 0 };
  let [unitOffset, signature] = [0, ""];
  let current: Entry | undefined;
  const parents: (Entry | undefined)[] = [];

  // A piece of a line would keep all the text that was read with it in memory.
  const texts = new Map<string, string>();
  function copyOf(text: string): string {
    const known = texts.get(text);
    if (known !== undefined) return known;
    const copy = Buffer.from(text).toString();
    return texts.set(copy, copy).get(copy)!;
  }

  function readEntry(depth: number, offset: number, tag: string | undefined): void {
    const parent = parents[depth - 1];
    // Local variables, and the methods of C++, are in no C interface.
    const local = depth > 1 && (tag === "variable" || tag === "subprogram");
    const wanted = tag !== undefined && (depth === 0 || parent) && !local && !CODE.test(tag);
    current = parents[depth] = wanted
      ? { tag: copyOf(tag), attributes: {}, children: [], unit }
      : undefined;
    if (!current) return;
    unit.section.set(offset, current);
    if (parent) parent.children.push(current);
    else unit.root = current;
  }

  function readHeading(line: string): void {
    const [, key, value] = /^ *([A-Z][\w .]+?)(?::| @ offset) +(\w+)/.exec(line) ?? [];
    if (line.startsWith("Contents of ")) unit = { section: new Map(), version: 0 };
    else if (key === "Compilation Unit") {
      info.units.push((unit = { section: unit.section, version: 0 }));
      unitOffset = Number(value);
    } else if (key === "Version") unit.version = Number(value);
    // Some releases of readelf give the wrong names for what is in DWARF 5's `.dwo` files.
    else if (key === "Unit Type" && value.startsWith("DW_UT_split")) info.units.pop();
    else if (key === "Signature") signature = value;
    else if (key === "Type Offset")
      info.signed.set(signature, { unit, offset: unitOffset + Number(value) });
  }

  return (line) => {
    const attribute = ATTRIBUTE.exec(line);
    if (attribute) {
      // Text that is stored elsewhere comes after a note of where.
      if (current && WANTED.has(attribute[1]))
        current.attributes[attribute[1]] = copyOf(
          attribute[2].replace(/^(\([^)]*\):? )+/, "").trim(),
        );
      return;
    }
    const entry = ENTRY.exec(line);
    if (entry) readEntry(Number(entry[1]), parseInt(entry[2], 16), entry[3]);
    else readHeading(line);
  };
}

/**
 * Reads a library's debug information with binutils' `readelf`, which also finds it in separate
 * files. Where it cannot, this gives the reason.
 */
export async function readDwarf(file: string): Promise<DebugInfo | string> {
  // With no servers named, it downloads nothing.
  const env = { ...process.env, LC_ALL: "C", DEBUGINFOD_URLS: "" };
  const child = spawn("readelf", ["--debug-dump=info,follow-links", "--", file], { env });
  let errors = "";
  child.stderr.on("data", (chunk) => (errors = (errors + chunk).slice(0, 4096)));
  const info = new DebugInfo();
  const lines = createInterface({ input: child.stdout }).on("line", lineReader(info));
  child.stdout.on("data", () => {
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    if (used < MOST_OF_HEAP * limit) return;
    lines.close();
    child.stdout.destroy();
    child.kill();
  });
  const status = await new Promise<number | null | Error>((resolve) =>
    child.on("error", resolve).on("close", resolve),
  );
  if (status instanceof Error) return "reading debug information needs readelf, from binutils";
  if (child.killed)
    return `the debug information of ${file} does not fit in memory; raise Node's --max-old-space-size`;
  if (status !== 0) {
    const cause = /(?:Error|Warning): (.*)/.exec(errors)?.[1] ?? "it gave no cause";
    return `readelf could not read ${file}: ${cause}`;
  }
  return info.units.length > 0 ? info : `${file} has no debug information`;
}
