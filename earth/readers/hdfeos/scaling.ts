// HDF4 products agree on the names scale_factor and add_offset, but not on what they mean.
import { numberOf, numbersOf, textOf } from "../attributes.js";
import type { Decoding } from "../layers.js";
import { conventionalDecoding } from "../packing.js";
import type { HdfField } from "./file.js";

export interface HdfDecoding extends Decoding {
  /** Why there are no physical values. */
  readonly doubt?: string;
}

const KNOWN = /^(scale_factor|add_offset)(_err)?$/;
const SCALES = /scal(e|ing)|slope|gain/i;
const OFFSETS = /offset|intercept/i;

/**
 * The three readings agree only with no offset. Even then a factor above 1 is a divisor in some
 * fields and a multiplier in others, within one MODIS file.
 */
function doubtOf({ attributes }: HdfField): string | undefined {
  const [scale = 1, offset = 0] = ["scale_factor", "add_offset"].map((name) =>
    numberOf(attributes, name),
  );
  if (offset !== 0 || scale === 0 || Math.abs(scale) > 1) {
    return (
      `scale_factor ${scale} and add_offset ${offset}, which HDF4 products variously take as ` +
      "stored * scale + offset, (stored - offset) * scale and (stored - offset) / scale"
    );
  }
  const changes = (name: string, neutral: number): boolean =>
    numbersOf(attributes, name).some((value) => value !== neutral);
  const other = [...attributes.keys()].find(
    (name) =>
      !KNOWN.test(name) &&
      ((SCALES.test(name) && changes(name, 1)) || (OFFSETS.test(name) && changes(name, 0))),
  );
  return other && `the attribute ${JSON.stringify(other)}, whose meaning is its product's own`;
}

/** For a product that we know nothing about. Its `product` values are the stored ones. */
export function cautiousDecoding(field: HdfField): HdfDecoding {
  const { name, attributes, datatype, fill } = field;
  const decoding = conventionalDecoding(attributes, datatype, [fill]);
  const doubt = doubtOf(field);
  if (doubt === undefined) return decoding;
  return {
    physical: decoding.physical,
    units: textOf(attributes, "units"),
    doubt: `The physical values of "${name}" are not certain: it has ${doubt}. Read its stored values, and unpack them as the product's guide says`,
  };
}
