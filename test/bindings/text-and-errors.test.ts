// Wide text, lists that end at a NULL, 64-bit sentinels, errno, and the library's own words.
import { box } from "misr-bindgen/runtime";
import { describe, expect, test } from "vitest";
import { typeErrors } from "../support/generate.js";
import { bind, refusal } from "./bind.js";

const header = `#include <uchar.h>
const wchar_t *greeting(void); char16_t *short_copy(const char16_t *text); size_t wide_length(const wchar_t *text);
void wide_fill(wchar_t *into, size_t room); void wide_made(wchar_t **made); size_t wide_total(const wchar_t **texts);
typedef struct { wchar_t name[4]; const wchar_t *more; } label; label label_of(void); size_t label_length(label l);
int *numbers(void); char **words(void); void words_made(char ***list); int word_total(char *const *texts);
double *ramp(int n, size_t *count); const void *blob(int n); int blob_size(int n);

#define WHOLE_TEXT ((size_t)-1)
#define TOO_SMALL ((size_t)-70)
#define VERSION "1.2"
#define HALF 0.5
enum { FINE = 100, ALSO_FINE };
typedef unsigned long demo_u64;
size_t count_bytes(const char *text, size_t limit); size_t find_byte(const char *text, int byte); demo_u64 big_id(void);
long same_long(long x); typedef struct { size_t most; } limits; int is_whole(limits l);
size_t squeeze(int room); unsigned is_error(size_t code); const char *error_name(size_t code);
size_t settle(size_t status); int step(int status); double fixed_sum(const char *version, double part, size_t size, bool on);

int job_run(char **message); void job_free(void *message); int job_status(int error); long job_read(int error);
long job_parse(const char *text); char *job_find(int error);
typedef struct db db; typedef struct query query;
int db_open(int fail, db **out); db *db_fopen(const char *path); void db_close(db *d); const char *db_message(db *d);
query *query_new(db *d); int query_run(query *q); void query_free(query *q);`;

const source = `
const wchar_t *greeting(void) { return L"h\\u00e9llo \\U0001F30D"; }
char16_t *short_copy(const char16_t *text) { size_t n = 0; while (text[n++]); return memcpy(malloc(2 * n), text, 2 * n); }
size_t wide_length(const wchar_t *text) { return text ? wcslen(text) : 99; }
void wide_fill(wchar_t *into, size_t room) { wcsncpy(into, greeting(), room); }
void wide_made(wchar_t **made) { *made = wcsdup(greeting()); }
size_t wide_total(const wchar_t **texts) { return *texts ? wcslen(*texts) + wide_total(texts + 1) : 0; }
label label_of(void) { return (label){ L"full", greeting() }; }
size_t label_length(label l) { return wcsnlen(l.name, 4) + wcslen(l.more); }
int *numbers(void) { static int all[] = { 104, -5, 0 }; return all; }
char **words(void) { static char *all[] = { "one", "", "three", 0 }; return all; }
void words_made(char ***list) { *list = calloc(2, sizeof **list); **list = strdup("made"); }
int word_total(char *const *texts) { return *texts ? 1 + word_total(texts + 1) : 0; }
double *ramp(int n, size_t *count) { double *all = malloc(8 * n + 1); for (*count = n; n--;) all[n] = n / 2.0; return all; }
const void *blob(int n) { return n ? "\\0\\xff\\1" : 0; } int blob_size(int n) { return n; }

size_t count_bytes(const char *text, size_t limit) { return limit == WHOLE_TEXT ? strlen(text) : limit; }
size_t find_byte(const char *text, int byte) { const char *at = strchr(text, byte); return at ? (size_t)(at - text) : WHOLE_TEXT; }
demo_u64 big_id(void) { return 1ul << 60; } long same_long(long x) { return x; } int is_whole(limits l) { return l.most == WHOLE_TEXT; }
size_t squeeze(int room) { return room < 5 ? TOO_SMALL : 5; } unsigned is_error(size_t code) { return code > (size_t)-120; }
const char *error_name(size_t code) { return code == TOO_SMALL ? "no room" : "something else"; }
size_t settle(size_t status) { return status; } int step(int status) { return status; }
double fixed_sum(const char *version, double part, size_t size, bool on) { return atof(version) + part + size + on; }

int job_run(char **message) { *message = strdup("denied"); errno = EACCES; return -1; }
void job_free(void *message) { free(message); errno = EBADF; }
int job_status(int error) { errno = error; return error ? -1 : 0; } long job_read(int error) { return job_status(error) ?: 12; }
long job_parse(const char *text) { return strtol(text, 0, 10); } char *job_find(int error) { return job_status(error) ? 0 : "found"; }
struct db { const char *message; }; struct query { db *d; };
int db_open(int fail, db **out) { *out = malloc(sizeof **out); (*out)->message = "no such shelf"; return fail; }
db *db_fopen(const char *path) { return (db *)fopen(path, "r"); }
void db_close(db *d) { d->message = "freed"; free(d); } const char *db_message(db *d) { return d->message; }
query *query_new(db *d) { query *q = malloc(sizeof *q); q->d = d; return q; } void query_free(query *q) { free(q); }
int query_run(query *q) { q->d->message = "no such table"; return 1; }`;

