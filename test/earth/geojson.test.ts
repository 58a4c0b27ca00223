import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  fromGeoJSON,
  Geometry,
  GeometryCollection,
  readGeoJSON,
  toGeoJSON,
} from "misr-bindgen/earth";
import { expect, test } from "vitest";
import { tempDir } from "../support/paths.js";

const feature = (type, coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});
const square = (from, to) => [
  [from, from],
  [to, from],
  [to, to],
  [from, to],
  [from, from],
];

test("every type, id and property comes back", () => {
  const features = [
    { ...feature("Point", [1, 2], { name: "Bahía", value: 3, note: null }), id: "a" },
    feature(
      "MultiPoint",
      [
        [1, 2],
        [3, 4],
      ],
      { name: 5, value: "text" },
    ),
    feature("LineString", [
      [1, 2],
      [3, 4],
    ]),
    feature("MultiLineString", [
      [
        [1, 2],
        [3, 4],
      ],
      [
        [5, 6],
        [7, 8],
      ],
    ]),
    feature("Polygon", [square(0, 9), square(1, 2).reverse()]),
    feature("MultiPolygon", [[square(0, 1)], [square(2, 3)]]),
    { type: "Feature", properties: { kept: true }, geometry: null },
  ];
  const json = { type: "FeatureCollection", name: "All", bbox: [0, 0, 9, 9], features };
  expect(toGeoJSON(fromGeoJSON(json))).toStrictEqual(json);
});

test("rings of either winding are read, and written by the right-hand rule", () => {
  const [{ geometry }] = toGeoJSON(
    fromGeoJSON(feature("Polygon", [square(0, 9).reverse(), square(1, 2)])),
  ).features;
  expect(geometry.coordinates).toEqual([square(0, 9), square(1, 2).reverse()]);
});

test("a line across the antimeridian is written in two, with a box that crosses it", () => {
  const json = toGeoJSON(
    Geometry.line([
      { lat: 45, lon: 170 },
      { lat: 45, lon: -170 },
    ]),
  );
  expect(json.bbox).toEqual([170, 45, -170, 45]);
  expect(json.features[0].geometry).toEqual({
    type: "MultiLineString",
    coordinates: [
      [
        [170, 45],
        [180, 45],
      ],
      [
        [-180, 45],
        [-170, 45],
      ],
    ],
  });
});

test("an edge is straight in longitude unless shortEdges is set", () => {
  const across = (east) =>
    feature("Polygon", [
      [
        [170, 0],
        [east, 0],
        [east, 9],
        [170, 9],
        [170, 0],
      ],
    ]);
  const holds = (shape) => [0, 180].map((lon) => shape.contains({ lat: 5, lon }));
  expect(holds(fromGeoJSON(across(-170)))).toEqual([true, false]);
  expect(holds(fromGeoJSON(across(-170), { shortEdges: true }))).toEqual([false, true]);
  expect(holds(fromGeoJSON(across(190)))).toEqual([false, true]);
});

test("nested members take their collections' labels", () => {
  const inner = new GeometryCollection([Geometry.point({ lat: 0, lon: 0 })], {
    name: "Shelf",
    value: -50,
  });
  expect(toGeoJSON(new GeometryCollection([inner])).features[0].properties).toEqual({
    name: "Shelf",
    value: -50,
  });
  const geometry = {
    type: "GeometryCollection",
    geometries: [{ type: "Point", coordinates: [1, 2] }],
  };
  const json = { type: "Feature", properties: { name: "Mixed" }, geometry };
  expect(toGeoJSON(fromGeoJSON(json)).features[0].properties).toEqual({ name: "Mixed" });
});

test.each([
  [feature("Point", [30, -112]), "longitude, then latitude"],
  [feature("Point", ["1", "2"]), "a position must be"],
  [feature("Polygon", square(0, 1)), "a position must be"],
  [
    feature("MultiLineString", [
      [
        [0, 0],
        [1, 1],
      ],
      [[0, 0]],
    ]),
    "coordinates[1]: a line needs two points",
  ],
  [feature("Circle", [0, 0]), 'unknown type "Circle"'],
  [{ type: "FeatureCollection", features: [null] }, "features[0] must be an object"],
  [{ ...feature("Point", [1, 2]), crs: { properties: { name: "EPSG:3857" } } }, "EPSG:3857"],
])("bad input is refused: %#", (json, message) => expect(() => fromGeoJSON(json)).toThrow(message));

test("files are read in any Unicode encoding, and others are refused by line", () => {
  const file = join(tempDir(), "shape.geojson");
  const text = JSON.stringify(feature("Point", [1, 2], { name: "Bahía" }), null, 1).replaceAll(
    "\n",
    "\r\n",
  );
  const read = (bytes) => (writeFileSync(file, bytes), readGeoJSON(file).geometries()[0].name);
  for (const marked of [text, `\ufeff${text}`]) {
    const wide = () => Buffer.from(marked, "utf16le");
    expect([Buffer.from(marked), wide(), wide().swap16()].map(read)).toEqual(
      Array(3).fill("Bahía"),
    );
  }
  expect(() => read(Buffer.from(text, "latin1"))).toThrow("shape.geojson:4: not utf-8 text");
  expect(() => read(text.slice(0, -9))).toThrow("not valid JSON");
});
