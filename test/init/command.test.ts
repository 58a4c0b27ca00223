import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, compileLibrary, generateBinding, project } from "../support/generate.js";

const HEADER = `#include <stddef.h>
typedef enum { KIT_OK, KIT_ERROR_RANGE, KIT_ERROR_MEMORY } kit_status;
typedef struct kit_bag kit_bag;
typedef struct { double x, y; } kit_point;
typedef struct { int n; double *values __attribute__((counted_by(n))); } kit_series;

void kit_bag_free(kit_bag *bag);
kit_bag *kit_bag_new(int size);
kit_status kit_bag_open(const char *name, kit_bag **bag);
kit_status kit_bag_size(const kit_bag *bag, int *count);
void kit_release(void *memory);
char *kit_greet(const char *name) __attribute__((malloc(kit_release, 1)));
void kit_ramp(short *to, int k) __attribute__((access(write_only, 1, 2)));
/**
 * @param[in] by How much.
 * @param[in,out] level The level.
 */
void kit_raise(double by, double *level);
/**
 * kit_sum:
 * @terms: (array length=k): what to add
 * @total: (out): the answer
 */
void kit_sum(int k, const double *terms, double *total);
double kit_norm(const kit_point *point);
kit_status kit_point_at(double angle, kit_point *point);
int kit_checksum(const void *data, size_t size);
double kit_mean(kit_series series);

/* Of these, nothing says how much is read or written, or that C lets go. */
void kit_name(const kit_bag *bag, char *name);
void kit_weights(const kit_bag *bag, double *weights);
void kit_to_arrays(const kit_bag *bag, double *angle);
/** @param[out] shape An array with room for each dimension. */
void kit_shape(const kit_bag *bag, int *shape);
double kit_dot(int n, const double *values, int stride);
void kit_put(int type, size_t count, const void *data);
void kit_bag_set_source(kit_bag *bag, const unsigned char *data, size_t size);
int kit_pick(const char *key, int n);
kit_bag *kit_bag_create_merged(kit_bag **bags, int count);
`;

const SOURCE = `#include <stdio.h>
#include <stdlib.h>
#include "kit.h"
struct kit_bag { int size; };
void kit_bag_free(kit_bag *bag) { free(bag); }
kit_bag *kit_bag_new(int size) { kit_bag *bag = malloc(sizeof *bag); bag->size = size; return bag; }
kit_status kit_bag_open(const char *name, kit_bag **bag) { if (!*name) return KIT_ERROR_RANGE; *bag = kit_bag_new(*name); return KIT_OK; }
kit_status kit_bag_size(const kit_bag *bag, int *count) { *count = bag->size; return KIT_OK; }
void kit_release(void *memory) { free(memory); }
char *kit_greet(const char *name) { char *text = malloc(32); snprintf(text, 32, "hi %s", name); return text; }
void kit_ramp(short *to, int k) { while (k--) to[k] = k; }
void kit_raise(double by, double *level) { *level += by; }
void kit_sum(int k, const double *terms, double *total) { while (k--) *total += terms[k]; }
double kit_norm(const kit_point *point) { return point->x + point->y; }
kit_status kit_point_at(double angle, kit_point *point) { *point = (kit_point){ angle, 1 }; return KIT_OK; }
int kit_checksum(const void *data, size_t size) { return size ? *(const char *)data + size : 0; }
double kit_mean(kit_series series) { return series.values[series.n - 1]; }
`;

const cwd = project({ "kit.h": HEADER, "kit.c": SOURCE });
compileLibrary(join(cwd, "libkit.so"), [join(cwd, "kit.c")]);
const init = (...args) => cli(["init", ...args], { cwd });
const drafted = init("kit.h", "--lib", "./libkit.so", "--out", "config/kit.ts");
const text = readFileSync(join(cwd, "config/kit.ts"), "utf8");
const { api: kit, plan } = await generateBinding(join(cwd, "config/kit.ts"));

describe("a draft, unedited", () => {
  test("follows attributes, Doxygen and gtk-doc", () => {
    expect(kit.greet("you")).toBe("hi you");
    expect(kit.ramp(3)).toEqual(Int16Array.of(0, 1, 2));
    expect(kit.raise(2, 5)).toBe(7);
    expect(kit.sum([1, 2, 4])).toBe(7);
    expect(kit.mean({ n: 2, values: [1, 2.5] })).toBe(2.5);
  });

  test("finds the prefix, the status, handles, structs, text and lengths", () => {
    const bags = [kit.bagNew(3), kit.bagOpen("A")];
    expect(bags.map((bag) => kit.bagSize(bag))).toEqual([3, 65]);
    bags.forEach((bag) => bag.dispose());
    expect(() => kit.bagSize(bags[0])).toThrow();
    expect(() => kit.bagOpen("")).toThrow("KIT_ERROR_RANGE");
    expect(kit.norm(kit.pointAt(2))).toBe(3);
    expect(kit.checksum(Uint8Array.of(10, 0))).toBe(12);
  });

  test("leaves out every read or write whose length, or lifetime, is not certain", () => {
    expect(plan.undescribed.map((each) => `${each.function} ${each.parameter}`)).toEqual([
      "kit_release memory",
      "kit_name name",
      "kit_weights weights",
      "kit_to_arrays angle",
      "kit_shape shape",
      "kit_dot values",
      "kit_put data",
      "kit_bag_set_source data",
      "kit_pick key",
      "kit_bag_create_merged bags",
    ]);
    expect(plan.stale).toEqual([]);
  });

  test("says why for each rule, and what it matches", () => {
    expect(text).toMatch(/its `access` attribute[^{]*kit_ramp\(to\)/);
    expect(text).toMatch(/\/\/ Doubtful\. [^{]*kit_weights\(weights\)[^{]*\n *\/\/ \{/);
    expect(text).toContain('header: "../kit.h"');
    expect(drafted).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/describes \d+ of \d+ pointer/),
    });
  });
});

test("init never overwrites a file, and needs one that can hold comments", () => {
  writeFileSync(join(cwd, "mine.ts"), "// mine");
  expect(init("kit.h", "--out", "mine.ts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("never overwrites"),
  });
  expect(readFileSync(join(cwd, "mine.ts"), "utf8")).toBe("// mine");
  expect(init("kit.h", "--out", "kit.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("must end in .ts"),
  });
});

test("init names a handle after its library, and takes every code of an enum that an int returns", () => {
  const header = `typedef struct kiln_set *kiln_t;
    typedef enum { KILN_OK, KILN_TOO_HOT = -1, KILN_DOOR_FAIL = -2 } kiln_rc;
    kiln_t kiln_open(int flags); void kiln_close(kiln_t); int kiln_fire(kiln_t, int degrees);`;
  writeFileSync(join(cwd, "kiln.h"), header);
  expect(init("kiln.h", "--out", "kiln.config.ts").status).toBe(0);
  const text = readFileSync(join(cwd, "kiln.config.ts"), "utf8");
  expect(text).toContain('Kiln: { type: "kiln_set *", close: "kiln_close" }');
  expect(text).toContain('status: { codes: "kiln_rc" }');
});
