import type {
  FunctionRule,
  Guard,
  HandleConfig,
  ParameterRule,
} from "../../generator/config/types.js";

export const handles: Readonly<Record<string, HandleConfig>> = {
  GridFile: { close: "GDclose", invalid: -1, finalize: true },
  Grid: { close: "GDdetach", invalid: -1, finalize: true, parent: "GridFile" },
  SdFile: { close: "SDend", invalid: -1, finalize: true },
  Dataset: { close: "SDendaccess", invalid: -1, finalize: true, parent: "SdFile" },
  // A further call comes between closing the tables and closing their file, so a helper ties them.
  TableFile: { close: "Hclose", invalid: -1 },
  Table: { close: "VSdetach", invalid: -1 },
};

const READ_ONLY = 1;
const BY_RECORD = 0;
const BLOCK_OFFSETS = 179;
/** HDF4's limits. */
const [MOST_DIMENSIONS, NAME_BYTES] = [32, 257];
/** The size of HDF-EOS's own buffer for a list of dimensions. */
const DIMENSION_LIST_BYTES = 64_000;

const OPENERS = ["GDopen", "SDstart", "Hopen"];
const CLOSERS = Object.values(handles).flatMap(({ close = [] }) => close);
const ATTRIBUTE_READERS = ["SDattrinfo", "SDreadattr"];

type Names = ParameterRule["function"];
type Length = ParameterRule["length"];

const first = (handle: string, names: Names): ParameterRule => ({
  function: names,
  name: "#1",
  as: "handle",
  handle,
});
const output = (fn: string, name: Names, length: Length): ParameterRule => ({
  function: fn,
  name,
  as: "output",
  length,
});
const bytes = (fn: string, name: string, helper: string): ParameterRule => ({
  ...output(fn, name, { helper }),
  bytes: true,
});
const input = (fn: string, name: Names, helper: string): ParameterRule => ({
  function: fn,
  name,
  as: "input",
  length: { helper },
});
const fixed = (fn: Names, name: Names, value: number | null): ParameterRule => ({
  function: fn,
  name,
  as: "fixed",
  value,
});

const FIELD = "#1, #2, GDfieldinfo";

export const parameters: readonly ParameterRule[] = [
  first("GridFile", "GDattach"),
  { ...first("Grid", "GD*"), except: ["GDopen", "GDinqgrid", ...CLOSERS] },
  first("SdFile", ["SDfileinfo", "SDselect", "SDnametoindex"]),
  first("Dataset", ["SDgetinfo", "SDgetdimid", "SDreaddata"]),
  first("TableFile", ["VSfind", "VSattach"]),
  { ...first("Table", ["VS*", "VF*"]), except: CLOSERS },

  fixed(OPENERS, "#2", READ_ONLY),
  fixed("Hopen", "#3", 0),
  fixed("GDinqfields", ["#3", "#4"], null),
  fixed("GDblkSOMoffset", "#3", BLOCK_OFFSETS),
  fixed("VSread", "#4", BY_RECORD),

  output("GDinqgrid", "#2", { ask: "#3" }),
  output("GDinqattrs", "#2", { ask: "#3" }),
  output("GDinqfields", "#2", { helper: "listBytes(#1, HDFE_NENTDFLD, GDnentries)" }),
  output("GDinqdims", "#2", { helper: "listBytes(#1, HDFE_NENTDIM, GDnentries)" }),
  output("GDinqdims", "#3", { helper: "listLength(#1, HDFE_NENTDIM, GDnentries)" }),
  output("GDgridinfo", ["#4", "#5"], 2),
  output("GDprojinfo", "#5", 15),
  output("GDblkSOMoffset", "#2", BLOCK_OFFSETS),
  output("GDcompinfo", "#4", 5),
  output("GDfieldinfo", "#4", MOST_DIMENSIONS),
  output("GDfieldinfo", "#6", DIMENSION_LIST_BYTES),
  output("GDtileinfo", "#5", MOST_DIMENSIONS),
  input("GDreadfield", ["#3", "#4", "#5"], `fieldRank(${FIELD})`),
  input("GDreadtile", "#3", `fieldRank(${FIELD})`),
  bytes("GDreadfield", "#6", `fieldBytes(${FIELD}, #3, #4, #5, DFKNTsize)`),
  bytes("GDreadtile", "#4", `tileBytes(${FIELD}, GDtileinfo, #3, DFKNTsize)`),
  bytes("GDgetfillvalue", "#3", "fillBytes(#1, #2, GDattrinfo)"),
  bytes("GDreadattr", "#3", "gridAttributeBytes(#1, #2, GDattrinfo)"),

  output("SDgetinfo", "#2", { helper: "nameBytes(#1, SDgetnamelen)" }),
  output("SDdiminfo", "#2", { helper: "nameBytes(#1, SDgetnamelen)" }),
  output("SDgetinfo", "#4", MOST_DIMENSIONS),
  output("SDattrinfo", "#3", NAME_BYTES),
  input("SDreaddata", ["#2", "#3", "#4"], "datasetRank(#1, SDgetinfo)"),
  bytes("SDreaddata", "#5", "datasetBytes(#1, SDgetinfo, #2, #3, #4, DFKNTsize)"),
  bytes("SDreadattr", "#3", "attributeBytes(#1, #2, SDattrinfo, DFKNTsize)"),
  bytes("VSread", "#2", "recordBytes(#1, #3, VSsizeof)"),

  { type: ["char *", "const char *"], as: "string" },
  { type: "{number} *", as: "output" },
];

