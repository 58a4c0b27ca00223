import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { openShoreline, installedShorelineResolutions } from "misr-bindgen/earth";
import { describe, expect, test } from "vitest";
import { fixture, tempDir } from "../support/paths.js";

const json = (name) => JSON.parse(readFileSync(fixture("gshhg", name), "utf8"));
const RESOLUTIONS = ["crude", "low", "intermediate"];
const installed = RESOLUTIONS.every((name) => installedShorelineResolutions().includes(name));

function using(options, body) {
  const shoreline = openShoreline(options);
  try {
    return body(shoreline);
  } finally {
    shoreline.dispose();
  }
}

const levels = (options, places) =>
  using(options, (shoreline) => places.map(([lon, lat]) => shoreline.levelAt({ lat, lon })));

function tally(lines) {
  const byLevel = {};
  for (const { value, pointCount } of lines) {
    byLevel[value] ??= { segments: 0, points: 0 };
    byLevel[value].segments++;
    byLevel[value].points += pointCount;
  }
  return byLevel;
}

describe.skipIf(!installed)("Debian's gmt-gshhg-low (skipped when it is not installed)", () => {
  const { points } = json("landmask.json");
  const places = points.map(({ lon, lat }) => [lon, lat]);
  const { binned } = json("counts.json");

  test.each(RESOLUTIONS)("levelAt agrees with GMT at %s resolution", (resolution) => {
    expect(levels({ resolution }, places)).toEqual(points.map(({ level }) => level[resolution[0]]));
  });

  test("and with GMT's grounding line", () => {
    const options = { resolution: "intermediate", antarctica: "grounding-line" };
    expect(levels(options, places)).toEqual(points.map((point) => point.levelGroundingLineI));
  });

  // From `gmt select -Di -A…`: Adelaide Island, a pond on Manitoulin Island, Lake Superior, Malta,
  // the Ross Ice Shelf, the South Pole, and Wrangel Island from both sides.
  const KNOWN = [
    [-68.5, -67.2],
    [-82.2, 45.78],
    [-87.5, 47.6],
    [14.42, 35.87],
    [180, -80],
    [0, -90],
    [180, 71.2],
    [-180, 71.2],
  ];
  test.each([
    [{}, [1, 4, 2, 1, 1, 1, 1, 1]],
    [{ antarctica: "grounding-line" }, [1, 4, 2, 1, 0, 1, 1, 1]],
    [{ minArea: 5000 }, [0, 2, 2, 0, 1, 1, 1, 1]],
    [{ maxLevel: 1 }, [1, 1, 1, 1, 1, 1, 1, 1]],
  ])("filters as GMT does with %j", (filter, expected) => {
    expect(levels({ resolution: "intermediate", ...filter }, KNOWN)).toEqual(expected);
  });

  test.each(RESOLUTIONS)("has the counted segments at %s resolution", (resolution) => {
    const counts = (name) => binned[`binned_${name}_${resolution[0]}.nc`];
    using({ resolution }, (shoreline) => {
      const { 6: groundingLine, ...iceFront } = counts("GSHHS").byLevel;
      expect(groundingLine.segments).toBeGreaterThan(0);
      expect([shoreline.binSize * 60, shoreline.binCount]).toEqual([
        counts("GSHHS").binMinutes,
        counts("GSHHS").bins,
      ]);
      expect(tally(shoreline.lines())).toEqual(iceFront);
      expect(tally(shoreline.borders())).toEqual(counts("border").byLevel);
      expect(tally(shoreline.rivers())).toEqual(counts("river").byLevel);
      expect(Object.keys(tally(shoreline.rivers(undefined, { minLevel: 8, maxLevel: 9 })))).toEqual(
        ["8", "9"],
      );
    });
  });

  test("polygons of any area hold the places that GMT says", () => {
    using({ resolution: "low" }, (shoreline) => {
      const margin = fc.integer({ min: 0, max: 25 });
      fc.assert(
        fc.property(fc.constantFrom(...points), margin, margin, ({ lat, lon, level }, dx, dy) => {
          const area = {
            west: lon - dx,
            east: lon + dx,
            south: Math.max(-90, lat - dy),
            north: Math.min(90, lat + dy),
          };
          expect(shoreline.polygons(area).smallestAt({ lat, lon })?.value ?? 0).toBe(level.l);
        }),
        { seed: 3, numRuns: 150 },
      );
    });
  });

  test("polygons are joined across bins, and have GSHHG's own areas", () => {
    using({ resolution: "low", minArea: 5e5, maxLevel: 1 }, (shoreline) => {
      const polygons = shoreline.polygons().geometries();
      // Six continents, Greenland, New Guinea, Borneo and Madagascar.
      expect(polygons).toHaveLength(10);
      for (const polygon of polygons) {
        expect(Math.abs(polygon.area() / 1e6 / polygon.properties.area - 1)).toBeLessThan(0.015);
      }
      // Only Eurasia is in two parts, where the antimeridian cuts it.
      expect(polygons.filter(({ parts }) => parts.length > 1).map(({ id }) => id)).toEqual([0]);
    });
  });

  test("bins are numbered from the North Pole and from Greenwich", () => {
    using({ resolution: "crude" }, (shoreline) => {
      expect(
        [
          [90, 0],
          [89, -1],
          [-90, 359],
          [0, 180],
        ].map(([lat, lon]) => shoreline.binAt({ lat, lon })),
      ).toEqual([0, 17, 161, 81]);
      expect(shoreline.binsIn({ west: 170, east: -170, south: 60, north: 75 })).toEqual([
        8, 9, 26, 27,
      ]);
      expect(shoreline.binsIn({ west: 5, east: 4, south: 80, north: 85 })).toHaveLength(18);
    });
  });
});

