import * as nc from "misr-bindgen/netcdf";
import { afterAll, describe, expect, it } from "vitest";
import { fixture } from "../support/paths.js";
import { ncdump, ncgen } from "./ncgen.js";

const LONG_NAME = "n".repeat(255);
const file = ncgen(`
types:
  byte enum cloud { clear = 0, broken = 7 };
  compound point { int id; float position(2); };
  compound label { int id; string text; };
  int(*) ragged;
  opaque(3) triple;
dimensions: time = UNLIMITED; none = UNLIMITED; y = 3; x = 4; width = 5;
variables:
  short grid(time, y, x);
    grid:_ChunkSizes = 1, 2, 4; grid:_DeflateLevel = 3; grid:_Shuffle = "true"; grid:_FillValue = -9s;
    grid:units = "µm"; grid:empty = ""; grid:range = -1.5, 2.25; string grid:names = "a", "", "çé";
    grid:big = 9007199254740993LL;
  double scalar; int nothing(none); uint64 huge(y); string words(y); char rows(y, width);
  cloud sky(y); point place; label tag; ragged lists(y); triple blob; int ${LONG_NAME};
  :title = "test";
data:
  grid = ${Array.from({ length: 24 }, (_, i) => i * 100).join(", ")};
  scalar = 0.1; huge = 1, 18446744073709551615, 3; words = "one", "", "три"; rows = "ab", "cdefg", "h";
  sky = clear, broken, clear; place = {7, {1.5, 2.5}}; tag = {1, "x"}; lists = {1}, {2, 3}, {4}; blob = 0xa1b2c3;
group: a { variables: float inner(x); data: inner = 1, 2, 3, 4; group: b { } }
group: c { }`);
const ncid = nc.open(file, nc.NC_NOWRITE);
afterAll(() => nc.close(ncid));
const id = (name) => nc.inqVarid(ncid, name);
const at = (name) => [ncid, id(name)];

describe("structure", () => {
  it("lists groups, dimensions, variables and types", () => {
    const [a, c] = nc.inqGrps(ncid);
    expect([a, c, ...nc.inqGrps(a)].map((group) => nc.inqGrpnameFull(group))).toEqual([
      "/a",
      "/c",
      "/a/b",
    ]);
    expect(nc.inqGrps(c)).toHaveLength(0);
    expect(nc.inqGrpParent(a)).toBe(ncid);
    expect(nc.inqPath(ncid)).toBe(file);
    expect(nc.inqFormat(ncid)).toBe(nc.NC_FORMAT_NETCDF4);
    expect(Array.from(nc.inqDimids(a, 1), (dim) => nc.inqDimname(a, dim))).toEqual([
      "time",
      "none",
      "y",
      "x",
      "width",
    ]);
    expect(nc.inqDimids(a, 0)).toHaveLength(0);
    expect([...nc.inqUnlimdims(ncid)]).toEqual([0, 1]);
    expect(nc.inqVarids(ncid)).toHaveLength(12);
    expect(nc.inqVarname(...at(LONG_NAME))).toBe(LONG_NAME);
    expect(Array.from(nc.inqTypeids(ncid), (type) => nc.inqType(ncid, type).name).sort()).toEqual([
      "cloud",
      "label",
      "point",
      "ragged",
      "triple",
    ]);
  });

  it("describes a variable and its storage", () => {
    const { dimids, ...rest } = nc.inqVar(...at("grid"));
    expect(rest).toMatchObject({ name: "grid", xtype: nc.NC_SHORT, ndims: 3, natts: 6 });
    expect(Array.from(dimids, (dim) => nc.inqDimlen(ncid, dim))).toEqual([2, 3, 4]);
    const { storage, chunksizes } = nc.inqVarChunking(...at("grid"));
    expect([storage, ...chunksizes]).toEqual([nc.NC_CHUNKED, 1, 2, 4]);
    expect(nc.inqVarDeflate(...at("grid"))).toEqual({ shuffle: 1, deflate: 1, deflateLevel: 3 });
    expect(Buffer.from(nc.inqVarFill(...at("grid")).fillValue).readInt16LE()).toBe(-9);
    expect(nc.inqVardimid(...at("scalar"))).toHaveLength(0);
    expect(nc.inqVarFilter(...at("scalar")).id).toBe(0);
  });

  it("describes user-defined types", () => {
    const [point, cloud] = ["point", "cloud"].map((name) => nc.inqTypeid(ncid, name));
    const field = nc.inqCompoundField(ncid, point, 1);
    expect([field.name, field.offset, field.fieldType, ...field.dimSizes]).toEqual([
      "position",
      4,
      nc.NC_FLOAT,
      2,
    ]);
    expect(nc.inqEnumMember(ncid, cloud, 1)).toEqual({ name: "broken", value: Uint8Array.of(7) });
    expect(nc.inqEnumIdent(ncid, cloud, 7n)).toBe("broken");
  });
});

