// The built-in bindings on the targets that they ship for.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { diffModels } from "../../generator/audit/diff-models.js";
import { builtInNames, loadBinding } from "../../generator/config/load.js";
import { readSnapshots } from "../../generator/model/read-snapshot.js";
import { readModel } from "../../generator/pipeline.js";
import { readWithCompiler } from "../../generator/targets/foreign.js";
import { headersDigest } from "../../generator/targets/portable.js";
import { verifyModel } from "../../generator/verify/verify.js";
import { ncgen } from "../netcdf/ncgen.js";
import { fixture, root, tempDir } from "../support/paths.js";
import { hasToolkit } from "../support/toolkit.js";
import * as on from "./support/platforms.js";
import { projectWithTarball } from "./support/tarball.js";

const SHIPPED = [on.X64, on.ARM64, "arm64-apple-darwin", "x86_64-apple-darwin"];

/** Apple's C library, and then Debian's copies of the bound libraries' headers. */
function macOsHeaders(target) {
  // HDF5's Linux build asks for glibc's <features.h>.
  const empty = tempDir();
  writeFileSync(join(empty, "features.h"), "");
  const dirs = [on.folders.macOsHeaders, empty];
  const system = dirs.map((dir) => `-isystem "${dir}"`).join(" ");
  return {
    [`CC_${target.replaceAll("-", "_")}`]: `clang -nostdlibinc ${system} -idirafter /usr/include`,
  };
}

afterEach(() => void vi.unstubAllEnvs());

describe.each(builtInNames())("%s", (name) => {
  const shipped = readSnapshots(join(root, "headers", name, "abi.json"));
  const needsToolkit = name === "misr" && !hasToolkit;

  test("ships for Linux and macOS, on both architectures", async () => {
    const targets = shipped.map(({ target }) => target);
    const isWhole = targets.length === SHIPPED.length || needsToolkit;
    const digest = isWhole ? "" : headersDigest(readModel(await loadBinding(name)));
    expect(targets, `add ${digest} to headers/${name}/portable.json, and generate`).toEqual(
      SHIPPED,
    );
  });

  test.skipIf(needsToolkit).each(SHIPPED.slice(1))("is proved for %s", async (target) => {
    const variables = target === on.ARM64 ? on.arm64Headers : macOsHeaders(target);
    for (const [key, value] of Object.entries(variables)) vi.stubEnv(key, value);
    const read = await readWithCompiler(await loadBinding(name), target);
    const model = shipped.find((one) => one.target === target);

    const { checked, failures } = verifyModel(model, read.request);
    expect(failures).toEqual([]);
    expect(checked).toBeGreaterThan(model.functions.length);
    expect(diffModels(model, read.model)).toMatchObject({ verdict: "none" });
    if (target === on.ARM64) expect(read.hostHeaders).toEqual([]);
  });
});

describe("the unchanged tarball", () => {
  const granule = fixture("misr/granules/MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf");
  const noToolkit = { MTKHOME: "", MISR_LIBRARY: "/no/such/toolkit.so" };
  let dir, here, file;
  beforeAll(() => {
    dir = projectWithTarball(join(on.folders.arm64Modules, "node_modules"));
    here = projectWithTarball(join(root, "node_modules"));
    file = ncgen(`dimensions: lat = 2; lon = 3;
      variables: double lat(lat); lat:units = "degrees_north"; double lon(lon); lon:units = "degrees_east";
        float t(lat, lon); t:units = "K";
      data: lat = 10, 20; lon = 0, 10, 20; t = 1.5, 2, 3, 4, 5, -6;`);
  });

  test.each([on.arm64, on.bun, on.deno])(
    "calls GCTP, netCDF and HDF-EOS on $name, and misses only the toolkit",
    (platform) => {
      for (const [key, value] of Object.entries(noToolkit)) vi.stubEnv(key, value);
      const inC = `#include <stdio.h>
      long utmforint(double, double, double, long), utmfor(double, double, double *, double *);
      int main(void) {
        double x, y;
        utmforint(6378137, 6356752.314245, 0.9996, 11);
        utmfor(-2.06, 0.6, &x, &y);
        printf("[%.9f, %.9f]", x, y);
      }`;
      const program = join(dir, "utm");
      execFileSync("cc", ["-x", "c", "-", "-o", program, "-lgctp", "-lm"], { input: inC });
      const [x, y] = JSON.parse(execFileSync(program, { encoding: "utf8" }).replace(/^[^[]*/, ""));

      expect(
        on.resultOf(platform, platform === on.arm64 ? dir : here, "built-ins.js", file, granule),
      ).toEqual({
        utm: { x: expect.closeTo(x, 6), y: expect.closeTo(y, 6) },
        values: [1.5, 2, 3, 4, 5, -6, "K"],
        grid: 180,
        toolkit: "LIBRARY_NOT_FOUND",
      });
    },
    660_000,
  );

  test("draws on arm64 the quicklook that this machine draws", async () => {
    const earth = "dist/earth/cli/main.js";
    const args = [
      "quicklook",
      granule,
      "BlueBand",
      "Blue Radiance",
      "--blocks",
      "66",
      "--size",
      "200",
    ];
    const quiet = [...args, "--coasts", "none", "-o"];
    const emulated = on.run(
      on.arm64,
      dir,
      [`node_modules/misr-bindgen/${earth}`, ...quiet, "arm64.png"],
      noToolkit,
    );
    expect(emulated).toMatchObject({ status: 0 });
    execFileSync(process.execPath, [join(root, earth), ...quiet, "x64.png"], {
      cwd: dir,
      stdio: "pipe",
    });

    const pixels = async (name) => {
      const image = await loadImage(readFileSync(join(dir, name)));
      const context = createCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      return context.getImageData(0, 0, image.width, image.height).data;
    };
    const [there, ours] = [await pixels("arm64.png"), await pixels("x64.png")];
    expect(there.length).toBe(ours.length);
    expect(new Set(there).size).toBeGreaterThan(100);
    // The two processors round the edges of letters and lines differently.
    const unlike = there.filter((value, i) => Math.abs(value - ours[i]) > 8).length;
    expect(unlike / ours.length).toBeLessThan(0.01);
  }, 660_000);
});
