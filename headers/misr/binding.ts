import { defineBinding } from "../../generator/config/types.js";
import { constantDocs } from "./docs/constants.js";
import { functionDocs } from "./docs/functions.js";
import { granuleDocs } from "./docs/granules.js";
import { parameterDocs } from "./docs/parameters.js";
import { typeDocs } from "./docs/types.js";
import { fileRules } from "./file-rules.js";
import { guards } from "./guards.js";
import { borrowed, handleRules, handles } from "./handles.js";
import { hdfIncludeDirs, home } from "./location.js";
import { naming } from "./naming.js";
import { numericRules } from "./numeric-rules.js";
import { parameters } from "./parameters.js";
import { buffers, owned, variants } from "./records.js";
import { status } from "./statuses.js";

export default defineBinding({
  name: "misr",
  title: "MISR Toolkit",
  install:
    "Install the MISR Toolkit by its own README (https://github.com/nasa/MISR-Toolkit), " +
    "then set MTKHOME to the folder that holds its include/ and lib/.",
  header: "entry.h",
  home,
  includeDirs: ["$NCINC"],
  lateIncludeDirs: hdfIncludeDirs,
  only: ["Misr*.h"],
  exclude: ["*_INIT"],
  borrow: borrowed,
  // Release 1.5.0 brought netCDF.
  optional: [
    "Mtk*NC",
    "Mtk*HDF",
    "Mtk*Ncid",
    "MtkNCVarId",
    "MtkNcToMtkDataTypeConvert",
    "MTKt_ncvarid*",
    "MTK_NETCDF_*",
    "nc_*",
  ],
  library: {
    names: ["MisrToolkit"],
    version: { function: "MtkVersion", constant: "MTK_VERSION", parts: 2 },
  },
  helpers: "misr-bindgen/misr/helpers",
  naming,
  integers: { "long long": "number" },
  status,
  parameters,
  guards,
  functions: [...numericRules, ...fileRules, ...handleRules],
  buffers,
  variants,
  owned,
  handles,
  docs: { ...constantDocs, ...typeDocs, ...functionDocs, ...granuleDocs, ...parameterDocs },
  comments: false,
  audit: {
    accept: ["for_init", "inv_init", "somfor", "sominv"].map((subject) => ({
      rule: "symbol-clash",
      subject,
      reason: "each library is bound to its own GCTP",
    })),
  },
});
