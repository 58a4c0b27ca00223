import { describe, expect, it } from "vitest";
import { readHeader } from "../../generator/read-header.js";
import { hasClang, modelOf, proved, withCompiler, writeHeader } from "./support.js";

/** For each function, the positions of the parameters that may not be null. */
const nonnull = ({ functions }) =>
  Object.fromEntries(
    functions.map(({ name, params }) => [
      name,
      params.flatMap((param, i) => (param.nonnull ? i + 1 : [])),
    ]),
  );

describe("nonnull", () => {
  it("is read from attributes, on any declaration, and from static bounds", () => {
    const model = proved(`
      void listed(int *a, int *b, int *c) __attribute__((nonnull(1, 1 + 2)));
      __attribute__((__nonnull__)) void all(int *a, int n, char b[], void (*c)(void));
      void twice(int *a, int *b, int *c) __attribute__((nonnull(1)));
      void twice(int *a, int *b, int *c) __attribute__((nonnull(2)));
      void first(int *a) __attribute__((nonnull)), second(int *a);
      void bounded(int a[static 3], int b[3], int c[const static 1][2]);
      void inner(void (*a)(int *) __attribute__((nonnull)), int *b);
      void *result(int *a) __attribute__((returns_nonnull));`);
    expect(nonnull(model)).toEqual({
      listed: [1, 3],
      all: [1, 3, 4],
      twice: [1, 2],
      first: [1],
      second: [],
      bounded: [1, 3],
      inner: [],
      result: [],
    });
  });

  it.skipIf(!hasClang)("is read from clang's qualifiers and its pragma", () => {
    const source = `typedef int *_Nonnull sure;
      void marked(int *_Nonnull a, int *_Nullable b, int *_Nonnull *c, sure d, int e[_Nonnull], sure *f);
      void callback(void (*_Nonnull a)(int *), void (*b)(int *_Nonnull), int *c __attribute__((nonnull)));
      #pragma clang assume_nonnull begin
      void assumed(int *a, int *_Nullable b, int *_Null_unspecified c, int n);
      #pragma clang assume_nonnull end
      void after(int *a);`;
    expect(nonnull(withCompiler("clang", () => proved(source)))).toEqual({
      marked: [1, 4, 5],
      callback: [1, 3],
      assumed: [1],
      after: [],
    });
  });
});

describe("deprecated", () => {
  const source = `int bare(void) __attribute__((deprecated));
    __attribute__((deprecated("Use " "\\"new\\"."))) int worded(void);
    extern int variable __attribute__((deprecated));
    struct __attribute__((deprecated)) old { int a; };
    typedef struct { int kept, gone __attribute__((deprecated("No."))); } pair;
    typedef enum { A __attribute__((deprecated)) = 1, B } letter __attribute__((deprecated));
    int fine(void);`;

  it("is kept with its text", () => {
    expect(proved(source).deprecated).toEqual([
      { kind: "record", name: "old" },
      { kind: "field", name: "pair.gone", reason: "No." },
      { kind: "enum", name: "letter" },
      { kind: "enumerator", name: "A" },
      { kind: "function", name: "bare" },
      { kind: "function", name: "worded", reason: 'Use "new".' },
      { kind: "variable", name: "variable" },
    ]);
  });

  it("loses its text with the comments", () => {
    const { deprecated } = modelOf(source, { comments: false });
    expect(deprecated.map(({ reason }) => reason)).toEqual(Array(7).fill(undefined));
  });
});

it("notes every attribute, with its arguments", () => {
  const header = writeHeader(`void release(void *p);
    #define OUT(n) __attribute__((__access__(write_only, n, n + 1)))
    void *make(int *to, int n __attribute__((unused))) OUT(1)
      __attribute__((malloc(release, 1), returns_nonnull));
    struct list { int n; int items[] __attribute__((counted_by(n))); };`);
  expect(Object.fromEntries(readHeader({ header }).notes.attributes)).toEqual({
    "field:list.items": [{ name: "counted_by", args: ["n"] }],
    "function:make": [
      { name: "access", args: ["write_only", "1", "1 + 1"] },
      { name: "malloc", args: ["release", "1"] },
      { name: "returns_nonnull", args: [] },
    ],
    "parameter:make.#2": [{ name: "unused", args: [] }],
  });
});