const kept = { free: false };
const made = await bind(header, source, {
  integers: { "find_byte.return": "bigint", demo_u64: "bigint" },
  status: { codes: ["TOO_SMALL", "WHOLE_TEXT"], describe: ["db_message", "error_name"] },
  handles: {
    Db: { type: "db *", close: "db_close" },
    Query: { type: "query *", close: "query_free", parent: "Db" },
  },
  fields: { "label.*": { as: "string" } },
  parameters: [
    { function: "wide_length", as: "string", nullable: true },
    { name: "text", as: "string" },
    { name: "into", as: "output", length: "room", bytes: false },
    { name: "made", as: "allocated", free: "free" },
    { name: "texts", as: "input", length: "NULL" },
    { name: "list", as: "allocated", length: "NULL", free: "free" },
    { name: "version", as: "fixed", value: "VERSION" },
    { name: "part", as: "fixed", value: "HALF" },
    { name: "size", as: "fixed", value: "sizeof(label)" },
    { name: "on", as: "fixed", value: 1 },
    { function: "job_run", as: "allocated", free: "job_free" },
    { name: "out", as: "output", freeOnFailure: true },
    { name: "path", as: "string" },
  ],
  functions: [
    { function: ["greeting", "job_find"], returns: { string: kept } },
    { function: "short_copy", returns: { string: { free: "free" } } },
    { function: ["numbers", "words"], returns: { list: { length: "NULL", ...kept } } },
    { function: "ramp", returns: { list: { length: "count", free: "free" } } },
    { function: "blob", returns: { list: { length: "blob_size", ...kept } } },
    { function: "squeeze", fails: ["is_error"] },
    { function: ["settle", "step", "job_status", "db_open", "query_run"], returns: "status" },
    { function: "settle", ok: [0, "WHOLE_TEXT"] },
    { function: "step", ok: ["FINE", "ALSO_FINE"] },
    { function: ["job_*", "db_fopen"], errno: true },
    { function: "job_read", fails: ["<0"] },
    { function: "job_parse", fails: ["errno"] },
    { function: "job_find", fails: [null] },
    { function: "db_fopen", returns: { handle: "Db" } },
    { function: "query_new", returns: { handle: "Query" } },
  ],
});
const c = made.api;
const failing = (details) => expect.objectContaining(details);

describe("wide text", () => {
  const text = String.fromCodePoint(
    ...made.inC('for (const wchar_t *c = greeting(); *c; c++) printf("%d\\n", *c);'),
  );

  test("comes whole as a result, an output and a field", () => {
    expect(text).toBe("héllo 🌍");
    expect([c.greeting(), c.wideFill(20), c.wideFill(2), c.wideMade()]).toEqual([
      text,
      text,
      "hé",
      text,
    ]);
    expect(c.labelOf().toArray()).toEqual(["full", text]);
  });

  test("goes in by the size of its characters", () => {
    expect([String(c.wideLength(text))]).toEqual(made.inC('printf("%zu", wcslen(greeting()));'));
    expect([c.wideLength(null), c.shortCopy(text), c.wideTotal([text, "ab"])]).toEqual([
      99,
      text,
      9,
    ]);
    expect(c.labelLength({ name: "🌍b", more: text })).toBe(9);
    expect(box(c.Label).set({ more: text }).get("more")).toBe(text);
    expect(c.shortCopy("x".repeat(9000))).toHaveLength(9000);
    expect(() => c.wideLength("a\0b")).toThrow("NUL");
    expect(() => c.labelLength({ name: "fuller", more: "" })).toThrow("at most 4 characters");
  });
});

test("a list ends at a NULL, or where a parameter or another function says", () => {
  expect([c.numbers(), c.words(), c.wordsMade()]).toEqual([
    [104, -5],
    ["one", "", "three"],
    ["made"],
  ]);
  expect([c.wordTotal(["a", "", "c"]), c.wordTotal([])]).toEqual([3, 0]);
  expect([c.ramp(3), c.ramp(0)]).toEqual([[0, 0.5, 1], []]);
  expect([c.blob(3), c.blob(0)]).toEqual([Uint8Array.of(0, 255, 1), new Uint8Array(0)]);
});

