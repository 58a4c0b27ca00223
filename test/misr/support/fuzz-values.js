// Good arguments for every wrapper, and ways to spoil each.
import { writeFileSync } from "node:fs";
import fc from "fast-check";
import * as misr from "misr-bindgen/misr";
import { hdf, nc, oddGranule } from "./granules.js";
import { openersOf } from "./names.js";

const { DataBuffer, DataBuffer3D } = misr;
const region = misr.setRegionByLatLonExtent(30.5, -113.5, 20, 20, "km");
const map = misr.snapToGrid(37, 8800, region);
const ramp = (Kind, shape = [map.nline, map.nsample]) =>
  DataBuffer.from(
    Kind.from({ length: shape[0] * shape[1] }, (_, i) => i + 1),
    shape,
  );
const [floats, mask] = [ramp(Float32Array), ramp(Uint8Array)];
const fit = misr.regressionCoeffCalc(floats, mask, floats, floats, mask, map, 2);
const conventional = oddGranule(".", "conventional");
const odd = [conventional, oddGranule(".", "bare"), oddGranule(".", "blocks")];
writeFileSync("empty", "");
writeFileSync(
  "settings",
  "min_corner_x=0\nmin_corner_y=0\nresolution_x=1\nresolution_y=1\nnumber_pixel_x=1\n".replaceAll(
    "=",
    " = ",
  ) +
    "number_pixel_y = 1\norigin_code = UL\npix_reg_code = CENTER\nproj_code = 9\nsphere_code = 12\n",
);

const handles = new Map();
function handle(open, file) {
  if (!handles.has(open + file)) handles.set(open + file, misr[open](file));
  return handles.get(open + file);
}
const closed = misr.openGridFile(hdf);
closed.dispose();
const disposed = ramp(Float32Array);
disposed.dispose();