/** A synthetic file of eight 90° bins, whose segments are all in the first: 0–90°E, 0–90°N. */
function synthetic(segments, { corner = 0, ...changes } = {}) {
  const units = (parity) =>
    segments.flatMap(({ points }) =>
      points
        .filter((_, i) => i % 2 === parity)
        .map((d) => (Math.round((d / 90) * 65535) << 16) >> 16),
    );
  const counts = segments.map(({ points }) => points.length / 2);
  const variables = {
    Bin_size_in_minutes: [5400],
    N_bins_in_file: [8],
    N_segments_in_file: [segments.length],
    N_points_in_file: [units(0).length],
    Id_of_parent_polygons: [-1, 0, 1],
    The_km_squared_area_of_polygons: [9000, -500, 20],
    Id_of_node_polygons: Array(15).fill(0),
    Id_of_first_segment_in_a_bin: Array(8).fill(0),
    N_segments_in_a_bin: [segments.length, ...Array(7).fill(0)],
    Embedded_node_levels_in_a_bin: [corner, ...Array(7).fill(0)],
    Embedded_npts_levels_exit_entry_for_a_segment: segments.map(
      ({ level, closed }, i) => (counts[i] << 9) | (level << 6) | (closed ? 0o44 : 0),
    ),
    Id_of_first_point_in_a_segment: counts.map((_, i) =>
      counts.slice(0, i).reduce((a, b) => a + b, 0),
    ),
    Id_of_GSHHS_ID: segments.map(({ level }) => level - 1),
    Relative_longitude_from_SW_corner_of_bin: units(0),
    Relative_latitude_from_SW_corner_of_bin: units(1),
    ...changes,
  };
  const entries = Object.entries(variables).filter(([, values]) => values);
  const type = (name) =>
    name.startsWith("Relative") ? "short" : name.startsWith("The") ? "double" : "int";
  const input = `netcdf x { dimensions: ${entries.map(([, v], i) => `d${i} = ${v.length};`).join(" ")}
    variables: ${entries.map(([name], i) => `${type(name)} ${name}(d${i});`).join(" ")}
    data: ${entries.map(([name, v]) => `${name} = ${v};`).join(" ")} }`;
  const folder = tempDir();
  execFileSync("ncgen", ["-k", "nc4", "-o", join(folder, "binned_GSHHS_l.nc")], { input });
  return folder;
}

