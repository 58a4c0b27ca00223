import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import {
  createGshhsIndex,
  gshhsIndexStatus,
  gshhsToGeometry,
  readGshhs,
  ShorelineError,
} from "misr-bindgen/earth";
import { describe, expect, test, vi } from "vitest";
import { fixture, outsideData, tempDir } from "../support/paths.js";

const folder = tempDir();
let files = 0;
function write(bytes) {
  const file = join(folder, `${files++}.b`);
  writeFileSync(file, bytes);
  return file;
}

/** Synthetic shores: an island on Greenwich with a lake, one in the west, one on the antimeridian. */
const SHORES = [
  { level: 1, box: [-10, 20, 40, 50], area: 2500.5, greenwich: 1, source: 1 },
  { level: 2, box: [5, 6, 44, 45], area: 12.3, container: 0, river: 1 },
  { level: 1, box: [250, 260, -20, -10], area: 800, source: 1 },
  { level: 1, box: [175, 185, 60, 70], area: 700, dateline: 1, source: 1 },
];

function encode(version, shores = SHORES) {
  const words = shores.flatMap((shore, id) => {
    const {
      level,
      box,
      area,
      greenwich = 0,
      source = 0,
      dateline = 0,
      river = 0,
      container = -1,
    } = shore;
    const [w, e, s, n] = box.map((degrees) => Math.round(degrees * 1e6));
    const points = (shore.points?.map((v) => v * 1e6) ?? [w, s, e, s, e, n, w, n, w, s]).map(
      (v, i) => (i % 2 === 0 && v < 0 ? v + 360e6 : v),
    );
    const power = version >= 9 ? 3 : 1;
    let flag = level;
    if (version >= 4) flag |= (version << 8) | (greenwich << 16) | (source << 24);
    if (version >= 7) flag |= river << 25;
    if (version >= 9) flag |= (dateline << 17) | (power << 26);
    const head = [id, points.length / 2, flag, w, e, s, n, Math.round(area * 10 ** power)];
    if (version === 3) head.push(3);
    if (version <= 3) head.push((greenwich << 16) | source);
    if (version >= 7) head.push(Math.round(2 * area * 10 ** power), container, id + 100);
    return [...head, ...points];
  });
  return Buffer.from(Int32Array.from(words).buffer).swap32();
}

function failure(bytes) {
  try {
    readGshhs(write(bytes));
  } catch (error) {
    expect(error).toBeInstanceOf(ShorelineError);
    expect(error.message).toContain(`byte ${error.offset}`);
    return error;
  }
  throw new Error("the file was accepted");
}

const ids = (file, options) => readGshhs(file, options).map(({ id }) => id);

describe.each([1, 3, 6, 7, 15])("a synthetic file of version %i", (version) => {
  test("gives every field", () => {
    const [island, lake, western, dateline] = readGshhs(write(encode(version)));
    expect(island).toStrictEqual({
      id: 0,
      geometry: "Polygon",
      boundingBox: [
        [-10, 40],
        [20, 50],
      ],
      lon: Float64Array.of(-10, 20, 20, -10, -10),
      lat: Float64Array.of(40, 40, 50, 50, 40),
      ...{ west: -10, east: 20, south: 40, north: 50, area: 2500.5, numPoints: 5 },
      ...{ level: 1, levelString: "land", source: "WVS", crossesGreenwich: true },
      formatVersion: version === 1 ? null : version,
      ...(version >= 7 && { riverLake: false, areaFull: 5001, container: -1, ancestor: 100 }),
      ...(version >= 9 && { crossesDateline: false }),
    });
    expect(lake).toMatchObject({ levelString: "lake", source: "WDBII", area: 12.3 });
    expect([lake.riverLake, lake.container]).toEqual(
      version >= 7 ? [true, 0] : [undefined, undefined],
    );
    expect([...western.lon]).toEqual([-110, -100, -100, -110, -110]);
    expect([...dateline.lon]).toEqual([175, 185, 185, 175, 175]);
    expect(dateline.crossesDateline).toBe(version >= 9 ? true : undefined);
  });

  test("reads the same gzipped", () => {
    expect(readGshhs(write(gzipSync(encode(version))))).toEqual(readGshhs(write(encode(version))));
  });

  test("cut anywhere within a record, names that record's offset", () => {
    const bytes = encode(version);
    const record = bytes.length / SHORES.length;
    for (let length = 0; length < bytes.length; length += 3) {
      if (length > 0 && length % record === 0) continue;
      const offset = length - (length % record);
      expect(failure(bytes.subarray(0, length))).toMatchObject({ code: "GSHHG_TRUNCATED", offset });
    }
  });
});

