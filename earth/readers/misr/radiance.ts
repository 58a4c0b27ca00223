// Level 1B2 packs a 14-bit count and a 2-bit quality into each value; five fields derive from it.
import { output, type RowCopier } from "../arrays.js";
import { numberOf, type AttributeMap } from "../attributes.js";
import type { Layer, Source } from "../backend.js";
import { ReaderError } from "../errors.js";
import { stitch, type Decoding } from "../layers.js";
import { tableOf, type Mapping } from "../mapping.js";
import { masked } from "../packing.js";
import type { Datatype, NumberArray } from "../types.js";

export const PACKED_SUFFIX = " Radiance/RDQI";
export const FACTOR_GRID = "BRF Conversion Factors";

const IRRADIANCE = "std_solar_wgted_height";

/** The lowest of the flags that say why a pixel has no radiance: hidden by terrain. */
const FIRST_FLAG = 65511;

/** The toolkit gives 0 from this value up. */
export const thresholdOf = (fill: number, isTerrain: boolean): number =>
  isTerrain ? (fill - 4) & 0xffff : fill;

/** `kind` is what follows the band's name. Brf is as radiance here, and {@link brfLayer} finishes it. */
export function radianceDecoding(
  kind: string,
  grid: AttributeMap,
  fill: number,
  threshold: number,
): Decoding {
  const constant = (name: string): number => {
    const value = numberOf(grid, name);
    if (value === undefined)
      throw new ReaderError("UNSUPPORTED", `The grid lacks the attribute "${name}"`);
    return value;
  };
  const isMissing = (packed: number): boolean => packed >= Math.min(threshold, FIRST_FLAG);
  const derive = (
    datatype: Datatype,
    value: (count: number) => number,
  ): Pick<Decoding, "product" | "physical"> => {
    const physical: Mapping = {
      datatype: datatype === "float32" ? datatype : "float64",
      fill: NaN,
      map: (packed) => (isMissing(packed) ? NaN : value(packed >> 2)),
    };
    return {
      physical,
      product: {
        datatype,
        fill: 0,
        map: (packed) => (packed < threshold ? value(packed >> 2) : 0),
      },
    };
  };

  if (kind === "Radiance/RDQI") return { physical: masked("uint16", isMissing) };
  if (kind === "DN") return derive("uint16", (count) => count);
  if (kind === "RDQI") {
    return {
      product: { datatype: "uint8", fill: fill & 3, map: (packed) => packed & 3 },
      physical: {
        datatype: "float64",
        fill: NaN,
        map: (packed) => (isMissing(packed) ? NaN : packed & 3),
      },
    };
  }
  const scale = constant("Scale factor");
  if (kind === "Equivalent Reflectance") {
    const [distance, irradiance] = [constant("SunDistanceAU"), constant(IRRADIANCE)];
    const under = (sun: number): ReturnType<typeof derive> =>
      derive("float32", (count) => (Math.PI * (distance * distance) * (count * scale)) / sun);
    // `product` promises the toolkit's bytes, and it takes an integer's bits for a float's.
    const isInteger = grid.get(IRRADIANCE)?.datatype?.endsWith("int32");
    const [taken] = isInteger ? new Float32Array(Int32Array.of(irradiance).buffer) : [irradiance];
    return { physical: under(irradiance).physical, product: under(taken).product, units: "1" };
  }
  const mappings = derive("float32", (count) => count * scale);
  return kind === "Brf"
    ? { ...mappings, units: "1" }
    : { ...mappings, units: "W m-2 sr-1 um-1", scale, offset: 0 };
}

/** Radiance times the factor that covers `ratio` pixels each way, and `fill` where that is not above 0. */
export function brfLayer(source: Source, radiance: Mapping, factors: Layer, ratio: number): Layer {
  const cell = (pixel: number): number => Math.floor(pixel / ratio);
  const fill = radiance.fill!;
  let cached: NumberArray | undefined;
  return {
    datatype: "float32",
    fill,
    outside: fill,
    read(window, options) {
      // In doubles, since the toolkit rounds only the product.
      const table = (cached ??= tableOf("uint16", { datatype: "float64", map: radiance.map }));
      const { row, column, rows, columns } = window;
      const data = output("float32", window, fill, options?.into);
      const coarse = {
        row: cell(row),
        column: cell(column),
        rows: cell(row + rows - 1) - cell(row) + 1,
        columns: cell(column + columns - 1) - cell(column) + 1,
      };
      const factor = factors.read(coarse);
      const cells = Int32Array.from(
        { length: columns },
        (_, across) => cell(column + across) - coarse.column,
      );
      const copy: RowCopier = (from, at, to, into, length) => {
        const start = (cell(row + Math.floor(into / columns)) - coarse.row) * coarse.columns;
        const across = into % columns;
        for (let i = 0; i < length; i++) {
          const times = factor[start + cells[across + i]];
          to[into + i] = times > 0 ? table[from[at + i]] * times : fill;
        }
      };
      stitch(source, { data, window }, copy, options);
      return data;
    },
  };
}