describe("a synthetic binned file", () => {
  // Land in the south-east corner, with a wide river that has an island. Land is on the left.
  const SHORES = [
    { level: 1, points: [90, 60, 30, 60, 30, 0] },
    { level: 2, points: [50, 0, 50, 40, 80, 40, 80, 0] },
    { level: 3, closed: true, points: [60, 10, 70, 10, 70, 20, 60, 20, 60, 10] },
  ];
  const PLACES = [
    [10, 10],
    [40, 10],
    [55, 10],
    [65, 15],
    [85, 5],
    [85, 70],
  ];
  const folder = synthetic(SHORES);

  test.each([
    [{}, [0, 1, 2, 3, 1, 0]],
    [{ minArea: 100 }, [0, 1, 2, 2, 1, 0]],
    [{ riverLakes: false }, [0, 1, 1, 1, 1, 0]],
    [{ minLevel: 2, maxLevel: 2 }, [0, 0, 2, 2, 0, 0]],
  ])("with %j", (filter, expected) => {
    expect(levels({ folder, ...filter }, PLACES)).toEqual(expected);
    const polygons = using({ folder, ...filter }, (s) =>
      s.polygons({ west: 1, east: 2, south: 1, north: 2 }),
    );
    expect(PLACES.map(([lon, lat]) => polygons.smallestAt({ lat, lon })?.value ?? 0)).toEqual(
      expected,
    );
  });

  test("a bin that no shore crosses is all of its corners' level, unless that is filtered out", () => {
    const inland = synthetic([SHORES[2]], {
      corner: 0o2222,
      Id_of_node_polygons: Array(15).fill(1),
    });
    const at = (filter) =>
      levels({ folder: inland, ...filter }, [
        [10, 10],
        [65, 15],
      ]);
    expect([at({}), at({ minArea: 1000 }), at({ minArea: 1e4 })]).toEqual([
      [2, 3],
      [1, 1],
      [0, 0],
    ]);
  });

  test("a bay whose mouth is one point on the bin's edge is water", () => {
    const bay = synthetic([{ level: 1, points: [45, 0, 30, 30, 60, 30, 45, 0] }], {
      corner: 0o1111,
    });
    expect(
      levels({ folder: bay }, [
        [45, 20],
        [10, 10],
        [80, 80],
      ]),
    ).toEqual([0, 1, 1]);
  });

  test("only the bins asked about are read", () => {
    const damaged = synthetic(SHORES, { N_segments_in_a_bin: [3, 0, 0, 0, 0, 0, 0, 99] });
    expect(levels({ folder: damaged }, [[40, 10]])).toEqual([1]);
    expect(() => levels({ folder: damaged }, [[-40, -10]])).toThrow("bin 7 claims 99 segments");
  });

  test.each([
    [{ Bin_size_in_minutes: [0] }, "do not tile the globe"],
    [{ Id_of_node_polygons: undefined }, "cannot read Id_of_node_polygons"],
    [{ Id_of_first_point_in_a_segment: [0, 3, 2e9] }, "points from number 2000000000"],
    [{ Id_of_GSHHS_ID: [0, 1, 77] }, "no polygon 77"],
    [{ Relative_latitude_from_SW_corner_of_bin: Array(12).fill(5) }, "ends without closing"],
  ])("damaged by %j is refused", (change, message) => {
    expect(() => levels({ folder: synthetic(SHORES, change) }, PLACES)).toThrow(
      expect.objectContaining({ code: "GSHHG_INVALID", message: expect.stringContaining(message) }),
    );
  });

  test("a missing or foreign file, a bad option and a bad place each name the cause", () => {
    expect(() => openShoreline({ folder, resolution: "high" })).toThrow(
      /binned_GSHHS_h.nc is not in.*gmt-gshhg-high/,
    );
    expect(() => using({ folder }, (s) => s.rivers())).toThrow("binned_river_l.nc is not in");
    writeFileSync(join(folder, "binned_GSHHS_c.nc"), "not netCDF");
    expect(() => openShoreline({ folder, resolution: "crude" })).toThrow("not a binned GSHHG file");
    expect(() => openShoreline({ folder, resolution: "i" })).toThrow("crude, low, intermediate");
    expect(() => openShoreline({ folder, minarea: 5 })).toThrow('unknown option "minarea"');
    expect(() => levels({ folder }, [[30, -112]])).toThrow("place.lat must be from -90 to 90");
    expect(() => levels({ folder }, [[NaN, 0]])).toThrow("place.lon");
    expect(() => using({ folder }, (s) => s).levelAt({ lat: 0, lon: 0 })).toThrow("disposed");
  });
});
