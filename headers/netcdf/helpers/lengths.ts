// netCDF's getters take no capacity, so each output's length is asked of the library first.

type OfVariable<T> = (ncid: number, varid: number) => T;
type InqAtt = (ncid: number, varid: number, name: string) => { xtype: number; len: number };
type InqDimlen = (ncid: number, dimid: number) => number;
type OfField = (ncid: number, xtype: number, fieldid: number) => number;
type Counts = ArrayLike<number | bigint>;
type TypeQueries = [
  inqType: (ncid: number, xtype: number) => { size: number },
  inqUserType: (ncid: number, xtype: number) => { nfields: number; typeClass: number },
  inqFieldType: OfField,
];

const CHAR = 2;
const STRING = 12;
const VLEN = 13;
const COMPOUND = 16;
const MAX_LENGTH = 2 ** 32 - 1;

/** The library reports a mix-up of text and numbers itself, but copies other types unconverted. */
function checkKind(kind: string, xtype: number): void {
  if (xtype > STRING) {
    throw new TypeError(
      `Data of a user-defined type cannot be read as ${kind}; the getter with no type in its name gives its bytes`,
    );
  }
  if ((xtype === STRING) !== (kind === "strings")) {
    const held = xtype === STRING ? "strings" : xtype === CHAR ? "text" : "numbers";
    throw new TypeError(`This data holds ${held}, and cannot be read as ${kind}`);
  }
}

function product(counts: Counts, factor = 1): number {
  const length = Array.from(counts, Number).reduce((total, count) => total * count, factor);
  if (length > MAX_LENGTH) {
    throw new RangeError(`An array cannot hold ${length} elements; read a smaller part`);
  }
  return length;
}

function holdsPointers(ncid: number, xtype: number, queries: TypeQueries): boolean {
  if (xtype <= STRING) return xtype === STRING;
  const [, inqUserType, inqFieldType] = queries;
  const { typeClass, nfields } = inqUserType(ncid, xtype);
  if (typeClass !== COMPOUND) return typeClass === VLEN;
  return Array.from({ length: nfields }, (_, field) => inqFieldType(ncid, xtype, field)).some(
    (type) => holdsPointers(ncid, type, queries),
  );
}

/** The size of one element that is read as bytes. */
export function typeBytes(ncid: number, xtype: number, ...queries: TypeQueries): number {
  if (holdsPointers(ncid, xtype, queries)) {
    throw new TypeError("Strings and variable-length data cannot be read as bytes");
  }
  return queries[0](ncid, xtype).size;
}

export function rank(ncid: number, varid: number, inqRank: OfVariable<number>): number {
  return inqRank(ncid, varid);
}

export function fieldRank(ncid: number, xtype: number, fieldid: number, inqRank: OfField): number {
  return inqRank(ncid, xtype, fieldid);
}

export function attribute(
  kind: string,
  ncid: number,
  varid: number,
  name: string,
  inqAtt: InqAtt,
): number {
  const { xtype, len } = inqAtt(ncid, varid, name);
  checkKind(kind, xtype);
  // The library does not end the text.
  return kind === "text" ? len + 1 : len;
}

export function attributeBytes(
  ncid: number,
  varid: number,
  name: string,
  inqAtt: InqAtt,
  ...queries: TypeQueries
): number {
  const { xtype, len } = inqAtt(ncid, varid, name);
  return len * typeBytes(ncid, xtype, ...queries);
}

export function slab(
  kind: string,
  ncid: number,
  varid: number,
  inqVartype: OfVariable<number>,
  count: Counts,
): number {
  checkKind(kind, inqVartype(ncid, varid));
  return product(count);
}

export function slabBytes(
  ncid: number,
  varid: number,
  inqVartype: OfVariable<number>,
  count: Counts,
  ...queries: TypeQueries
): number {
  return product(count, typeBytes(ncid, inqVartype(ncid, varid), ...queries));
}

export function single(
  kind: string,
  ncid: number,
  varid: number,
  inqVartype: OfVariable<number>,
): number {
  return slab(kind, ncid, varid, inqVartype, []);
}

export function singleBytes(
  ncid: number,
  varid: number,
  inqVartype: OfVariable<number>,
  ...queries: TypeQueries
): number {
  return slabBytes(ncid, varid, inqVartype, [], ...queries);
}

export function whole(
  kind: string,
  ncid: number,
  varid: number,
  inqVartype: OfVariable<number>,
  inqDimids: OfVariable<ArrayLike<number>>,
  inqDimlen: InqDimlen,
): number {
  const shape = Array.from(inqDimids(ncid, varid), (dimid) => inqDimlen(ncid, dimid));
  return slab(kind, ncid, varid, inqVartype, shape);
}

export function wholeBytes(
  ncid: number,
  varid: number,
  inqVartype: OfVariable<number>,
  inqDimids: OfVariable<ArrayLike<number>>,
  inqDimlen: InqDimlen,
  ...queries: TypeQueries
): number {
  const shape = Array.from(inqDimids(ncid, varid), (dimid) => inqDimlen(ncid, dimid));
  return slabBytes(ncid, varid, inqVartype, shape, ...queries);
}
