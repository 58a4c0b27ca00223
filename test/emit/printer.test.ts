import { expect, test } from "vitest";
import { braces, call, code, Final, needsOf, when } from "../../generator/emit/code/code.js";
import { print } from "../../generator/emit/code/print.js";
import { RUNTIME, rt } from "../../generator/emit/code/runtime.js";

const word = (length) => "x".repeat(length);

test("a line of 100 columns stays whole, counting what follows the list", () => {
  expect(print(code`${call("f", word(96))};`)).toBe(`f(${word(96)});`);
  expect(print(code`${call("f", word(97))};`)).toBe(`f(\n  ${word(97)},\n);`);
});

test("the outermost list breaks first, and nested lines keep their indentation", () => {
  const statement = code`throw ${call("f", braces(["a", "b"]), braces([word(60), word(40)]))};`;
  expect(print(when("bad", [statement])).split("\n")).toEqual([
    "if (bad) {",
    "  throw f(",
    "    { a, b },",
    "    {",
    `      ${word(60)},`,
    `      ${word(40)},`,
    "    },",
    "  );",
    "}",
  ]);
});

test("no comma follows a rest parameter", () => {
  expect(print(call("f", word(99), new Final(["...rest"])))).toMatch(/,\n {2}\.\.\.rest\n\)$/);
});

test("needs come from references, never from text that looks like one", () => {
  expect([...needsOf([code`"rt.lock, helpers.x and view"`])]).toEqual([]);
  expect([...needsOf([when("a", [call(rt.lock)])])]).toEqual([RUNTIME]);
});

test("code cannot slip into a string and lose its imports", () => {
  expect(() => `${rt.lock}()`).toThrow("would lose its imports");
});
