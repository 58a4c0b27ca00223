// misr-bindgen itself, as a project gets it from `npm pack`.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { root, tempDir } from "../support/paths.js";
import { typeErrorsIn } from "./consumer.js";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entries = Object.keys(manifest.exports)
  .filter((entry) => entry !== "./package.json")
  .map((entry) => `misr-bindgen${entry.slice(1)}`);
const bindings = entries.filter((entry) => !/^misr-bindgen(\/earth)?$/.test(entry));

let files;
beforeAll(() => {
  // In the checkout itself, npm would run `prepare` and rebuild dist/ under the other tests.
  const copy = tempDir();
  const folders = new Set(manifest.files.map((pattern) => pattern.split("/")[0]));
  for (const entry of [...folders, "README.md", "LICENSE"])
    cpSync(join(root, entry), join(copy, entry), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const listing = execFileSync("npm", ["pack", "--dry-run", "--json"], { cwd: copy });
  files = JSON.parse(listing)[0].files.map(({ path }) => path);
});

/** A project that has the packed files, and only these of our dependencies. */
function projectWith(dependencies) {
  const dir = tempDir();
  for (const file of files) cpSync(join(root, file), join(dir, "node_modules/misr-bindgen", file));
  for (const name of dependencies) {
    const link = join(dir, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(root, "node_modules", name), link);
  }
  writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
  return dir;
}

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

const evaluate = (cwd, code) => node(cwd, "--input-type=module", "--eval", code);
const importing = (names) => names.map((name, i) => `import * as m${i} from "${name}";\n`).join("");

test("the tarball has the manual, but no source, test or internal declaration", () => {
  expect(files).toEqual(expect.arrayContaining(["docs/upgrading.md", "headers/misr/abi.json"]));
  const unwanted = /(?<!\.d)\.ts$|\.map$|^(test|scripts|generated)\/|\/(cli|parse)\/.*\.d\.ts$/;
  expect(files.filter((file) => unwanted.test(file))).toEqual([]);
});

test("the bindings, their pools and the runtime load no package but koffi", () => {
  const program = `${importing(bindings)}
    import { createPool, strerror } from "misr-bindgen/netcdf";
    console.log(strerror(0), await createPool({ size: 1 }).strerror(0));`;
  expect(evaluate(projectWith(["koffi"]), program)).toBe("No error No error");
});

test("misr loads netCDF's library, but not the rest of that binding", () => {
  const dir = projectWith(["koffi"]);
  for (const file of ["generated/netcdf/index.js", "headers/netcdf/helpers/index.js"])
    rmSync(join(dir, "node_modules/misr-bindgen/dist", file));
  const program = `
    import { GeoCoord } from "misr-bindgen/misr";
    console.log(new GeoCoord(1, 2).lon);`;
  expect(evaluate(dir, program)).toBe("2");
});

test("earth loads neither the generator's packages nor, until it draws, the pictures'", () => {
  const program = `
    import { openShoreline } from "misr-bindgen/earth";
    console.log(openShoreline({ resolution: "crude" }).levelAt({ lat: 40, lon: -100 }));`;
  expect(evaluate(projectWith(["koffi", "flatbush", "lru-cache", "polyclip-ts"]), program)).toBe(
    "1",
  );
});

describe("with no development dependency", () => {
  let dir;
  beforeAll(() => (dir = projectWith(Object.keys(manifest.dependencies))));
  const command = (name, ...args) =>
    node(dir, join("node_modules/misr-bindgen", manifest.bin[name]), ...args);

  test("every export loads", () => {
    const sizes = entries.map((_, i) => `Object.keys(m${i}).length > 0`);
    expect(
      JSON.parse(evaluate(dir, `${importing(entries)} console.log(JSON.stringify([${sizes}]))`)),
    ).toEqual(entries.map(() => true));
  });

  test("every export's declarations compile, with no @types package", () => {
    // openReader takes a URL, which both Node's types and the DOM's declare.
    expect(
      typeErrorsIn(dir, `${importing(entries)} declare global { interface URL {} }`, "es2022"),
    ).toBe("");
  });

  test("both commands work", () => {
    expect(command("misr-bindgen", "generate", "gctp")).toMatch(/gctp: generated\/gctp is written/);
    expect(command("misr-bindgen", "audit", "gctp")).toMatch(/none/);
    command("misr-earth", "map", "--bounds", "0,40,10,50", "--size", "200", "-o", "map.png");
    expect(readFileSync(join(dir, "map.png")).toString("latin1", 1, 4)).toBe("PNG");
  });
});