describe("64 bits", () => {
  test("a binding takes its own constants, and gives C's sentinels", () => {
    const expected = made.inC(
      `printf("%zu\\n%d\\n%lu\\n", count_bytes("abc", WHOLE_TEXT), find_byte("abc", 'z') == WHOLE_TEXT, big_id());`,
    );
    const got = [
      c.countBytes("abc", c.WHOLE_TEXT),
      Number(c.findByte("abc", 122) === c.WHOLE_TEXT),
      c.bigId(),
    ];
    expect(got.map(String)).toEqual(expected);
    expect([c.sameLong(-5n), c.isWhole({ most: c.WHOLE_TEXT })]).toEqual([-5, 1]);
    expect(() => c.countBytes("", -1n)).toThrow("limit must be an unsigned 64-bit integer");
    expect(() => c.sameLong(2n ** 63n)).toThrow("x must be a signed 64-bit integer");
  });

  test("a result is tested before it is made a number", () => {
    expect(c.squeeze(5)).toBe(5);
    expect(() => c.squeeze(4)).toThrow(
      failing({ message: "squeeze(room = 4) failed with TOO_SMALL: no room", status: c.TOO_SMALL }),
    );
  });

  test("statuses that round to one number are told apart", () => {
    expect([c.settle(0), c.settle(c.WHOLE_TEXT)]).toEqual([0, c.WHOLE_TEXT]);
    expect(() => c.settle(c.WHOLE_TEXT - 1n)).toThrow("STATUS_18446744073709551614");
  });
});

test("ok and fixed take names, and fixed takes sizeof", () => {
  expect(c.step(101)).toBe(101);
  expect(() => c.step(0)).toThrow("STATUS_0");
  expect([c.fixedSum().toFixed(6)]).toEqual(
    made.inC('printf("%f", fixed_sum(VERSION, HALF, sizeof(label), true));'),
  );
});

describe("errno", () => {
  const [denied, range] = made
    .inC(
      'char *m; job_run(&m); printf("%d\\n", errno); job_parse("99999999999999999999"); printf("%d", errno);',
    )
    .map(Number);

  test("is what the call left, not what its clean-up did", () => {
    expect(c.jobRun()).toEqual({ result: -1, message: "denied", errno: denied });
  });

  test("gives an error Node's code, however the failure shows", () => {
    const error = {
      code: "EACCES",
      errno: denied,
      message: expect.stringContaining("permission denied"),
    };
    expect(() => c.jobStatus(denied)).toThrow(failing({ ...error, status: -1 }));
    expect(() => c.jobRead(denied)).toThrow(failing({ ...error, status: denied }));
    expect(() => c.jobFind(denied)).toThrow(failing(error));
    expect(() => c.dbFopen("/no/such/file")).toThrow(failing({ code: "ENOENT" }));
    expect(() => c.jobParse("9".repeat(20))).toThrow(failing({ code: "ERANGE", errno: range }));
    expect([c.jobRead(0), c.jobFind(0), c.jobParse("-7")]).toEqual([12, "found", -7]);
  });
});

test("an error's text comes from a handle, its parent, or one that a failed call left", () => {
  expect(() => c.dbOpen(1)).toThrow("STATUS_1: no such shelf");
  const db = c.dbOpen(0);
  expect(() => c.queryRun(c.queryNew(db))).toThrow("STATUS_1: no such table");
  db.dispose();
});

test.each([
  [
    { functions: [{ function: "numbers", returns: { string: kept } }] },
    "returns int *, which cannot be text",
  ],
  [{ functions: [{ function: "words", returns: { string: kept } }] }, "which cannot be text"],
  [{ functions: [{ function: "numbers", returns: "function" }] }, "which cannot be called"],
  [{ functions: [{ function: "squeeze", fails: ["<0"] }] }, '"fails" has "<0", which does not fit'],
  [{ functions: [{ function: "step", fails: ["is_error"] }] }, '"fails" has "is_error"'],
  [{ functions: [{ function: "step", ok: ["GOOD"] }] }, 'no status "GOOD"'],
  [
    { functions: [{ function: "blob", returns: { list: { length: "big", ...kept } } }] },
    'the "length" of the list',
  ],
  [
    { parameters: [{ function: "ramp", name: "count", as: "string" }] },
    '"string" does not fit count',
  ],
  [{ parameters: [{ name: "size", as: "fixed", value: "sizeof(db)" }] }, 'no complete type "db"'],
  [{ status: { describe: "step" } }, "status.describe: step must return text"],
])("%j is refused", async (config, message) => {
  expect(await refusal(header, config)).toContain(message);
});

test("the output type-checks", async () => {
  expect(await typeErrors(made.out)).toEqual([]);
});
