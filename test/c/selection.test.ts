import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { readHeader } from "../../generator/read-header.js";
import {
  byName,
  modelOf,
  names,
  proved,
  reasons,
  withEnvironment,
  writeFiles,
  writeHeader,
} from "./support.js";

describe("what is bound", () => {
  const header = writeFiles({
    "lib/main.h":
      '#include <stdio.h>\n#include "parts/part.h"\n#include <lib/angled.h>\n#include "../other/other.h"\nint main_call(FILE *log, other_value v, struct other_public *p);',
    "lib/parts/part.h":
      "#ifndef PART_H\n#define PART_H\n#define PART_FLAG\nint part_call(void);\nenum { PART_A, PART_B };\n#endif",
    "lib/angled.h": "int angled_call(void);",
    "other/other.h": `#define OTHER 1
      struct other_far { int a; }; struct other_unused { int a; };
      typedef struct { int a; } other_value;
      struct other_public { struct other_far *far; };
      int other_call(void);`,
  });
  const read = (options) => readHeader({ header, ...options }).model;

  it("is the header's folder and below", () => {
    const model = read();
    expect(model.functions.map(({ name, header }) => `${header} ${name}`)).toEqual([
      "part.h part_call",
      "angled.h angled_call",
      "main.h main_call",
    ]);
    expect(model.constants).toEqual([]);
    expect(reasons(model)).toEqual({ PART_FLAG: "macro with no value" });
  });

  it("takes only what it needs of other libraries' types", () => {
    expect(read().records.map(({ name, header, size }) => [name, header, size])).toEqual([
      ["FILE", undefined, undefined],
      ["other_far", undefined, undefined],
      ["other_value", undefined, 4],
      ["other_public", undefined, 8],
    ]);
  });

  it("follows only and exclude", () => {
    expect(names(read({ only: ["other.h", "**/parts/*"] }).functions)).toEqual([
      "part_call",
      "other_call",
    ]);
    expect(names(read({ only: ["lib/*.h"] }).functions)).toEqual(["angled_call", "main_call"]);
    expect(() => read({ only: ["absent.h"] })).toThrow("matches absent.h");
    const model = read({ exclude: ["*_call", "PART_F*", "PART_B"] });
    expect([model.functions, model.skipped, model.records]).toEqual([[], [], []]);
    expect(names(model.enums[0].enumerators)).toEqual(["PART_A"]);
  });

  it("borrows functions by name", () => {
    const { borrowed } = proved("#include <stdlib.h>\nvoid *make(void);", { borrow: ["free"] });
    expect(borrowed).toMatchObject([
      { name: "free", returns: { kind: "void" }, params: [{ type: { kind: "pointer" } }] },
    ]);
  });

  it("in a system folder, is what the header includes with quotes", () => {
    const header = writeFiles({
      "api.h": '#include <neighbour.h>\n#include "config.h"\n#include "stdio.h"\nint api(void);',
      "neighbour.h": "#include <config.h>\nint neighbour(void);",
      "config.h": "#pragma once\nint config(void);",
    });
    const { model } = withEnvironment({ CC: `cc -isystem '${dirname(header)}'` }, () =>
      readHeader({ header }),
    );
    expect(names(model.functions)).toEqual(["config", "api"]);
  });

  it("leaves out a header that is only read first", () => {
    const header = writeFiles({
      "late.h": "base late(void);",
      "base.h": "typedef int base; base early(void);",
    });
    expect(() => readHeader({ header })).toThrow(/late\.h:1: unknown type name 'base'.*--include/);
    expect(
      names(
        readHeader({ header, includeFirst: [join(dirname(header), "base.h")] }).model.functions,
      ),
    ).toEqual(["late"]);
  });

  it("obeys defines", () => {
    const model = modelOf("#ifdef WIDE\nstruct s { char a[N]; };\n#endif", {
      defines: ["WIDE", "N=2 + 3"],
    });
    expect(byName(model.records).s.size).toBe(5);
    expect(model.constants).toEqual([]);
  });
});

describe("notes", () => {
  const header = writeHeader(`/* A licence. */

/**
 * A point.
 * On a map.
 */
typedef struct {
  // Across,
  // in metres.
  int x;
  int y; /**< Down. */
  int z;
} point;
struct pair { int a, b; }; // Two.
enum mode {
  OFF, /* Dark. */
  ON
};
#define URL "a://b /* c */" // Where.
/* Not this one. */

int bare(void);
/// Moves.
int move(point *p, /* which */
         int by);
`);

  it("attaches each comment to what it describes", () => {
    const { comments, locations } = readHeader({ header }).notes;
    expect(Object.fromEntries(comments)).toEqual({
      "record:point": "A point.\nOn a map.",
      "field:point.x": "Across,\nin metres.",
      "field:point.y": "Down.",
      "record:pair": "Two.",
      "enumerator:OFF": "Dark.",
      "constant:URL": "Where.",
      "function:move": "Moves.",
    });
    expect(locations.get("function:move")).toEqual({ file: header, line: 24 });
    expect(locations.get("constant:URL").line).toBe(19);
  });

  it("can leave comments out", () => {
    expect(readHeader({ header, comments: false }).notes.comments.size).toBe(0);
  });
});
