import { delimiter } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { generateBinding, typeErrors } from "../support/generate.js";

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
  });
});
