import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import {
  createProjection,
  drawGlobe,
  drawGrid,
  GridTransform,
  openReader,
  openShoreline,
  installedShorelineResolutions,
  subsolarPoint,
} from "misr-bindgen/earth";
import { describe, expect, test } from "vitest";
import { fixture, root, tempDir } from "../support/paths.js";

const hasCoasts = installedShorelineResolutions().includes("intermediate");
const at = (lon, lat) => ({ lat, lon });
const [LAND, SEA, CLEAR, WHITE] = ["0,255,0,255", "0,0,255,255", "0,0,0,0", "255,255,255,255"];
const colors = { land: "lime", ocean: "blue", coast: "red" };
const bare = { graticule: false, coasts: false, inset: false, size: 200 };

/** A function from a place to the colour that the picture has there. */
async function eye(picture, format = "PNG") {
  const image = await loadImage(Buffer.from(await picture[`to${format}`]()));
  expect([image.width, image.height]).toEqual([picture.width, picture.height]);
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  return (place, dx = 0) => {
    const { x, y } = picture.toPixel(place);
    const start = 4 * (Math.floor(y) * image.width + Math.floor(x + dx));
    return String(data.subarray(start, start + 4));
  };
}

const texts = async (picture) =>
  [...(await picture.toSVG()).matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

test("the Sun is where `gmt solar` puts it", () => {
  for (const [time, lon, lat] of [
    ["2005-06-04T18:00Z", -90.40676, 22.50635],
    ["2024-12-21T03:30Z", 127.0366, -23.43838],
    ["1999-11-03T12:00Z", -4.11673, -15.00738],
  ]) {
    const sun = subsolarPoint(new Date(time));
    expect(Math.hypot(sun.lon - lon, sun.lat - lat)).toBeLessThan(0.02);
  }
});

test("importing earth loads no drawing or clipping library", () => {
  const hook = `export function resolve(name, context, next) {
    if (/^(d3-|@napi-rs|polyclip)/.test(name)) throw new Error("loaded " + name);
    return next(name, context);
  }`;
  const script = `import { createRequire, register } from "node:module";
    register("data:text/javascript," + ${JSON.stringify(encodeURIComponent(hook))});
    const earth = await import("misr-bindgen/earth");
    console.log(Object.keys(createRequire(import.meta.url).cache).some((file) => /polyclip|napi-rs/.test(file)));
    await earth.drawGlobe().catch((error) => console.log(error.message));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: root,
    encoding: "utf8",
  });
  expect(output).toMatch(/^false\nloaded d3-/);
});

describe("a globe", () => {
  const plain = { graticule: false, coasts: false, size: 300, colors };

  test
    .skipIf(!hasCoasts)
    .each([
      [at(-100, 30)],
      [at(180, 60)],
      [at(0, -90)],
      [at(90, 0)],
      [at(0, 90)],
      [at(-90, -45)],
      [at(180, -78), true],
      [at(20, 60), true],
    ])(
    "centred on %j has land where levelAt does (needs the GSHHG files)",
    async (center, zoom) => {
      const zoomTo = zoom && {
        west: center.lon - 1,
        east: center.lon + 1,
        south: center.lat - 1,
        north: center.lat + 1,
      };
      const coasts = { resolution: "crude", minArea: 0, riverLakes: true };
      const picture = await drawGlobe({ ...plain, coasts, center, zoomTo });
      const look = await eye(picture);
      const shoreline = openShoreline(coasts);
      const seen = [];
      for (let y = 22.5; y < 310; y += 9) {
        for (let x = 22.5; x < 310; x += 9) {
          const place = picture.toLatLon({ x, y });
          if (place && [LAND, SEA].includes(look(place))) seen.push([place, look(place) === LAND]);
        }
      }
      expect(seen.length).toBeGreaterThan(600);
      expect(seen.filter(([place, land]) => land !== (shoreline.levelAt(place) % 2 === 1))).toEqual(
        [],
      );
      shoreline.dispose();
    },
  );

  test.each(["PNG", "SVG"])("fills its boxes, and not the rest, in %s", async (format) => {
    for (const [area, center, inside, outside] of [
      [{ west: 160, east: -160, south: 0, north: 30 }, undefined, at(180, 15), at(150, 15)],
      [{ west: -180, east: 180, south: -90, north: -70 }, undefined, at(5, -89), at(5, -60)],
      [{ west: -180, east: 180, south: -10, north: 10 }, at(180, 0), at(179, 0), at(179, -30)],
      [{ west: -170, east: 170, south: -80, north: 80 }, at(180, 0), at(160, 0), at(180, 0)],
    ]) {
      const look = await eye(await drawGlobe({ ...plain, center, boxes: [{ area }] }), format);
      expect([look(inside) === SEA, look(outside)]).toEqual([false, SEA]);
    }
  });

  test("is dark where the Sun has set", async () => {
    const time = new Date("2005-06-04T18:00Z");
    const look = await eye(
      await drawGlobe({
        ...plain,
        time,
        edge: false,
        center: at(0, 0),
        colors: { night: "blue", day: "lime" },
      }),
    );
    expect([at(-5, 0), at(5, 0), at(60, 80), at(-60, -80)].map((place) => look(place))).toEqual([
      LAND,
      SEA,
      LAND,
      SEA,
    ]);
  });

  test("zooms until the area has its share, within the limit", async () => {
    const zoomTo = { west: -1, east: 1, south: -1, north: 1 };
    const span = async (options) => {
      const picture = await drawGlobe({ ...plain, zoomTo, ...options });
      expect(picture.toPixel(at(180, 0))).toBeUndefined();
      return picture.toPixel(at(1, 0)).x - picture.toPixel(at(-1, 0)).x;
    };
    expect(await span({ limitZoom: false, zoomFraction: 0.2 })).toBeCloseTo(60, 0);
    expect(await span({})).toBeCloseTo(4 * 298 * Math.sin(Math.PI / 180), 1);
  });

  test("keeps users' text as text in SVG", async () => {
    const text = `</text><b a="1">R&D\u0000`;
    const picture = await drawGlobe({
      ...plain,
      title: text,
      font: { family: text },
      boxes: [{ area: { west: 0, east: 9, south: 0, north: 9 }, label: text }],
    });
    expect(await texts(picture)).toEqual(
      Array(2).fill("&lt;/text&gt;&lt;b a=&quot;1&quot;&gt;R&amp;D\ufffd"),
    );
    expect(await picture.toSVG()).not.toContain("<b ");
    expect((await eye(picture, "SVG"))(at(-30, 0))).toBe(SEA);
    await expect(drawGlobe({ ...plain, colors: { land: 'red" x="' } })).rejects.toThrow(
      "colors.land must be a CSS colour",
    );
  });

  test("is saved by its extension, and a failure leaves nothing", async () => {
    const [picture, folder] = [await drawGlobe(plain), tempDir()];
    await picture.save(join(folder, "a.PNG"));
    await picture.save(join(folder, "a.svg"));
    await expect(picture.save(join(folder, "a.jpg"))).rejects.toThrow(".png or .svg");
    await expect(picture.save(join(folder, "no", "a.png"))).rejects.toThrow(
      "folder does not exist",
    );
    expect(
      readdirSync(folder)
        .sort()
        .map((name) => readFileSync(join(folder, name), "latin1").slice(1, 4)),
    ).toEqual(["PNG", "svg"]);
    expect(existsSync(join(folder, "no"))).toBe(false);
  });
});

describe("a grid", () => {
  const gridOf = (transform, value, more) => {
    const { lat, lon } = transform.coordinates();
    return {
      transform,
      shape: transform.shape,
      data: lat.map((_, i) => value(lat[i], lon[i])),
      ...more,
    };
  };
  const square = (data, more) => ({
    transform: GridTransform.geographic([1, 0], [0, 1]),
    shape: [2, 2],
    data,
    ...more,
  });
  const CELLS = [at(0, 1), at(1, 1), at(0, 0), at(1, 0)];
  const cells = async (grid, options) =>
    CELLS.map(
      (
        (look) => (p) =>
          look(p)
      )(await eye(await drawGrid(grid, { ...bare, ...options }))),
    );
  const colorMap = (t) => `rgb(${Math.round(255 * t)}, 0, 0)`;
  const red = (level) => `${level},0,0,255`;

  test("takes its colours from the scale, and leaves fill clear", async () => {
    const grid = square(Float32Array.of(1, 10, 100, -999.9), { fill: -999.9 });
    expect(await cells(grid, { colorMap })).toEqual([red(0), red(23), red(255), WHITE]);
    expect(await cells(grid, { colorMap, scale: "log", reverse: true })).toEqual([
      red(255),
      red(127),
      red(0),
      WHITE,
    ]);
    expect(
      await cells(grid, { colorMap, range: [5, 25], colors: { background: "transparent" } }),
    ).toEqual([red(0), red(64), red(255), CLEAR]);
    // The ends of viridis.
    expect((await cells(square([0, 1, NaN, Infinity]))).join(" ")).toBe(
      `68,1,84,255 253,231,37,255 ${WHITE} ${WHITE}`,
    );
  });

  test("has a colour bar with units, as text", async () => {
    const grid = square([-0.1, 0.3, 0, 0], { units: "W m-2" });
    expect(await texts(await drawGrid(grid, { ...bare, label: "Flux" }))).toEqual([
      "−0.1",
      "0",
      "0.1",
      "0.2",
      "0.3",
      "Flux (W m-2)",
    ]);
    expect(await texts(await drawGrid(square([7, 7, 7, 7]), bare))).toEqual(["7"]);
    expect(await texts(await drawGrid(square([7, 7, 7, 7], { fill: 7 }), bare))).toEqual([
      "No valid values",
    ]);
  });

  test("bitmask overlays take bits, colour, opacity and inverse, and skip fill", async () => {
    const masked = (grid, overlay) =>
      cells(square([0, 0, 0, 0]), {
        colorMap: () => "blue",
        overlays: [{ grid, color: "lime", opacity: 1, ...overlay }],
      });
    const flags = square(Uint8Array.of(0, 1, 6, 255), { fill: 255 });
    expect(await masked(flags, { mask: 2 })).toEqual([SEA, SEA, LAND, SEA]);
    expect(await masked(flags, { mask: 2, inverse: true })).toEqual([LAND, LAND, SEA, SEA]);
    expect((await masked(flags, { mask: 1, opacity: 0.2 }))[1]).toBe("0,51,204,255");
    expect(
      await masked(square(BigUint64Array.of(2n ** 63n + 1n, 2n ** 63n, 1n, 0n)), { mask: 1 }),
    ).toEqual([LAND, SEA, LAND, SEA]);
    expect(await masked(square([2 ** 40, 2 ** 8, 0, 0]), { mask: 2 ** 40 })).toEqual([
      LAND,
      SEA,
      SEA,
      SEA,
    ]);
    const elsewhere = {
      ...square([1, 1, 1, 1]),
      transform: GridTransform.geographic([1, 2], [361, 362]),
    };
    expect(await masked(elsewhere, { mask: 1 })).toEqual([SEA, LAND, SEA, SEA]);
    await expect(masked(square([0.5, 0, 0, 0]), { mask: 1 })).rejects.toThrow("whole numbers");
  });

  test("has north up and east to the right, however it is stored", async () => {
    const geographic = createProjection({ system: "geographic" });
    for (const rows of ["x", "y"]) {
      for (const [x, y] of [
        [
          [179, 181],
          [0, 2],
        ],
        [
          [181, 179],
          [2, 0],
        ],
      ]) {
        const grid = gridOf(GridTransform.fromAxes(geographic, { x, y, rows }), (lat, lon) =>
          Number(lat > 1 && lon < 0),
        );
        const picture = await drawGrid(grid, { ...bare, colorMap });
        const [northEast, southWest] = [picture.toPixel(at(-179, 2)), picture.toPixel(at(179, 0))];
        expect([northEast.x - southWest.x, southWest.y - northEast.y]).toEqual([
          expect.closeTo(100),
          expect.closeTo(100),
        ]);
        const look = await eye(picture);
        expect([at(-179, 2), at(179, 2), at(-179, 0)].map((p) => look(p))).toEqual([
          red(255),
          red(0),
          red(0),
        ]);
      }
    }
  });

  test.skipIf(!hasCoasts).each([
    ["0 to 360", () => GridTransform.geographic([-45, 45], [90, 270])],
    [
      "Mollweide",
      () =>
        GridTransform.centered({
          projection: createProjection({ system: "mollweide", centerLon: 200 }),
          shape: [2, 4],
          center: at(-160, 0),
          pixelSize: 9.2e6,
        }),
    ],
  ])(
    "of the world in %s has no coast drawn across the sea (needs the GSHHG files)",
    async (_, make) => {
      const look = await eye(
        await drawGrid(
          gridOf(make(), () => NaN),
          { ...bare, size: 400, coasts: {}, colors },
        ),
      );
      for (let lat = -55; lat < 45; lat += 0.5) expect(look(at(-130, lat))).toBe(SEA);
      expect([look(at(-100, 40)), look(at(135, -25))]).toEqual([LAND, LAND]);
    },
  );

  test.each([
    [{ transform: undefined }, {}, "has no transform"],
    [{ data: [1, 2, 3] }, {}, "3 values"],
    [{}, { range: [2, 1] }, "from low to high"],
    [{}, { scale: "log", range: [0, 1] }, "above zero"],
    [{}, { colorMap: "jet" }, "one of viridis"],
    [{}, { colormap: "magma" }, 'unknown option "colormap"'],
    [{}, { size: 1e6 }, "size must be from 32 to 8192"],
  ])("refuses %j with %j", async (change, options, message) => {
    await expect(
      drawGrid({ ...square([1, 2, 3, 4]), ...change }, { ...bare, ...options }),
    ).rejects.toThrow(message);
  });
});

describe.skipIf(!hasCoasts)("the synthetic granule", () => {
  test("has the Gulf of California where its transform says", async () => {
    const reader = openReader(
      fixture("misr", "granules", "MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf"),
    );
    const raster = reader.variable("BlueBand", "Blue Radiance").read({ blocks: [65, 68] });
    reader.dispose();
    const [rows, columns] = raster.shape;
    const picture = await drawGrid(
      { ...raster, data: raster.data.map(() => NaN) },
      { graticule: false, inset: false, colors, size: Math.max(rows, columns) },
    );
    const look = await eye(picture);
    // The upper gulf, the Pacific, Sonora, Baja California, and Tiburón Island.
    const known = [
      at(-113.8, 30.5),
      at(-115.2, 29),
      at(-112, 30.5),
      at(-115.2, 30.6),
      at(-112.35, 29),
    ];
    expect(known.map((place) => look(place))).toEqual([SEA, SEA, LAND, LAND, LAND]);

    // With one pixel to a cell, a place is drawn at its own line and sample.
    const corner = picture.toPixel(raster.transform.toLatLon(0, 0));
    const { x, y } = picture.toPixel(raster.transform.toLatLon(100, 300));
    expect([x - corner.x, y - corner.y]).toEqual([expect.closeTo(300, 2), expect.closeTo(100, 2)]);

    // Where GMT finds the Sonoran shore along 30.5°N, the line is drawn between sea and land.
    const shore = at(-112.942, 30.5);
    expect([look(shore, -6), look(shore, 6)]).toEqual([SEA, LAND]);
    expect(Math.max(...[-1, 0, 1].map((dx) => parseInt(look(shore, dx))))).toBeGreaterThan(100);
  });
});
