import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { generateBinding, typeErrors } from "../support/generate.js";
import { hdf } from "./support/granules.js";

const homes = process.env.MTK_RELEASES?.split(delimiter) ?? [];

afterEach(() => vi.unstubAllEnvs());

describe("other releases of the toolkit", () => {
  if (homes.length === 0) it.skip("need MTK_RELEASES, a list of installs or source trees");

  it.each(homes)("generates a binding that type-checks from %s", async (home) => {
    vi.stubEnv("MTKHOME", home);
    const { api, out } = await generateBinding("misr");
    expect(await typeErrors(out)).toEqual([]);
    expect(typeof api.readDataFid).toBe("function");
    expect("openNcFile" in api).toBe(!api.MTK_VERSION.startsWith("1.4"));

    if (!existsSync(join(home, "lib", "libMisrToolkit.so"))) return;
    const region = api.setRegionByPathBlockRange(37, 65, 65);
    const read = (field) => api.readData(hdf, "BlueBand", field, region).databuf;
    expect(read("Blue DN").get(2, 100)).toBe(1000 + 3 * 2 + 100);
    // This status has another number before 1.5.0.
    expect(() => read("Nope")).toThrow(/MTK_INVALID_FIELD: the grid has no such field/);
  });
});
