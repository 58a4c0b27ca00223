import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packageRoot } from "../../generator/package-root.js";

const built = join(packageRoot, "dist/generator");
const node = (...args) =>
  execFileSync(process.execPath, args, {
    encoding: "utf8",
    env: { ...process.env, NODE_OPTIONS: "" },
  });

/** Whether V8 refuses the bytecode of the command's first file, when it runs with these flags. */
function isRefused(...flags) {
  const script = `import { readFileSync } from "node:fs";
    import { bytecodeOf, scriptOf } from "${pathToFileURL(join(built, "cli/compiled.js"))}";
    const file = ${JSON.stringify(join(built, "command/main.cjs"))};
    console.log(scriptOf(file, readFileSync(bytecodeOf(file))).cachedDataRejected);`;
  return JSON.parse(node(...flags, "--input-type=module", "-e", script));
}

test("V8 takes the bytecode that the build made", () => {
  expect(isRefused()).toBe(false);
});

test("the command runs from its text where V8 refuses the bytecode", () => {
  const { version } = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));
  expect(isRefused("--no-opt")).toBe(true);
  expect(node("--no-opt", join(built, "cli/main.js"), "--version")).toBe(`${version}\n`);
});
