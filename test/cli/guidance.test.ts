// What the command tells a person to do next.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, project } from "../support/generate.js";
import { root } from "../support/paths.js";

test("a home variable that leads to no headers is named, with its value", () => {
  const home = { env: "SUMS_HOME", includeDirs: ["include"], libDirs: ["lib"] };
  const cwd = project({
    "sums.h": "#define ONE 1\n",
    "sums.json": JSON.stringify({ name: "sums", header: "sums.h", home }),
  });
  const notices = (SUMS_HOME) => cli(["generate", "sums.json"], { cwd, env: { SUMS_HOME } }).stderr;
  expect(notices(join(cwd, "typo"))).toContain(`SUMS_HOME is ${cwd}/typo, which does not exist`);
  expect(notices(cwd)).toContain(`SUMS_HOME is ${cwd}, which has no include`);
  mkdirSync(join(cwd, "include"));
  expect(notices(cwd)).not.toContain("SUMS_HOME");
});

test("upgrading a built-in in a project says where to import it from", () => {
  const cwd = project();
  const old = JSON.parse(readFileSync(join(root, "headers/gctp/abi.json"), "utf8"));
  old.constants.pop();
  mkdirSync(join(cwd, "out"));
  writeFileSync(join(cwd, "out/abi.json"), JSON.stringify(old));
  const generate = (...flags) =>
    cli(["generate", "gctp", "--out", "out", ...flags], { cwd }).stderr;
  expect(generate()).toBe("gctp: import it from out; misr-bindgen/gctp is as it was\n");
  // A symbol that the config expects to be absent is no news.
  expect(generate()).toBe("");
  expect(generate("--verbose")).toContain("close_file is declared, but the library does not");
});

test("a command's help names the built-ins and the exit codes", () => {
  const help = cli(["audit", "--help"]).stdout.replace(/\s+/g, " ");
  expect(help).toContain("a built-in binding (gctp, hdfeos, misr, netcdf)");
  expect(help).toContain("Exit codes: 0 fine; 1 a finding");
});
