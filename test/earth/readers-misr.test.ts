import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openReader } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { ncdump, ncgen } from "../netcdf/ncgen.js";
import { fixture, root, tempDir } from "../support/paths.js";
import { recordings } from "../support/recorded.js";
import { band, writeGranule, writeWholeOrbit } from "./support/granules.js";
import {
  LAND,
  PATH_37,
  RADIANCE,
  blockRegion,
  digest,
  expectSameAsToolkit,
  failure,
  seededRandom,
} from "./support/reading.js";

const toolkit = recordings("granules");

const recorded = JSON.parse(readFileSync(fixture("misr", "granules", "expected.json"), "utf8"));
const HDRF = "Hemispherical_Directional_Reflectance_Factor";

describe("a MISR granule", () => {
  it("is known by its content, and describes itself", () => {
    const disguised = join(tempDir(), "data.nc");
    copyFileSync(RADIANCE, disguised);
    expect(openReader(disguised).info).toMatchObject({
      format: "misr-hdf",
      product: "GRP_ELLIPSOID_GM",
      path: 37,
      orbit: 29058,
      camera: "AA",
      blocks: [65, 68],
      startTime: new Date("2005-06-04T18:00:00Z"),
    });
    expect(openReader(LAND).info).toMatchObject({
      format: "misr-netcdf",
      product: "AS_LAND",
      orbit: 29058,
      blocks: [65, 68],
    });
  });

  it("lists what the C library lists", () => {
    const lists = recorded.filter(
      ({ fn, status }) => fn === "MtkFileGridToFieldList" && status === 0,
    );
    expect(lists).toHaveLength(6);
    for (const {
      in: { filename, gridname },
      out,
    } of lists) {
      const { variables } = openReader(fixture("misr", "granules", filename));
      expect(variables.filter(({ grid }) => grid === gridname).map(({ name }) => name)).toEqual(
        out.fieldlist,
      );
    }
  });

  it("previews variables, and gives raw attributes", () => {
    const [radiance, land] = [openReader(RADIANCE), openReader(LAND)];
    expect(radiance.preview("RedBand", "Red Radiance")).toMatchObject({
      datatype: "float32",
      shape: [2048, 2240],
      resolution: 275,
      scale: 0.038,
      fill: 0,
      units: "W m-2 sr-1 um-1",
    });
    expect(radiance.preview("SolarZenith").attributes).toEqual({
      _FillValue: -555,
      units: "degrees",
      valid_range: [0, 90],
    });
    expect(radiance.attributes()).toMatchObject({
      Synthetic: "SYNTHETIC test data",
      "Ocean_blocks.numbers": [1, 2, 3],
    });
    expect(radiance.attributes("RedBand").SunDistanceAU).toBe(1.015);
    expect(land.preview("Normalized_Difference_Vegetation_Index")).toMatchObject({
      scale: 0.0078125,
      offset: -1,
      fill: -9999,
      longName: "Synthetic vegetation index",
    });
    expect(land.attributes("4.4_KM_PRODUCTS").GCTP_projection_parameters).toHaveLength(13);
    expect([...land.array("1.1_KM_PRODUCTS", "Block_Number")]).toEqual([65, 66, 67, 68]);
    expect(
      land.coordinateSystems().map(({ shape, variables }) => [...shape, variables.length]),
    ).toEqual([
      [512, 560, 5],
      [128, 140, 3],
    ]);
  });

  it("puts each pixel where the file's own latitudes and longitudes are", () => {
    const { lat, lon } = openReader(LAND).variable("Elevation").coordinates();
    for (const [ours, name] of [
      [lat, "Latitude"],
      [lon, "Longitude"],
    ]) {
      const errors = ncdump(LAND, name)
        .map((value, i) => Math.abs(value - ours[i]))
        .filter((error) => !Number.isNaN(error));
      expect(errors.length).toBeGreaterThan(16_000);
      expect(Math.max(...errors)).toBeLessThan(1e-5);
    }
  });

  it.each([
    { south: 29, north: 30.5, west: -114, east: -112.25 },
    { south: 20, north: 29, west: -113, east: -60 },
    { south: -90, north: 90, west: -180, east: 180 },
  ])("reads the smallest window round %j", (box) => {
    const variable = openReader(LAND).variable("Elevation");
    const count = ({ lat, lon }) =>
      lat.filter(
        (_, i) =>
          lat[i] >= box.south && lat[i] <= box.north && lon[i] >= box.west && lon[i] <= box.east,
      ).length;
    expect(count(variable.coordinates(box))).toBe(count(variable.coordinates()));
    const { shape, transform } = variable.read(box);
    for (const stride of [
      [1, 0],
      [0, 1],
    ]) {
      // A corner of the box may reach into one row or column that has no centre inside it.
      const inner = transform.subset({
        start: stride.map((step) => 2 * step),
        shape: shape.map((size, axis) => size - 2 * stride[axis]),
      });
      expect(count(inner.coordinates())).toBeLessThan(count(variable.coordinates()));
    }
  });

  it("summarises without fill, and converts units", () => {
    const all = ncdump(LAND, "Elevation");
    const valid = all.filter((value) => !Number.isNaN(value));
    const mean = valid.reduce((a, b) => a + b) / valid.length;
    const deviation = Math.sqrt(
      valid.reduce((sum, value) => sum + (value - mean) ** 2, 0) / valid.length,
    );
    const steps = [];
    expect(
      openReader(LAND)
        .variable("Elevation")
        .statistics(undefined, { onProgress: ({ done, total }) => steps.push(done / total) }),
    ).toEqual({
      count: valid.length,
      missing: all.length - valid.length,
      min: Math.min(...valid),
      max: Math.max(...valid),
      mean: expect.closeTo(mean, 9),
      standardDeviation: expect.closeTo(deviation, 9),
      units: "m",
    });
    expect(steps).toEqual([0.25, 0.5, 0.75, 1]);
    const feet = openReader(LAND, { units: { Elevation: "ft" } })
      .variable("Elevation")
      .read();
    expect([feet.units, feet.fill]).toEqual(["ft", NaN]);
    expect([...feet.data]).toEqual(all.map((metres) => metres / 0.3048));
  });

  it("reads into an array of the caller's", () => {
    const reader = openReader(RADIANCE);
    const radiance = reader.variable("Blue Radiance");
    for (const variable of [
      radiance,
      radiance.inUnits("mW/cm2/sr/um"),
      reader.variable("Blue Brf"),
    ]) {
      const { data } = variable.read();
      const into = data.slice().fill(7);
      expect(variable.read(undefined, { into }).data).toBe(into);
      expect(digest(into)).toBe(digest(data));
    }
    expect(() => radiance.read(undefined, { into: new Float32Array(3) })).toThrow(
      /into must be a Float32Array of 286720/,
    );
  });

  it("slices by name, by position or as the toolkit does", () => {
    const reader = openReader(LAND);
    const expected = digest(
      expectSameAsToolkit(
        toolkit,
        reader,
        "1.1_KM_PRODUCTS",
        `${HDRF}[1][5]`,
        blockRegion(toolkit, 65, 68),
      ),
    );
    const variable = reader.variable(HDRF);
    expect(digest(variable.slice([1, 5]).read().data)).toBe(expected);
    expect(digest(variable.slice({ Camera_Dim: 5 }).slice([1]).read().data)).toBe(expected);
    expect(variable.slice({ Camera_Dim: 5 }).info.dimensions).toEqual([
      { name: "Band_Dim", size: 4 },
    ]);
    expect(() => variable.read()).toThrow(
      failure("BAD_SLICE", /Band_Dim \(0 to 3\), Camera_Dim \(0 to 8\)/),
    );
    expect(() => reader.variable(`${HDRF}[4][0]`)).toThrow(
      failure("BAD_SLICE", /no index 4 along Band_Dim/),
    );
  });

  it("gives the C library's pixel times", () => {
    const variable = openReader(RADIANCE).variable("Red Radiance");
    const calls = recorded.filter(({ fn, status }) => fn === "MtkPixelTime" && status === 0);
    expect(calls).toHaveLength(4);
    for (const {
      in: { som_x, som_y },
      out,
    } of calls) {
      const time = variable.timeAt(PATH_37.inverse({ x: som_x, y: som_y }));
      expect(Math.abs(time - Date.parse(out.pixel_time))).toBeLessThanOrEqual(1);
    }
    // The C library has no time for exactly lines 0 and 256 of a block. Lines are 40.8 ms apart.
    const timeOf = (row) => variable.timeAt(variable.transform.toLatLon(row, 1000));
    for (const row of [512, 768])
      expect(Math.abs(timeOf(row + 1) - timeOf(row) - 40.8)).toBeLessThan(2);
    expect(variable.timeAt({ lat: 0, lon: 0 })).toBeUndefined();
    expect(() => openReader(LAND).variable("Elevation").timeAt({ lat: 30, lon: -113 })).toThrow(
      failure("NO_TIME", /no Time/),
    );
  });

  it("in netCDF follows its table of blocks, its Time, and attributes of other types", () => {
    const counts = Array.from({ length: 16 * 34 }, (_, i) => i);
    const reader = openReader(
      ncgen(`
      :Path_number = 37; :Start_block = 65; :End_block = 67; :Local_granule_id = "MISR_AM1_AS_LAND_P037_O029058_F08_9999.nc";
      group: COARSE { dimensions: X_Dim = 16; Y_Dim = 34; Block_Number = 2;
      variables: int Block_Number(Block_Number), Block_Start_X_Index(Block_Number), Block_Start_Y_Index(Block_Number);
        double Time(X_Dim); Time:units = "seconds since 2005-06-04T18:00:00Z";
        ushort Single(X_Dim, Y_Dim); Single:scale_factor = 0.0123f; Single:add_offset = -0.77f; Single:valid_range = 3US, 500US; Single:_FillValue = 65533US;
        ushort Double(X_Dim, Y_Dim); Double:scale_factor = 0.1; Double:_FillValue = 65533US;
        short Signed(X_Dim, Y_Dim); Signed:scale_factor = 0.5f; Signed:units = "m";
        :resolution_in_meters = 17600; :block_size_in_lines = 8; :block_size_in_samples = 32;
      data: Block_Number = 65, 67; Block_Start_X_Index = 0, 8; Block_Start_Y_Index = 2, 0;
        Time = ${counts.slice(0, 16)}; Single = ${counts}; Double = ${counts}; Signed = ${counts}; }`),
    );
    const region = blockRegion(toolkit, 64, 68);
    for (const name of ["Single", "Signed"])
      expectSameAsToolkit(toolkit, reader, "COARSE", name, region);
    const variable = reader.variable("Double");
    expect(variable.cachedGrid().get(17, 4)).toBe((9 * 34 + 4) * 0.1);
    expect(reader.variable("Signed").read().units).toBeUndefined();
    expect(reader.variable("Signed").statistics()).toMatchObject({
      count: 512,
      max: 541 / 2,
      units: "m",
    });
    expect(variable.timeAt(variable.transform.toLatLon(17, 4))).toEqual(
      new Date("2005-06-04T18:00:09Z"),
    );
    expect(variable.timeAt(variable.transform.toLatLon(9, 4))).toBeUndefined();
  });

  it("names the cause of a mistake, and what there is", () => {
    const reader = openReader(RADIANCE);
    expect(() => reader.variable("RedBnad", "Red Radiance")).toThrow(
      failure("UNKNOWN_GRID", /"BlueBand", "GreenBand"/),
    );
    expect(() => reader.variable("RedBand", "Red radiance")).toThrow(
      failure("UNKNOWN_VARIABLE", /"Red Radiance", "Red RDQI"/),
    );
    expect(() => reader.variable("RedBand", "Blue DN")).toThrow(
      failure("UNKNOWN_VARIABLE", /it is in "BlueBand"/),
    );
    const variable = reader.variable("Blue DN");
    expect(() => variable.read({ blocks: [68, 65] })).toThrow(/last block must be .* from 68/);
    expect(() => variable.read({ south: 0, north: 1, west: 0, east: 1 })).toThrow(
      failure("BAD_REGION", /no pixel within/),
    );
    expect(() => openReader(LAND).variable("X_Dim")).toThrow(
      failure("UNKNOWN_GRID", /several grids/),
    );
  });

  it("opens a product that the toolkit does not know, with its stored fields", () => {
    const grids = { RedBand: band("Red", 17600) };
    const reader = openReader(writeGranule(tempDir(), { product: "NOVEL", blocks: [1, 1], grids }));
    expect(reader.variables).toMatchObject([{ name: "Red Radiance/RDQI", shape: [8, 32] }]);
  });

  it("reports a damaged block, where the C library gives fill", () => {
    const file = writeGranule(tempDir(), {
      product: "GRP_ELLIPSOID_GM",
      blocks: [65, 65],
      grids: { RedBand: band("Red", 1100) },
    });
    const bytes = readFileSync(file);
    const stream = bytes.indexOf(Buffer.of(0x78, 0x01));
    writeFileSync(file, bytes.fill(0xff, stream + 2, stream + 200));
    expect(() => openReader(file).variable("Red Radiance").read()).toThrow(
      failure("DAMAGED", /block 65 of "Red Radiance\/RDQI"/),
    );
  });
});

