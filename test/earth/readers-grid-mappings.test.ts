import { openReader } from "misr-bindgen/earth";
import { expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";

const WGS84 = { semi_major_axis: 6378137, inverse_flattening: 298.257223563 };
const SPHERE = { earth_radius: 6371229 };
const origin = (lat, lon) => ({
  latitude_of_projection_origin: lat,
  longitude_of_projection_origin: lon,
});
const meridian = (lat, lon) => ({
  latitude_of_projection_origin: lat,
  longitude_of_central_meridian: lon,
});
const pole = (lat, lon) => ({
  latitude_of_projection_origin: lat,
  straight_vertical_longitude_from_pole: lon,
});
const scaled = (factor) => ({ scale_factor_at_projection_origin: factor });

/** Three by three pixels of 100 km, with the middle one at x 700 km, y -300 km. */
function open(name, attributes, more = { variables: "", data: "" }) {
  const lines = Object.entries(attributes).map(([key, value]) => `double crs:${key} = ${value};`);
  return openReader(
    ncgen(`dimensions: y = 3; x = 3;
    variables: double x(x); x:units = "km"; x:standard_name = "projection_x_coordinate"; double y(y); y:units = "km"; y:axis = "Y";
      int crs; crs:grid_mapping_name = "${name}"; ${lines.join(" ")} int v(y, x); v:grid_mapping = "crs"; ${more.variables}
    data: x = 600, 700, 800; y = -200, -300, -400; v = 0, 1, 2, 3, 4, 5, 6, 7, 8; ${more.data}`),
  ).variable("v");
}

// The places are from invproj, of PROJ 9.1.1.
it.each([
  [
    "albers_conical_equal_area",
    { ...WGS84, ...meridian(23, -96), standard_parallel: "29.5, 45.5" },
    -89.5066874,
    20.00177578,
  ],
  ["azimuthal_equidistant", { ...SPHERE, ...origin(52, 10) }, 19.59641585, 48.89162603],
  [
    "lambert_azimuthal_equal_area",
    { ...SPHERE, ...origin(52, 10), false_easting: 100, false_northing: -50 },
    18.31725708,
    49.44510631,
  ],
  [
    "lambert_conformal_conic",
    { ...SPHERE, ...meridian(25, 265), standard_parallel: 25 },
    -88.20912486,
    22.14561482,
  ],
  ["mercator", { ...WGS84, ...origin(0, 110), standard_parallel: 20 }, 116.68914945, -2.88486295],
  [
    "mercator",
    { ...WGS84, ...origin(0, 110), ...scaled(0.997), false_easting: 3900 },
    81.16741315,
    -2.72023605,
  ],
  ["orthographic", { ...SPHERE, ...origin(52, 10) }, 19.6179007, 48.8832661],
  [
    "polar_stereographic",
    { ...WGS84, ...pole(-90, 0), standard_parallel: -71 },
    113.19859051,
    -82.99907359,
  ],
  [
    "polar_stereographic",
    { ...WGS84, ...pole(90, -45), ...scaled(0.994), false_easting: 2000, false_northing: 2000 },
    -74.475889,
    66.52433922,
  ],
  [
    "sinusoidal",
    { earth_radius: 6371007.181, longitude_of_central_meridian: 0 },
    6.30222985,
    -2.69796178,
  ],
  ["stereographic", { ...SPHERE, ...origin(52, 10), ...scaled(0.99) }, 19.67594792, 48.86064551],
  [
    "transverse_mercator",
    {
      ...WGS84,
      ...meridian(0, 15),
      scale_factor_at_central_meridian: 0.9996,
      false_easting: 500,
      false_northing: -5000,
    },
    17.43118235,
    42.42654177,
  ],
  [
    "vertical_perspective",
    { ...SPHERE, ...origin(30, 10), perspective_point_height: 35786000 },
    17.09869192,
    27.10196288,
  ],
])("places %s as PROJ does", (name, attributes, lon, lat) => {
  const variable = open(name, attributes);
  expect(variable.info.problem).toBeUndefined();
  expect(variable.transform.toLatLon(1, 1)).toEqual({
    lat: expect.closeTo(lat, 7),
    lon: expect.closeTo(lon, 7),
  });
  expect([
    ...variable.read({ south: lat - 0.1, north: lat + 0.1, west: lon - 0.1, east: lon + 0.1 }).data,
  ]).toEqual([4]);
});

it.each([
  ["orthographic", { ...WGS84, ...origin(52, 10) }, /only for a sphere/],
  ["orthographic", origin(52, 10), /does not give the Earth's size; give it with --crs/],
  ["orthographic", SPHERE, /lacks longitude_of_projection_origin/],
  ["oblique_mercator", WGS84, /no projection for the grid mapping "oblique_mercator"/],
])("gives %s no transform rather than a wrong one", (name, attributes, problem) => {
  const { transform, info } = open(name, attributes);
  expect([transform, info.problem]).toEqual([undefined, expect.stringMatching(problem)]);
});

it("believes a file's own latitudes and longitudes over its grid mapping", () => {
  const stating = (lat) =>
    open("orthographic", origin(52, 10), {
      variables: `double lat(y, x), lon(y, x); v:coordinates = "lat lon";`,
      data: `lat = _, _, _, _, ${lat}; lon = _, _, _, _, 19.6179007;`,
    });
  expect(stating(48.8832661).transform).toBeDefined();
  expect(stating(49.1).info.problem).toMatch(/disagrees/);
  expect(stating(49.1).coordinates().lat[4]).toBe(49.1);
});