export const guards: readonly Guard[] = [
  {
    function: [...OPENERS, "GDinqgrid"],
    name: "#1",
    file: "read",
    why: "HDF4 does not say why it cannot open a file",
  },
  {
    function: ["GDopen", "GDinqgrid"],
    name: "#1",
    check: "checkHdf4",
    why: "HDF-EOS overruns its error message on a long path, and pauses before it gives up",
  },
  {
    function: "GD*",
    except: ["GDopen", "GDinqgrid"],
    type: ["char *", "const char *"],
    name: "#2",
    maxBytes: 75,
    why: "HDF-EOS copies names into buffers of 80 bytes",
  },
  {
    function: ATTRIBUTE_READERS,
    name: "#1",
    convert: "idOf",
    accepts: ["SdFile", "Dataset", "number"],
    why: "several kinds of object have attributes",
  },
  { function: "GDblkSOMoffset", name: "#4", oneOf: ["r"], why: "this binding only reads" },
  { function: "VSattach", name: "#3", oneOf: ["r"], why: "this binding only reads" },
  {
    function: "VSattach",
    name: "#2",
    min: 1,
    why: "findTable gives 0 when there is no such table",
  },
  {
    function: "GDnentries",
    name: "#2",
    oneOf: [0, 4],
    why: "a grid has only dimensions (HDFE_NENTDIM) and fields (HDFE_NENTDFLD)",
  },
  {
    function: ["VFfield*", "SDgetdimid", ...ATTRIBUTE_READERS],
    name: "#2",
    min: 0,
    why: "HDF4 would read before the start of its list",
  },
];

const RETURN_A_COUNT = [
  ...["GDdiminfo", "GDnentries", "GDinq*", "SDnametoindex", "SDgetdimid", "DFKNTsize"],
  ...["VSfind", "VSelts", "VSsizeof", "VSseek", "VSread", "VFnfields", "VFfieldtype"],
  "VFfieldorder",
];

const shaped = (name: string, wrap: string, wrapType: string): FunctionRule => ({
  function: name,
  wrap,
  wrapType,
});

export const functions: readonly FunctionRule[] = [
  { function: "*", returns: "status" },
  { function: RETURN_A_COUNT, returns: "value" },
  { function: RETURN_A_COUNT, except: ["GDnentries", "VSread"], fails: ["<0"] },
  { function: "VFfieldname", returns: { string: { free: false } } },
  { function: "DFKNTsize", pure: true },
  {
    function: [...CLOSERS, "GDnentries", "SDgetnamelen", "Vinitialize", "Vfinish"],
    internal: true,
  },

  { function: "GDopen", returns: { handle: "GridFile" } },
  { function: "SDstart", returns: { handle: "SdFile" } },
  { function: "GDattach", returns: { handle: "Grid" } },
  { function: "SDselect", returns: { handle: "Dataset" } },
  { function: "VSattach", returns: { handle: "Table" } },
  { function: "GDattach", wrap: "attachRemembering(unchecked, #1, #2)" },
  { function: "VSattach", wrap: "attachTied(unchecked, #1, #2, #3)" },
  {
    function: "Hopen",
    returns: { handle: "TableFile" },
    wrap: "openTables(unchecked, #1, Vinitialize, Vfinish)",
  },
  // An id means nothing in another process.
  { function: ["SDdiminfo", ...ATTRIBUTE_READERS], stateful: true },

  { function: "VFfield*", checks: ["checkColumn(#1, #2, VFnfields)"] },
  { function: "VSsetfields", wrap: "selectRemembering(unchecked, #1, #2)" },
  shaped("VSread", "records(unchecked, args)", "Bytes"),
  ...["GDinqgrid", "GDinqattrs", "GDinqfields"].map((name) =>
    shaped(name, "names(unchecked, #1)", "Names"),
  ),
  shaped("GDinqdims", "dimensions(unchecked, #1)", "DimensionSizes"),
  shaped("GDfieldinfo", "describeField(unchecked, #1, #2)", "FieldInfo"),
  shaped("GDtileinfo", "tileShape(unchecked, #1, #2)", "TileShape"),
  shaped("SDgetinfo", "describeDataset(unchecked, #1)", "DatasetInfo"),
  { function: "GDblkSOMoffset", wrap: "storedOffsets(unchecked, #1, #4, GDattrinfo)" },
];