/** By `function parameter type`; the first match wins. */
const GOOD = [
  [/^MtkWrite\w+ filename/, "written"],
  [/ Filename /, "settings"],
  [/^MtkReadConv.* gridname/, "Plain"],
  [/^MtkReadConv.* fieldname/, "Index"],
  [/^MtkReadConv.* region/, misr.setRegionByPathBlockRange(37, 1, 1)],
  [/(NC|Ncid) gridname/, "4.4_KM_PRODUCTS"],
  [/(NC|Ncid) fieldname/, "Elevation"],
  [/^MtkNCVarId Name/, "4.4_KM_PRODUCTS/Elevation"],
  [/^MtkGridAttrGet(NC|Ncid) attrname/, "resolution_in_meters"],
  [/^MtkGridAttr.* attrname/, "Block_size.size_x"],
  [/^MtkFieldAttr.* attrname/, "units"],
  [/ attrname/, "Path_number"],
  [/BlockMeta.* fieldname/, "Block_number"],
  [/ blockmetaname/, "PerBlockMetadataCommon"],
  [/ gridname/, "GeometricParameters"],
  [/ fieldname/, "SolarZenith"],
  [/ param /, "ORBITNUMBER"],
  [/ extent_units/, "km"],
  [/ searchdir/, "."],
  [/time (const )?char/, "2005-06-04T18:00:00Z"],
  [/ const char/, "x"],
  [/ MTKt_Region$/, region],
  [/ Regression_coeff_map_info/, fit.regressionMapInfo],
  [/MTKt_MapInfo/, map],
  [/MTKt_RegressionCoeff/, fit.regressionCoeff],
  [/MTKt_TimeMetaData/, misr.timeMetaRead(hdf)],
  [/MTKt_GenericMapInfo/, misr.genericMapInfo(3e5, 3e6, 1e4, 1e4, 3, 2, 0, 0)],
  [
    /MTKt_GCTPProjInfo/,
    misr.gctpProjInfo(1, 12, 12, [0, 0, 29e6, 45e6, -96e6, 23e6, ...Array(9).fill(0)]),
  ],
  [/MTKt_DataBuffer3D/, DataBuffer3D.from(new Uint8Array(8), [2, 2, 2])],
  [/ (lat|lon)buf /, ramp(Float64Array)],
  [/_mask\d? /, mask],
  [/MTKt_DataBuffer/, floats],
  [/ dataptr/, new Uint8Array(4)],
  [/ Proj_param/, Array(15).fill(0)],
  [/ jd\w+ double \[/, [2455381.5, 0.5]],
  [/ jd /, 2455381.5],
  [/ (X|Y|YSigma) /, [1, 2, 4]],
  [/ \w*som_x /, map.som.ctr.x],
  [/ \w*som_y /, map.som.ctr.y],
  [/ (\w+_)?lat_dd /, 30.5],
  [/^MtkSetRegionByUlcLrc ulc_lat/, 31],
  [/ (\w+_)?lon_dd /, -113.5],
  [/ (path|path_number|Path) /, 37],
  [/ (resolution|resolution_meters|Resolution) /, 8800],
  [/ \w*block /, 66],
  [/ orbit /, 29058],
  [/ \w*datatype /, 4],
  [/ (nline|nsample|\w*[sS]ize_factor) /, 2],
  [/ A float/, -0.5],
  [/./, 1],
];

export function goodArguments(fn, params) {
  const isNetcdf = /NC|Nc/.test(fn) && !fn.includes("Convert");
  const file = fn.startsWith("MtkReadConv") ? conventional : isNetcdf ? nc : hdf;
  const openers = /Fid$|Ncid$|NCVarId/.test(fn) ? openersOf(fn) : [];
  const inputs = params.filter(({ dir, name }) => dir !== "out" && !/^(nelement|Size)$/.test(name));
  return inputs.map(({ name, c }, i) => {
    let value = GOOD.find(([pattern]) => pattern.test(`${fn} ${name} ${c}`))[1];
    if (i < openers.length) value = handle(openers[i], file);
    else if (name === "filename" && value === "x") value = file;
    else if (fn === "MtkSetRegionByUlcLrc" && name.startsWith("lrc")) value -= 1;
    else if (c.endsWith("*") && typeof value === "number") value = [value, value];
    return { value, fn, name };
  });
}

export const wrongTypes = fc.constantFrom(
  ...[undefined, null, true, "1", 1, 1n, Symbol("s"), {}, [], [null], () => 1, new Date(0)],
  ...[new Float32Array(2), new BigInt64Array(2), closed, disposed, region, Object.create(null)],
);

// No middling sizes: those are honest requests for gigabytes or minutes.
const numbers = fc.constantFrom(
  ...[0, -0, -1, 1, 2, 3, 13, 0.5, -0.5, 90, -90, 180, 181, 233, 234, 275],
  ...[2 ** 31 - 1, -(2 ** 31), 2 ** 31, 1.7e12, 1e20, -1e300, 5e-324, NaN, Infinity, -Infinity],
);

const texts = fc.oneof(
  fc.constantFrom("", " ", "%n%s", "[", "\\", "a\0b", "\ud800", "a,b", "a/b", "/", "raw ", "flag "),
  fc.constantFrom("Blue Brf", "BlueBand", "Elevation[0]", "X_Dim", "Block_Number", "a[1][1][1]"),
  fc.constantFrom("Local_granule_id", "StructMetadata.0", "Fine", "Coarse", "series", "Wind"),
  fc.constantFrom("0000-00-00T00:00:00", "2005-06-04", "2005-06-04T00:00:nan", "-1-1-1T1:1:1"),
  fc
    .tuple(fc.constantFrom("a", "é"), fc.constantFrom(34, 65, 68, 79, 128, 256, 300, 5000))
    .chain(([letter, n]) => fc.constantFrom(letter.repeat(n), `${letter.repeat(n)} DN`)),
);

const buffers = fc
  .tuple(
    fc.constantFrom(Uint8Array, Int16Array, Float32Array, Float64Array),
    fc.constantFrom([0, 0], [0, 3], [3, 0], [1, 1], [2, 30], [40, 40], [map.nline, map.nsample]),
    numbers,
  )
  .map(([Kind, shape, fill]) => DataBuffer.from(new Kind(shape[0] * shape[1]).fill(fill), shape));

/** Changes one leaf of a struct or an array. */
function spoiled(value) {
  const keys = Object.keys(value);
  // Of per-block arrays, only the granule's own blocks are read.
  const key = keys.length === 181 ? fc.constant(66) : fc.constantFrom(...keys);
  return key.chain((at) => {
    const change =
      at === "projCode"
        ? fc.integer({ min: 0, max: 100 }).map((n) => (n > 96 ? n : n % 33))
        : edgesFor(value[at], {});
    return change.map((leaf) =>
      Object.assign(Array.isArray(value) ? [] : {}, value, { [at]: leaf }),
    );
  });
}

export function edgesFor(value, { fn = "", name }) {
  if (/^resolution(_meters)?$/i.test(name)) return fc.oneof(numbers, fc.constantFrom(17600, 35200));
  if (typeof value === "number") return numbers;
  // Writing and searching stay inside the working directory.
  if (name === "searchdir") return fc.constantFrom("", "empty", "gone", "a".repeat(5000));
  if (name === "filename" && fn.startsWith("MtkWrite")) return texts.map((text) => `./w${text}`);
  if (/^filename$/i.test(name)) return fc.oneof(texts, fc.constantFrom(hdf, nc, "empty", ...odd));
  if (typeof value === "string") return texts;
  if (value instanceof DataBuffer || value instanceof DataBuffer3D) return buffers;
  if (ArrayBuffer.isView(value)) return buffers.map(({ data }) => data);
  if ("disposed" in value) {
    return fc.constantFrom(...handles.values(), ...odd.map((file) => handle("openGridFile", file)));
  }
  const twice = spoiled(value).chain((once) =>
    Array.isArray(once)
      ? fc.constant(once)
      : spoiled(value).map((other) => ({ ...once, ...changes(value, other) })),
  );
  return Array.isArray(value) ? fc.oneof(spoiled(value), fc.array(numbers)) : twice;
}

const changes = (before, after) =>
  Object.fromEntries(Object.entries(after).filter(([key, value]) => value !== before[key]));
