// Writes synthetic HDF-EOS granules with the HDF-EOS library, for tests and benchmarks.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { hdfEosLibraries } from "../../support/hdf4.js";

const TYPES = {
  float32: 5,
  float64: 6,
  int8: 20,
  uint8: 21,
  int16: 22,
  uint16: 23,
  int32: 24,
  uint32: 25,
};

/** Compiles a program that writes HDF-EOS, once for each folder. */
export function writer(folder, url = new URL("write-granule.c", import.meta.url)) {
  const source = fileURLToPath(url);
  const program = join(folder, basename(source, ".c"));
  if (existsSync(program)) return program;
  const multiarch = execFileSync("cc", ["-print-multiarch"], { encoding: "utf8" }).trim();
  const includes = ["/usr/include/hdf", `/usr/include/${multiarch}/hdf`].map((dir) => `-I${dir}`);
  execFileSync("cc", ["-O1", source, "-o", program, ...includes, ...hdfEosLibraries()]);
  return program;
}

/**
 * Writes a granule of `product` into `folder`, and gives its path. A grid is
 * `{ resolution, extent, attributes, fields }`; a field is `{ type, range, fill, special, extra, attributes }`,
 * with `extra` a `[dimension, size]`; an attribute is a `[type, value]`.
 */
export function writeGranule(folder, { product, path = 37, blocks, grids }) {
  const id = `MISR_AM1_${product}_P${String(path).padStart(3, "0")}_O029058_F01_9999.hdf`;
  const file = join(folder, id);
  const commands = [["file", file, id, path, ...blocks]];
  for (const [grid, { resolution, extent = [], attributes = {}, fields }] of Object.entries(
    grids,
  )) {
    commands.push(["grid", grid, resolution, ...extent]);
    for (const [name, [type, value]] of Object.entries(attributes)) {
      commands.push(["grid-attribute", name, TYPES[type], value]);
    }
    for (const [field, spec] of Object.entries(fields)) {
      const { type, range, fill = "none", special = [], extra = ["none", 1] } = spec;
      commands.push(["field", field, TYPES[type], fill, ...range, ...extra, ...special]);
      for (const [name, [type, value]] of Object.entries(spec.attributes ?? {})) {
        commands.push(["field-attribute", field, name, TYPES[type], value]);
      }
    }
  }
  const input = commands.map((words) => `${words.join("\t")}\n`).join("");
  // Today's HDF-EOS refuses to write the slash that real granules have in this name.
  execFileSync(writer(folder), { input: input.replaceAll("/RDQI", "_RDQI") });
  const bytes = readFileSync(file);
  for (let at = 0; (at = bytes.indexOf("Radiance_RDQI", at + 1)) >= 0;) {
    bytes.write("Radiance/RDQI", at);
  }
  writeFileSync(file, bytes);
  return file;
}

/** A band of a radiance product, with every kind of flagged value. */
export const band = (name, resolution) => ({
  resolution,
  attributes: {
    "Scale factor": ["float64", 0.0385272],
    std_solar_wgted_height: ["float32", 1524.96],
    SunDistanceAU: ["float64", 1.01453],
  },
  fields: {
    [`${name} Radiance/RDQI`]: {
      type: "uint16",
      range: [0, 65508],
      fill: 65515,
      special: [0, 65510, 65511, 65514, 65515, 65519, 65523],
    },
  },
});

/** Red radiance at 275 m over all 180 blocks: 755 MB once it is read as floats. */
export const writeWholeOrbit = (folder) =>
  writeGranule(folder, {
    product: "GRP_ELLIPSOID_GM",
    blocks: [1, 180],
    grids: { RedBand: band("Red", 275) },
  });
