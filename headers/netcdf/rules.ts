import type { FunctionRule, Guard, ParameterRule } from "../../generator/config/types.js";

/** What is not part of reading a file, and so is not bound. */
export const exclude: readonly string[] = [
  // Writing.
  ...["nc_put_*", "nc_def_*", "nc_insert_*", "nc_rename_*", "nc_copy_*", "nc_del*", "nc_create"],
  ...["nc_redef", "nc_enddef", "nc_sync", "nc_abort", "nc_set_fill", "nc_set_default_format"],
  // Tuning, parallel I/O, settings for remote access, and debugging.
  ...["nc__*", "nc_*_base_pe", "nc_*_alignment", "nc_rc_*", "nc_inq_user_format", "NC_Dispatch"],
  ...["nc_set_log_level", "nc_show_metadata", "nc_dump_data", "nc_initialize", "nc_finalize"],
  // Mapped reads write wherever the caller's map says; variable-length data holds pointers.
  ...["nc_get_varm*", "nc_get_vlen_element", "nc_free_vlen*", "nc_reclaim_*", "nc_vlen_t"],
  // The interface of netCDF 2.
  ...["ncatt*", "ncdim*", "ncrec*", "ncvar*", "nccreate", "ncopen", "ncclose", "ncabort"],
  ...["ncredef", "ncendef", "ncsync", "ncsetfill", "ncinquire", "nctypelen", "nc_advise", "nclong"],
  ...["FILL_*", "MAX_*", "NC_FATAL", "NC_VERBOSE", "NC_ENTOOL", "NC_EXDR"],
  // Second names of statuses, and what 4.9.3 renames or adds: both releases give one binding.
  ...["NC_EDMR", "NC_EDATADAP", "NC_EURL", "NC_ECONSTRAINT"],
  ...["_FillValue", "NC_FillValue", "NC_FORMATX_ZARR", "NC_UNDEFINED_ENUM_IDENT"],
  // It only calls free on each string, which the wrappers do.
  "nc_free_string",
];

/** NC_MAX_NAME and the terminator. */
const NAME_BYTES = 257;

const TYPES = "nc_inq_type, nc_inq_user_type, nc_inq_compound_fieldtype";
const VARIABLE = "ncid, varid, nc_inq_vartype";
const SHAPE = "nc_inq_vardimid, nc_inq_dimlen";
const RANK = { helper: "rank(ncid, varid, nc_inq_varndims)" };

/** The rules for the data that one family of getters fills in, by what its elements are. */
function dataRules(family: string, helper: string, args: string): ParameterRule[] {
  const data = { name: "ip", as: "output" } as const;
  const length = (kind: string): ParameterRule["length"] => ({
    helper: `${helper}("${kind}", ${args})`,
  });
  return [
    {
      ...data,
      function: family,
      bytes: true,
      length: { helper: `${helper}Bytes(${args}, ${TYPES})` },
    },
    { ...data, function: `${family}_string`, length: length("strings"), free: "free" },
    // A variable's characters are rows padded with NULs, so text would end at the first row.
    { ...data, function: `${family}_text`, length: length("text"), bytes: family !== "nc_get_att" },
    { ...data, function: `${family}_*`, length: length("numbers") },
  ];
}

const askFirst = (fn: string, name: string, ask: string): ParameterRule => ({
  function: fn,
  name,
  as: "output",
  length: { ask },
});

export const parameters: readonly ParameterRule[] = [
  { function: "H5Eset_auto2", name: "#1", as: "fixed", value: 0 },
  { function: "H5Eset_auto2", name: ["#2", "#3"], as: "fixed", value: null },
  { type: "const char *", as: "string" },
  { name: ["indexp", "startp", "countp", "stridep"], as: "input", length: RANK },

  ...dataRules("nc_get_att", "attribute", "ncid, varid, name, nc_inq_att"),
  ...dataRules("nc_get_var", "whole", `${VARIABLE}, ${SHAPE}`),
  ...dataRules("nc_get_var1", "single", VARIABLE),
  ...dataRules("nc_get_vara", "slab", `${VARIABLE}, countp`),
  ...dataRules("nc_get_vars", "slab", `${VARIABLE}, countp`),
  {
    name: "fill_valuep",
    as: "output",
    bytes: true,
    length: { helper: `singleBytes(${VARIABLE}, ${TYPES})` },
  },
  {
    function: "nc_inq_enum_member",
    name: "value",
    as: "output",
    bytes: true,
    length: { helper: `typeBytes(ncid, xtype, ${TYPES})` },
  },

  { name: ["dimidsp", "chunksizesp"], as: "output", length: RANK },
  {
    name: ["dim_sizes", "dim_sizesp"],
    as: "output",
    length: { helper: "fieldRank(ncid, xtype, fieldid, nc_inq_compound_fieldndims)" },
  },
  askFirst("nc_inq_path", "path", "pathlen"),
  askFirst("nc_inq_grpname_full", "full_name", "lenp"),
  askFirst("nc_inq_grps", "ncids", "numgrps"),
  askFirst("nc_inq_varids", "varids", "nvars"),
  askFirst("nc_inq_dimids", "dimids", "ndims"),
  askFirst("nc_inq_typeids", "typeids", "ntypes"),
  askFirst("nc_inq_unlimdims", "unlimdimidsp", "nunlimdimsp"),
  askFirst("nc_inq_var_filter", "params", "nparams"),
  { name: ["name", "identifier"], type: "char *", as: "output", length: NAME_BYTES },
  { type: "{number} *", as: "output" },
];

export const guards: readonly Guard[] = [
  { function: "nc_open", name: "path", file: "read", why: "netCDF would also open a URL" },
  {
    function: "nc_open",
    name: "path",
    check: "checkClassicFile",
    why: "netCDF reads zeros past the end of a classic file",
  },
  {
    function: "nc_open",
    name: "mode",
    oneOf: [0],
    why: "this binding only reads (NC_NOWRITE), and a shared file could outgrow an output",
  },
];

export const functions: readonly FunctionRule[] = [
  { function: "*", returnType: "int", returns: "status" },
  { function: ["nc_inq_libvers", "nc_strerror"], returns: { string: { free: false } } },
  { function: "H5Eset_auto2", internal: true, returns: "ignored" },
  { function: "nc_open", checks: ["quietenHdf5(H5Eset_auto2)"] },
];
