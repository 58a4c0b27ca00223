// What the commands do with --target.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { auditBindings, generate, readAbi } from "misr-bindgen";
import { afterEach, describe, expect, test, vi } from "vitest";
import { cli, project } from "../support/generate.js";
import { root, tempDir } from "../support/paths.js";
import { ARM64, header, MACOS, surveyProject, WINDOWS, X64 } from "./survey.js";

const targetsIn = (out) =>
  /target: \[?([^\]]*?)\]?,\n {2}\w/
    .exec(readFileSync(join(out, "library.ts"), "utf8"))[1]
    .match(/[\w-]+/g);

afterEach(() => void vi.unstubAllEnvs());

async function generated(target = "win32-x64,linux-x64") {
  const dir = surveyProject();
  const [file, out] = [join(dir, "survey.h"), join(dir, "out")];
  await generate(file, { target, out });
  return { dir, file, out };
}

test("a snapshot keeps its targets, and gives any of them but no other", async () => {
  const { file, out } = await generated();
  expect(await generate(file, { out, check: true })).toMatchObject({ changed: [] });
  await expect(
    generate(file, { out, fromSnapshot: true, target: "linux-x64,linux-arm64" }),
  ).rejects.toThrow(`not ${ARM64}`);

  await generate(file, { out, fromSnapshot: true, target: "win32-x64" });
  expect(targetsIn(out)).toEqual([WINDOWS]);
  const { warnings } = await generate(file, { out, fromSnapshot: true });
  expect(warnings).toEqual([expect.stringContaining("will not load on this machine")]);
});

test("audit and diff judge each target, and say once what they share", async () => {
  const { dir, file, out } = await generated();
  writeFileSync(file, header.replace("int process", "double process").replace("SAME 7", "SAME 8"));
  const { verdict, changes } = await auditBindings([file], { out });
  const on = changes.map(({ subject, message }) => [subject, /\(on (.*)\)$/.exec(message)?.[1]]);
  expect([verdict, on.sort()]).toEqual([
    "breaking",
    [
      ["SAME", undefined],
      ["attach_console", WINDOWS],
    ],
  ]);

  const abi = cli(["abi", file, "--target", `${X64},${WINDOWS}`]).stdout;
  writeFileSync(join(dir, "new.json"), abi);
  const { status, stdout } = cli([
    "diff",
    join(out, "abi.json"),
    join(dir, "new.json"),
    "--format",
    "json",
  ]);
  expect([status, JSON.parse(stdout).changes.length]).toEqual([1, 2]);
});

test("an audit that cannot read one target does not pass", async () => {
  const { file, out } = await generated();
  writeFileSync(file, `${header}#ifdef _WIN32\n#include <no-such.h>\n#endif\n`);
  const { unchecked } = await auditBindings([file], { out });
  expect(unchecked).toMatchObject([{ name: `survey on ${WINDOWS}`, required: true }]);
});

test("a config may speak of what only one target has, but not of what none has", async () => {
  const dir = surveyProject();
  const config = (name) => ({
    name: "survey",
    header: join(dir, "survey.h"),
    snapshot: join(dir, "abi.json"),
    target: [X64, WINDOWS],
    functions: [{ function: name, pure: true }],
  });
  const options = { out: join(dir, "out"), check: true };
  await expect(generate(config("attach_console"), options)).resolves.toMatchObject({
    fromSnapshot: false,
  });
  await expect(generate(config("attach_consol"), options)).rejects.toThrow("attach_consol");
});

describe("a built-in", () => {
  const shipped = [X64, ARM64, MACOS, "x86_64-apple-darwin"];

  test("has its targets with no cross compiler", async () => {
    for (const target of shipped.slice(1))
      vi.stubEnv(`CC_${target.replaceAll("-", "_")}`, "/no/such/cc");
    const out = tempDir();
    await generate("gctp", { out });
    expect(targetsIn(out)).toEqual(shipped);
  });

  test("has only this machine's once its headers are not the proved ones", async () => {
    const dir = project({
      "cproj.h":
        "#include_next <cproj.h>\n#ifdef __aarch64__\n#define FLAVOUR 1\n#else\n#define FLAVOUR 2\n#endif\ndouble taste(void);\n",
    });
    const out = join(dir, "out");
    await generate("gctp", { out, includeDirs: [dir] });
    expect(targetsIn(out)).toEqual([X64]);
  });

  test.each(["generate", "package"])(
    "%s exits with 2 for a target that the snapshot lacks",
    (command) => {
      const args = [
        command,
        "gctp",
        "--from-snapshot",
        "--target",
        "win32-x64",
        "--out",
        tempDir(),
      ];
      expect(cli(args, { cwd: root })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`not ${WINDOWS}`),
      });
    },
  );
});

describe("headers for another target", () => {
  const headerWith = (text) => join(project({ "plain.h": text }), "plain.h");

  test("are the compiler's own, where those are enough", async () => {
    const file = headerWith("#include <stdint.h>\n#include <limits.h>\nint64_t f(void);\n");
    const { functions } = await readAbi(file, { target: "darwin-arm64" });
    expect(functions[0].returns).toMatchObject({ name: "long long", size: 8 });
  });

  test.each([
    ["darwin-arm64", "", /system headers of arm64-apple-darwin.*SDKROOT/],
    ["darwin-x64", `clang -isystem /usr/include/${X64}`, /is this machine's/],
    ["win32-x64", "", /stdio\.h for x86_64-windows-msvc.*MinGW/],
  ])("are never this machine's C library: %s %s", async (target, cc, advice) => {
    vi.stubEnv("CC", cc);
    await expect(
      readAbi(headerWith("#include <stdio.h>\nint f(FILE *);\n"), { target }),
    ).rejects.toThrow(advice);
  });

  test("are named when they are this machine's copy of a library's", async () => {
    const options = { target: "darwin-arm64", out: tempDir(), check: true };
    const { warnings } = await generate(
      headerWith("#include <sqlite3.h>\nint f(sqlite3 *);\n"),
      options,
    );
    expect(warnings.join()).toContain("this machine's /usr/include/sqlite3.h");
  });
});