describe("a cached MISR grid", () => {
  it("gives the toolkit's values from the last few blocks", () => {
    const [reader, region] = [openReader(RADIANCE), blockRegion(toolkit, 65, 68)];
    const whole = expectSameAsToolkit(toolkit, reader, "BlueBand", "Blue Brf", region);
    const grid = openReader(RADIANCE).variable("Blue Brf").cachedGrid({ cacheBytes: 600_000 });
    expect([grid.shape, grid.tileShape, grid.usage.tilesRead]).toEqual([[512, 560], [128, 512], 0]);
    const reads = [0, 128, 0, 256, 0, 128].map((row) => (grid.get(row, 200), grid.usage.tilesRead));
    expect(reads).toEqual([1, 2, 2, 3, 3, 4]);
    const random = seededRandom(3);
    for (let row = 0; row < 512; row++) {
      for (const column of [0, 559, Math.floor(random() * 560)])
        expect(grid.get(row, column)).toBe(whole[row * 560 + column]);
    }
    expect(grid.usage).toMatchObject({ tiles: 2 });
    expect(grid.at(grid.transform.toLatLon(300.4, 99.6))).toBe(whole[300 * 560 + 100]);
    expect(Array.from(grid.tiles(), ({ window }) => window.column)).toEqual([48, 32, 16, 0]);
  });

  it("scans a whole orbit within its limit plus 150 MB, reading each block once", () => {
    const script = `import { openReader } from "misr-bindgen/earth";
      const grid = openReader(process.argv[1]).variable("Red Radiance").cachedGrid({ cacheBytes: 32e6 });
      const before = process.memoryUsage.rss();
      let lit = 0;
      for (let row = 0; row < grid.shape[0]; row += 32) for (let column = 0; column < grid.shape[1]; column += 16) lit += grid.get(row, column) > 0;
      console.log(JSON.stringify({ ...grid.usage, lit, growth: process.resourceUsage().maxRSS * 1024 - before }));`;
    const args = ["--input-type=module", "-e", script, writeWholeOrbit(tempDir())];
    const { tilesRead, bytes, lit, growth } = JSON.parse(
      execFileSync(process.execPath, args, { cwd: root }),
    );
    expect(tilesRead).toBe(180);
    expect(lit).toBeGreaterThan(0.9 * 180 * 16 * 128);
    expect(bytes).toBeLessThanOrEqual(32e6);
    expect(growth).toBeLessThan(32e6 + 150e6);
  });
});