describe("attributes", () => {
  it("reads text, numbers and strings at their own lengths", () => {
    const grid = at("grid");
    expect(nc.getAttText(ncid, nc.NC_GLOBAL, "title")).toBe("test");
    expect(nc.getAttText(...grid, "units")).toBe("µm");
    expect(nc.getAttText(...grid, "empty")).toBe("");
    expect(nc.inqAtt(...grid, "range")).toEqual({ xtype: nc.NC_DOUBLE, len: 2 });
    expect(nc.getAttFloat(...grid, "range")).toEqual(Float32Array.of(-1.5, 2.25));
    expect(nc.getAttString(...grid, "names")).toEqual(["a", "", "çé"]);
    expect(nc.getAttLonglong(...grid, "big")).toEqual(BigInt64Array.of(9007199254740993n));
    expect(nc.getAtt(...grid, "range")).toEqual(new Uint8Array(Float64Array.of(-1.5, 2.25).buffer));
  });
});

describe("values", () => {
  it.each([
    ["Short", Int16Array],
    ["Ushort", Uint16Array],
    ["Int", Int32Array],
    ["Uint", Uint32Array],
    ["Longlong", BigInt64Array],
    ["Ulonglong", BigUint64Array],
    ["Float", Float32Array],
    ["Double", Float64Array],
  ])("reads wholes, elements, slabs and strides as %s", (type, Class) => {
    const read = (family, ...args) => {
      const values = nc[family + type](...at("grid"), ...args);
      expect(values).toBeInstanceOf(Class);
      return Array.from(values, Number);
    };
    expect(read("getVar")).toEqual(ncdump(file, "grid"));
    expect(read("getVar1", [1, 2, 3])).toEqual([2300]);
    expect(read("getVara", [1, 1, 2], [1, 2, 2])).toEqual([1800, 1900, 2200, 2300]);
    expect(read("getVars", [0, 0, 0], [1, 2, 2], [1, 2, 3])).toEqual([0, 300, 800, 1100]);
  });

  it("reads scalars, empty variables, text, strings and the bytes of user types", () => {
    expect(nc.getVarDouble(...at("scalar"))).toEqual(Float64Array.of(0.1));
    expect(nc.getVaraDouble(...at("scalar"), [], [])).toEqual(Float64Array.of(0.1));
    expect(nc.getVarInt(...at("nothing"))).toHaveLength(0);
    expect(Array.from(nc.getVaraLong(...at("grid"), [0, 0, 1], [1, 1, 2]))).toEqual([100, 200]);
    expect(nc.getVarUlonglong(...at("huge"))[1]).toBe(18446744073709551615n);
    expect(nc.getVarString(...at("words"))).toEqual(["one", "", "три"]);
    expect(nc.getVaraString(...at("words"), [2], [1])).toEqual(["три"]);
    expect(Buffer.from(nc.getVarText(...at("rows"))).toString()).toBe("ab\0\0\0cdefgh\0\0\0\0");
    expect([...nc.getVar(...at("sky"))]).toEqual([0, 7, 0]);
    expect([...nc.getVar(...at("blob"))]).toEqual([0xa1, 0xb2, 0xc3]);
    expect(Buffer.from(nc.getVar(...at("place"))).readFloatLE(8)).toBe(2.5);
  });

  it("reads the synthetic granule as ncdump does", () => {
    const granule = fixture("misr", "granules", "MISR_AM1_AS_LAND_P037_O029058_F08_9999.nc");
    const root = nc.open(granule, nc.NC_NOWRITE);
    const group = nc.inqGrpNcid(root, "4.4_KM_PRODUCTS");
    const values = nc.getVarShort(group, nc.inqVarid(group, "Elevation"));
    nc.close(root);
    expect(Array.from(values, (value) => (value === -9999 ? NaN : value))).toEqual(
      ncdump(granule, "Elevation"),
    );
  });
});

