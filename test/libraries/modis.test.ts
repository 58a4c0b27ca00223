import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { greatCircleDistance, openReader } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { failure } from "../earth/support/reading.js";
import { outsideData, tempDir } from "../support/paths.js";

const file = outsideData("real-grids", "rx_MOD09GA.A2008296.h14v17.006.2015181011753.hdf");
const inGdal = (grid, name) => `HDF4_EOS:EOS_GRID:"${file}":${grid}:${name}`;

describe.skipIf(!existsSync(file))(
  "a real MODIS granule, which only the test data's folder has",
  () => {
    it("has GDAL's stored values in every field", () => {
      const reader = openReader(file);
      const out = join(tempDir(), "field.img");
      expect(reader.variables).toHaveLength(21);
      for (const { grid, name } of reader.variables) {
        execFileSync("gdal_translate", ["-q", "-of", "ENVI", inGdal(grid, name), out]);
        const { data } = reader.variable(grid, name).read(undefined, { values: "stored" });
        expect(readFileSync(out).equals(Buffer.from(data.buffer)), name).toBe(true);
      }
    });

    it.each([
      ["MODIS_Grid_1km_2D", "SolarZenith_1"],
      ["MODIS_Grid_500m_2D", "sur_refl_b01_1"],
    ])("has GDAL's position for each pixel of %s that holds data", (grid, name) => {
      const variable = openReader(file).variable(grid, name);
      const { data, shape, fill } = variable.read(undefined, { values: "stored" });
      const pixels = [...data.keys()]
        .filter((at) => data[at] !== fill)
        .map((at) => [Math.floor(at / shape[1]), at % shape[1]]);
      const input = pixels.map(([row, column]) => `${column + 0.5} ${row + 0.5}\n`).join("");
      const args = ["-t_srs", "+proj=longlat +R=6371007.181", inGdal(grid, name)];
      const lines = execFileSync("gdaltransform", args, { input, encoding: "utf8" })
        .trim()
        .split("\n");
      const misses = lines.map((line, at) => {
        const [lon, lat] = line.split(" ").map(Number);
        const place = variable.transform.toLatLon(...pixels[at]);
        // A few centres are just past the map's western edge. GDAL wraps those, and they have no place here.
        if (lon > 179) return Number.isNaN(place.lon) ? 0 : Infinity;
        return greatCircleDistance(place, { lat, lon });
      });
      expect(misses.length).toBeGreaterThan(3000);
      expect(misses.filter((metres) => !(metres < 0.01))).toEqual([]);
    });

    it("does not guess whether 10000 multiplies or divides", () => {
      const reader = openReader(file);
      expect(() => reader.variable("sur_refl_b01_1").statistics()).toThrow(
        failure("UNSUPPORTED", /not certain.*scale_factor 10000/),
      );
      expect(reader.variable("SolarZenith_1").statistics().max).toBeCloseTo(88.45, 6);
    });
  },
);
