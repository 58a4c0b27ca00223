import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { generateBinding, typeErrors } from "../support/generate.js";
import { fixture, root } from "../support/paths.js";
import { randomRecords } from "../support/random-c.js";
import { realHeaders } from "./real-headers.js";
import { names, writeFiles } from "./support.js";

const inFolder = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".h"))
    .map((name) => ({ name, request: { header: join(folder, name) } }));

/** Text that would run, or end a comment or a string, if it reached the output as it is. */
const ESCAPE =
  "*/ globalThis.escaped = 1; /* ` ${globalThis.escaped = 1} \u2028globalThis.escaped = 1; //";
const awkward = writeFiles({
  "it's ${a} *.h": `// ${ESCAPE}
    typedef struct { int __proto__; // ${ESCAPE}
    } constructor;
    // ${ESCAPE}
    int then(constructor rt) __asm__("a\\"+b*/\`");
    #define TEXT "\\"; ${ESCAPE}" // ${ESCAPE}
    #define REASON 1 "${ESCAPE}"
    #define __proto__ 1
    enum { hasOwnProperty }; enum toString { valueOf };
    extern int library;`,
});

const headers = [
  ...inFolder(fixture("c-cases")),
  ...inFolder(join(root, "test/c/headers")),
  { name: "awkward text", request: { header: awkward } },
  {
    name: "random records",
    request: {
      header: writeFiles({
        "random.h": randomRecords({ seed: 1, count: 60, exotic: true }).source,
      }),
    },
  },
  ...realHeaders.filter(({ installed }) => installed),
];
const folders = [];

it.each(headers)(
  "the output for $name imports, and accounts for every function",
  async ({ request }) => {
    const { api, plan, out } = await generateBinding({
      name: "sample",
      library: { names: ["libabsent.so"] },
      ...request,
    });
    folders.push(out);
    expect(Object.keys(api).length).toBeGreaterThan(0);
    expect(globalThis.escaped).toBeUndefined();
    const skipped = new Set(names(plan.skipped));
    expect(
      names(plan.model.functions).filter((name) => !plan.calls.has(name) && !skipped.has(name)),
    ).toEqual([]);
  },
);

it("all of that output type-checks", async () => {
  expect(folders.length).toBeGreaterThan(0);
  expect(await typeErrors(...folders)).toEqual([]);
});