test("records without an area are lines", () => {
  const [river] = readGshhs(
    write(encode(15, [{ level: 13, box: [-1, 1, 0, 1], area: 0, points: [-1, 0, 1, 1] }])),
  );
  expect(river).toMatchObject({ geometry: "Line", level: 13, levelString: "" });
  expect([...river.lon]).toEqual([-1, 1]);
});

describe("limits", () => {
  const file = write(encode(15));

  test.each([
    [{ latLimits: [], lonLimits: [] }, [0, 1, 2, 3]],
    [{ latLimits: [-90, 0] }, [2]],
    [{ lonLimits: [-105, -104] }, [2]],
    [{ lonLimits: [255, 256] }, [2]],
    [{ lonLimits: [-178, -170] }, [3]],
    [{ lonLimits: [170, -105] }, [2, 3]],
    [{ lonLimits: [350, 351] }, [0]],
    [{ latLimits: [44.5, 44.5], lonLimits: [5.5, 5.5] }, [0, 1]],
    [{ latLimits: [0, 10], lonLimits: [-180, 195] }, []],
  ])("%j", (options, expected) => expect(ids(file, options)).toEqual(expected));

  test("find points that lie outside their header's box", () => {
    const stray = write(
      encode(15, [{ level: 1, box: [129.1, 141, 0, 1], area: 0, points: [129, 0, 141, 1] }]),
    );
    expect(ids(stray, { lonLimits: [128, 129.05] })).toEqual([0]);
  });

  test("are checked", () => {
    expect(() => readGshhs(file, { latLimits: [10, 0] })).toThrow("[south, north]");
    expect(() => readGshhs(file, { latLimits: [-120, 0] })).toThrow("±90");
    expect(() => readGshhs(file, { lonLimits: [0, NaN] })).toThrow("two finite numbers");
    expect(() => readGshhs(file, { latlim: [0, 1] })).toThrow('unknown option "latlim"');
  });
});

describe("a bad file", () => {
  test("with a false point count allocates nothing", () => {
    const bytes = encode(15);
    bytes.writeInt32BE(2 ** 31 - 1, 84 + 4);
    const before = process.memoryUsage().arrayBuffers;
    expect(failure(bytes)).toMatchObject({ code: "GSHHG_TRUNCATED", offset: 84 });
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e6);
  });

  test.each([
    ["text", Buffer.from("lon,lat\n".repeat(20)), /not a native GSHHG file/],
    ["zeros", Buffer.alloc(400), /point count of 0/],
    ["little-endian", encode(15).swap32(), /not a native GSHHG file/],
    ["netCDF", Buffer.from("\x89HDF\r\n\x1a\n".padEnd(99), "latin1"), /openShoreline/],
  ])("of %s is foreign", (_, bytes, message) => {
    const error = failure(bytes);
    expect(error).toMatchObject({ code: "GSHHG_INVALID", offset: 0 });
    expect(error.message).toMatch(message);
  });

  test("with a point off the globe names that point's offset", () => {
    const bytes = encode(15);
    bytes.writeInt32BE(91e6, 44 + 8 + 4);
    expect(failure(bytes).offset).toBe(52);
  });

  test("with a cut gzip stream says so", () => {
    expect(failure(gzipSync(encode(15)).subarray(0, 50))).toMatchObject({
      code: "GSHHG_TRUNCATED",
      offset: 50,
    });
  });
});

