import { isHdf4, type Source } from "./sources.js";

/** The toolkit has 80 bytes for the whole, and may add 11 to the part before the indices. */
const [LONGEST_NAME, LONGEST_BASE] = [79, 68];
/** Other forms are misread: a leading zero as octal, and a sign or a comma as index 0. */
const INDICES = /^(\[(0*[0-7]|[1-9]\d{0,8})\]){0,10}$/;

/** A name with any of these in it is looked up as the band's "Radiance/RDQI". */
const MENTIONS_DERIVED = / (radiance|rdqi|dn|equivalent reflectance|brf)/i;
const DERIVED = /^[^ ]* ((scaled )?radiance|rdqi|dn|equivalent reflectance|brf)$/i;
const STORED = /^raw | radiance\/rdqi$/i;

const baseOf = (field: string): string => field.split("[", 1)[0];
const isMapped = (field: string): boolean =>
  MENTIONS_DERIVED.test(baseOf(field)) && !STORED.test(baseOf(field));

export function checkFieldName(field: string, name: string): void {
  const base = baseOf(field);
  if (Buffer.byteLength(base) > LONGEST_BASE || Buffer.byteLength(field) > LONGEST_NAME) {
    throw new RangeError(
      `${name} must be at most ${LONGEST_BASE} bytes, or ${LONGEST_NAME} with its indices; ` +
        `got ${Buffer.byteLength(field)}`,
    );
  }
  if (!INDICES.test(field.slice(base.length))) {
    throw new RangeError(
      `${name} must give each index, from 0, in its own brackets, as in "LandBRF[2][8]"; ` +
        `got ${JSON.stringify(field)}`,
    );
  }
}

/** For the readers that never unpack. */
export function checkStoredField(field: string, name: string): void {
  if (!isMapped(field) && !/^flag /i.test(field)) return;
  throw new RangeError(
    `${name} ${JSON.stringify(field)} is derived, and this function gives only stored values; ` +
      "use readData, or a name from fileGridToNativeFieldList",
  );
}

/** A near miss, such as "Red Radiances", would be read as the packed field. */
export function checkDerivedField(field: string, name: string): void {
  if (!isMapped(field) || DERIVED.test(field)) return;
  throw new RangeError(
    `${name} ${JSON.stringify(field)} is not a field; fileGridToFieldList lists them`,
  );
}

/** In a netCDF granule the toolkit drops these prefixes, and unpacks the field regardless. */
export function checkNetcdfField(source: Source, field: string): void {
  if (!/^(raw|flag) /i.test(field) || isHdf4(source)) return;
  throw new RangeError(
    `fieldname ${JSON.stringify(field)} has a prefix that only HDF4 granules know; ` +
      "readRaw gives a netCDF field's stored values",
  );
}
