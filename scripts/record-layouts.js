// Asks gcc again for the sizes, offsets and values in test/fixtures/c-cases and, with MTKHOME set,
// in test/fixtures/misr/layouts.json. The names come from the fixtures. Run it on x86-64 Linux.
import { readdirSync, readFileSync } from "node:fs";
import {
  fixture,
  mapValues,
  readFixture,
  runC,
  toolkitFlags,
  writeFixture,
} from "./record/support.js";

const PRINTERS = String.raw`
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#define ASK_int(x) ((x) < 0 ? printf("\"%lld\"\n", (long long)(x)) : printf("\"%llu\"\n", (unsigned long long)(x)))
#define ASK_float(x) printf("%.17g\n", (double)(x))
#define ASK_string(x) { printf("["); for (size_t i = 0; i + 1 < sizeof(x); i++) printf("%s%d", i ? "," : "", (unsigned char)(x)[i]); puts("]"); }
/* A bitfield has no address, so set it and see which bits change. */
#define ASK_bits(type, field, which) { type v; int bitOffset = -1, bitWidth = 0; memset(&v, 0, sizeof v); v.field = -1; \
  for (int i = 0; i < 8 * sizeof v; i++) if (((unsigned char *)&v)[i / 8] >> i % 8 & 1) { if (!bitWidth++) bitOffset = i; } \
  printf("%d\n", which); }`;

/** Calls `describe` twice: first to gather its questions, and then with their answers. */
function ask(headers, flags, describe) {
  const questions = [];
  describe((kind, question) => (questions.push(`ASK_${kind}(${question});`), []));
  const includes = headers.map((header) => `#include "${header}"\n`).join("");
  const source = `${PRINTERS}\n${includes}int main(void) {\n${questions.join("\n")}\n}`;
  const answers = runC(source, flags).split("\n");
  return describe(() => JSON.parse(answers.shift()));
}

const sizeOf = (c, type) => ({
  size: c("float", `sizeof(${type})`),
  align: c("float", `_Alignof(${type})`),
});

function recordCase(name) {
  const file = `c-cases/${name}.expected.json`;
  const header = fixture(`c-cases/${name}.h`);
  const text = readFileSync(header, "latin1");
  const typeOf = (record) =>
    new RegExp(`\\b(struct|union)\\b[^;{}]*?\\b${record}\\s*\\{`).exec(text);
  const old = readFixture(file);
  const answers = ask([header], [], (c) => {
    const record = ({ fields }, key) => {
      const type = `${typeOf(key)?.[1] ?? ""} ${key}`;
      const place = (field, member) =>
        mapValues(field, (_, which) =>
          which === "offset"
            ? c("float", `offsetof(${type}, ${member})`)
            : c("bits", `${type}, ${member}, ${which}`),
        );
      return { ...sizeOf(c, type), fields: mapValues(fields, place) };
    };
    const constant = (value, key) =>
      mapValues(value, (_, kind) =>
        kind === "string" ? Buffer.from(c(kind, key)).toString() : c(kind, key),
      );
    const parts = { records: record, enumerators: (_, key) => c("int", key), constants: constant };
    return mapValues(old, (part, key) => (parts[key] ? mapValues(part, parts[key]) : part));
  });
  writeFixture(file, answers, 2);
}

function recordToolkit() {
  const old = readFixture("misr/layouts.json");
  const answers = ask(["MisrToolkit.h", "MisrCache.h"], toolkitFlags(), (c) => ({
    ...old,
    version: Buffer.from(c("string", "MTK_VERSION")).toString(),
    structs: mapValues(old.structs, (record, type) => ({
      ...record,
      ...sizeOf(c, type),
      fields: record.fields.map((field) => ({
        ...field,
        offset: c("float", `offsetof(${type}, ${field.name})`),
        size: c("float", `sizeof(((${type} *)0)->${field.name})`),
      })),
    })),
    enums: mapValues(old.enums, (members) => mapValues(members, (_, name) => c("float", name))),
    typedefs: mapValues(old.typedefs, (typedef, name) => ({
      ...typedef,
      size: c("float", `sizeof(${name})`),
    })),
  }));
  writeFixture("misr/layouts.json", answers, 2);
}

for (const file of readdirSync(fixture("c-cases"))) {
  if (file.endsWith(".h")) recordCase(file.slice(0, -2));
}
if (process.env.MTKHOME) recordToolkit();
else console.log("misr/layouts.json: not recorded, since MTKHOME is not set");
