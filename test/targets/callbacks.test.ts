import { expect, test } from "vitest";
import { bindC } from "../support/generate.js";

test("a callback gets an unsigned 64-bit argument with its top bit, or a size that throws", async () => {
  const { api } = await bindC(
    `#include <stddef.h>\n#include <stdint.h>
    void wide(void (*f)(uint64_t, uint64_t, int64_t));
    void size(void (*f)(size_t));`,
    `void wide(void (*f)(uint64_t, uint64_t, int64_t)) { f(0xF000000000000001, UINT64_MAX, -1); }
    void size(void (*f)(size_t)) { f(SIZE_MAX); }`,
    { parameters: [{ name: "f", as: "callback", lifetime: "call" }] },
  );
  let seen;
  api.wide((...args) => void (seen = args));
  expect(seen).toEqual([0xf000000000000001n, 2n ** 64n - 1n, -1n]);
  expect(() => api.size(() => {})).toThrow(`C gave ${2n ** 64n - 1n}`);
});
