import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { cli } from "../support/generate.js";
import { fixture, root, tempDir } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";
import { contents, install } from "./consumer.js";

function made(target) {
  const out = join(tempDir(), "package");
  expect(cli(["package", target, "--out", out])).toMatchObject({ status: 0 });
  return out;
}

describe("zlib.h, with no config", () => {
  let out, user;
  beforeAll(() => (user = install((out = made("/usr/include/zlib.h")))));

  test("gets a name that Node's own zlib does not hide, and depends on koffi alone", () => {
    const manifest = JSON.parse(readFileSync(join(out, "package.json"), "utf8"));
    expect([manifest.name, Object.keys(manifest.dependencies)]).toEqual([
      "zlib-binding",
      ["koffi"],
    ]);
  });

  test("makes real calls: directly, raw, and through a pool", () => {
    const answers = user.json(`
      import { crc32, compressBound, createPool } from "zlib-binding";
      import * as raw from "zlib-binding/raw";
      const bytes = Buffer.from("123456789");
      const pooled = await createPool().compressBound(1000);
      console.log(JSON.stringify([crc32(0, bytes, 9), raw.crc32(0, bytes, 9), pooled === compressBound(1000)]));`);
    // The published check value of CRC-32.
    expect(answers).toEqual([0xcbf43926, 0xcbf43926, true]);
  });

  test("type-checks in a consumer", () => {
    const errors = user.typeErrors(`
      import { compressBound, createPool, Z_OK } from "zlib-binding";
      import * as raw from "zlib-binding/raw";
      import { PoolError } from "zlib-binding/runtime";
      await using pool = createPool({ size: 1 });
      const sizes: number[] = [compressBound(Z_OK), await pool.with({ timeout: 5 }).compressBound(1)];
      // @ts-expect-error: text is not a length
      compressBound("1");
      // @ts-expect-error: nor is it in a pool
      pool.compressBound("1");
      // @ts-expect-error: a pointer cannot cross
      pool.gzopen;
      export const used = [sizes, raw.crc32, PoolError];`);
    expect(errors).toBe("");
  });
});

describe("misr", () => {
  let out, user;
  beforeAll(() => (user = install((out = made("misr")))));

  test("has value types that work with no toolkit, and type-checks in a consumer", () => {
    const program = `
      import { GeoCoord } from "misr";
      console.log(JSON.stringify(new GeoCoord(1, 2).toArray()));`;
    expect(user.json(program)).toEqual([1, 2]);
    const errors = user.typeErrors(`
      import { createPool, DataType, setRegionByPathBlockRange } from "misr";
      const region = setRegionByPathBlockRange(37, 32, 40);
      const { databuf } = await createPool().readData("file", "grid", "field", region);
      export const data: Float32Array | null = databuf.datatype === DataType.float ? databuf.data : null;
      // @ts-expect-error: structs are immutable
      region.geo.ctr.lat = 0;`);
    expect(errors).toBe("");
  });

  test("has every export in its reference", () => {
    const names = user.json('console.log(JSON.stringify(Object.keys(await import("misr"))))');
    const reference = readFileSync(join(out, "API.md"), "utf8");
    expect(names.length).toBeGreaterThan(250);
    expect(names.filter((name) => !reference.includes(`\n### \`${name}\`\n`))).toEqual([]);
  });

  test("has the netCDF binding whole, so that one for other targets can take its place", () => {
    const helpers = readFileSync(join(out, "lib/support/headers/misr/helpers/index.js"), "utf8");
    expect(helpers).toContain('/generated/netcdf/index.js"');
    expect(helpers).not.toContain("nc_open");
  });

  test("is the same bytes when made by an installed copy of us, which has no source", () => {
    const copy = join(tempDir(), "elsewhere é");
    const shipped = ["package.json", "LICENSE", "dist", "templates", "headers"];
    const filter = (path) => !path.endsWith(".ts") || path.endsWith(".d.ts");
    for (const entry of shipped)
      cpSync(join(root, entry), join(copy, entry), { recursive: true, filter });
    symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
    const cwd = tempDir();
    const args = [join(copy, "dist/generator/cli/main.js"), "package", "misr", "--out", "."];
    execFileSync(process.execPath, args, { cwd, stdio: "pipe" });
    expect(contents(cwd)).toEqual(contents(out));
  });

  describeToolkit("with the toolkit", () => {
    test("makes real calls, also through the netCDF binding inside it", () => {
      const name = "MISR_AM1_AS_LAND_P037_O029058_F08_9999.nc";
      const [centre, id] = user.json(`
        import { setRegionByPathBlockRange, createPool } from "misr";
        const id = await createPool().fileAttrGet(${JSON.stringify(fixture("misr", "granules", name))}, "Local_granule_id");
        console.log(JSON.stringify([setRegionByPathBlockRange(37, 32, 40).geo.ctr.toArray(), id.text()]));`);
      expect([centre, id]).toEqual([[67.28628518822661, -95.22204196033839], name]);
    });
  });
});