describe("an index", () => {
  const area = { lonLimits: [-110, -100] };

  test("gives the same records as a scan", () => {
    const [plain, indexed] = [write(encode(7)), write(gzipSync(encode(7)))];
    expect(gshhsIndexStatus(indexed)).toBe("missing");
    expect(createGshhsIndex(indexed)).toBe(`${indexed}.index`);
    expect(gshhsIndexStatus(indexed)).toBe("current");
    const lon = fc.integer({ min: -180, max: 360 });
    fc.assert(
      fc.property(lon, lon, fc.integer({ min: -90, max: 50 }), (west, east, south) => {
        const options = { lonLimits: [west, east], latLimits: [south, south + 40] };
        expect(readGshhs(indexed, options)).toEqual(readGshhs(plain, options));
      }),
      { seed: 1 },
    );
  });

  test("is what chooses the records", () => {
    const file = write(encode(15));
    const indexFile = createGshhsIndex(file, { indexFile: join(folder, "elsewhere") });
    const body = readFileSync(indexFile).subarray(0, -32);
    body.writeUIntBE(0, 36 + 2 * 22, 6);
    writeFileSync(indexFile, Buffer.concat([body, createHash("sha256").update(body).digest()]));
    expect(ids(file, { ...area, indexFile })).toEqual([0]);
  });

  const edit = (file, change) => writeFileSync(file, change(readFileSync(file)));
  test.each([
    [
      "stale",
      [1],
      (file) => {
        const { atime, mtime } = statSync(file);
        writeFileSync(file, encode(15, SHORES.toReversed()));
        utimesSync(file, atime, mtime);
      },
    ],
    ["damaged", [2], (file) => edit(`${file}.index`, (bytes) => bytes.subarray(0, -5))],
    ["other-format", [2], (file) => edit(`${file}.index`, (bytes) => bytes.fill(2, 11, 12))],
  ])("that is %s is noticed and passed over", (status, expected, spoil) => {
    const file = write(encode(15));
    createGshhsIndex(file);
    spoil(file);
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    expect(gshhsIndexStatus(file)).toBe(status);
    expect(ids(file, area)).toEqual(expected);
    expect(warn.mock.calls[0][0]).toContain(status);
    warn.mockRestore();
    createGshhsIndex(file);
    expect(gshhsIndexStatus(file)).toBe("current");
  });

  test("never replaces another kind of file", () => {
    const file = write(encode(15));
    expect(() => createGshhsIndex(file, { indexFile: file })).toThrow("not a GSHHG index");
    expect(readFileSync(file)).toEqual(encode(15));
  });
});

test("as geometry, Antarctica has one coast and holds the pole", () => {
  const ring = (lat) => [180, lat, 60, lat, -60, lat, -180, lat];
  const coast = (level, lat) => ({ level, box: [-180, 180, -90, lat], area: 9, points: ring(lat) });
  const records = readGshhs(write(encode(15, [...SHORES, coast(5, -70), coast(6, -80)])));
  const [front, grounded] = [
    gshhsToGeometry(records),
    gshhsToGeometry(records, { antarctica: "grounding-line" }),
  ];
  const at = (lat, lon) => [front.nameAt({ lat, lon }), grounded.nameAt({ lat, lon })];
  expect([at(-90, 0), at(-75, 100), at(44.5, 5.5), at(65, -177)]).toEqual([
    ["land", "land"],
    ["land", undefined],
    ["lake", "lake"],
    ["land", "land"],
  ]);
});

const { native } = JSON.parse(readFileSync(fixture("gshhg", "counts.json"), "utf8"));

describe.for(Object.entries(native))("the released %s", ([name, expected]) => {
  test("has the counted records", ({ skip }) => {
    const file = outsideData("gshhg", name);
    skip(
      !existsSync(file),
      "GSHHG's own files are not in the repository; set MISR_BINDGEN_TEST_DATA",
    );
    const records = readGshhs(file);
    const byLevel = {};
    for (const { level, numPoints } of records) {
      byLevel[level] ??= { records: 0, points: 0 };
      byLevel[level].records++;
      byLevel[level].points += numPoints;
    }
    expect(records).toHaveLength(expected.records);
    expect(byLevel).toEqual(expected.byLevel);
    const { id, points, level, south, north, west, east, rawArea, firstPoint } = expected.first;
    const [first] = records;
    const turn = west >= 180 ? 360 : 0;
    expect(first).toMatchObject({ id, level, south, north, numPoints: points, area: rawArea / 10 });
    expect(first.formatVersion).toBe(expected.formatVersion);
    expect(first.geometry).toBe(name.includes("wdb") ? "Line" : "Polygon");
    expect([first.west, first.east, first.lon[0], first.lat[0]]).toEqual(
      [west - turn, east - turn, firstPoint[0] - turn, firstPoint[1]].map((v) =>
        expect.closeTo(v, 9),
      ),
    );
    const open = records.filter(({ lon, lat }) => lon[0] !== lon.at(-1) || lat[0] !== lat.at(-1));
    expect(open).toHaveLength(expected.recordsNotClosed);
    if (first.geometry === "Line") return;
    const world = gshhsToGeometry(records);
    const names = [
      [-90, 0],
      [-80, 90],
      [48, 2],
      [67, -178],
      [47.6, -87.5],
      [0, -150],
    ].map(([lat, lon]) => world.nameAt({ lat, lon }));
    expect(names).toEqual(["land", "land", "land", "land", "lake", undefined]);
  });
});