describe("mistakes", () => {
  it.each([
    ["NC_ENOTVAR", /Variable not found/, () => id("nope")],
    ["NC_ENOTATT", /Attribute not found/, () => nc.getAttText(ncid, nc.NC_GLOBAL, "nope")],
    ["NC_EBADID", /valid ID/, () => nc.getVarInt(12345, 0)],
    [
      "NC_EEDGE",
      /exceeds dimension bound/,
      () => nc.getVaraInt(...at("grid"), [0, 0, 0], [1, 1, 5]),
    ],
    ["NC_ESTRIDE", /stride/, () => nc.getVarsInt(...at("grid"), [0, 0, 0], [1, 1, 1], [1, 1, 0])],
    ["NC_ERANGE", /not representable/, () => nc.getVarSchar(...at("grid"))],
    ["NC_ECHAR", /text & numbers/, () => nc.getVarInt(...at("rows"))],
  ])("passes on %s", (code, message, call) => {
    expect(call).toThrow(nc.NetcdfError);
    expect(call).toThrow(
      expect.objectContaining({ code, status: nc[code], message: expect.stringMatching(message) }),
    );
  });

  it("needs one index for each dimension", () => {
    expect(() => nc.getVaraInt(...at("grid"), [0, 0], [1, 1, 1])).toThrow(/start/);
    expect(() => nc.getVaraInt(...at("grid"), [0, 0, 0], [1, 1, 1, 1])).toThrow(/count/);
    expect(() => nc.getVaraInt(...at("grid"), [0, 0, -1], [1, 1, 1])).toThrow(RangeError);
    expect(() => nc.getVar1Int(...at("grid"), [0, 0, 0.5])).toThrow(/index/);
    expect(() => nc.getVaraInt(...at("grid"), [0, 0, 0], [2 ** 30, 2 ** 30, 1])).toThrow(
      /smaller part/,
    );
  });

  it("refuses reads that would overrun, or give pointers", () => {
    expect(() => nc.getVarSchar(...at("place"))).toThrow(/user-defined/);
    expect(() => nc.getVarInt(...at("words"))).toThrow(/holds strings/);
    expect(() => nc.getVarString(...at("grid"))).toThrow(/holds numbers/);
    expect(() => nc.getAttText(...at("grid"), "names")).toThrow(/holds strings/);
    for (const name of ["words", "tag", "lists"])
      expect(() => nc.getVar(...at(name))).toThrow(/cannot be read as bytes/);
  });

  it("survives every getter on every variable", () => {
    const getters = Object.keys(nc).filter((name) => /^getVar[1as]?([A-Z][a-z]+)?$/.test(name));
    expect(getters).toHaveLength(60);
    const outcomes = new Set();
    for (const varid of nc.inqVarids(ncid)) {
      const shape = Array.from(nc.inqVardimid(ncid, varid), (dim) => nc.inqDimlen(ncid, dim));
      const args = [shape.map(() => 0), shape, shape.map(() => 1)];
      for (const getter of getters) {
        const count = { 1: 1, a: 2, s: 3 }[getter[6]] ?? 0;
        try {
          outcomes.add(typeof nc[getter](ncid, varid, ...args.slice(0, count)).length);
        } catch (error) {
          outcomes.add(error.name);
        }
      }
    }
    expect([...outcomes].sort()).toEqual(["NetcdfError", "TypeError", "number"]);
  });
});
