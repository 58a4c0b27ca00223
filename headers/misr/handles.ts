import type { FunctionRule, HandleConfig, ParameterRule } from "../../generator/config/types.js";

/** One HDF4 file has three kinds of id, and C cannot tell them apart. */
export const handles: Record<string, HandleConfig> = {
  GridFile: { close: "GDclose", invalid: -1, finalize: true },
  SdFile: { close: "SDend", invalid: -1, finalize: true },
  HdfFile: { close: "Hclose", invalid: -1, finalize: true },
  NcFile: { close: "nc_close", finalize: true },
};

const openers = ["GDopen", "SDstart", "Hopen", "nc_open"];
const closers = Object.values(handles).flatMap(({ close = [] }) => close);
/** What the helpers need to learn the sizes that the toolkit takes on trust. */
const gridQueries = ["GDattach", "GDdetach", "GDattrinfo", "GDreadattr", "GDgridinfo"];

export const borrowed = [...openers, ...closers, ...gridQueries];

const DFACC_READ = 1;
const NC_NOWRITE = 0;

export const handleParameters: ParameterRule[] = [
  { function: ["MtkFieldAttrGetFid", "GDattach"], name: "#1", as: "handle", handle: "GridFile" },
  { function: ["Mtk*Ncid", "MtkNCVarId"], name: "#1", as: "handle", handle: "NcFile" },
  { function: "*Fid", name: ["sid", "sd_id", "sds_id"], as: "handle", handle: "SdFile" },
  { function: "*Fid", name: ["file_id", "hdf_id"], as: "handle", handle: "HdfFile" },
  { function: ["*Fid", "GDinqgridfid"], name: "#1", as: "handle", handle: "GridFile" },

  { function: openers, name: "#1", as: "string" },
  { function: ["GDopen", "SDstart", "Hopen"], name: "#2", as: "fixed", value: DFACC_READ },
  { function: "Hopen", name: "#3", as: "fixed", value: 0 },
  { function: "nc_open", name: "#2", as: "fixed", value: NC_NOWRITE },
  { function: "nc_open", name: "#3", as: "output", handle: "NcFile" },

  { function: ["GDattach", "GDattrinfo", "GDreadattr"], name: "#2", as: "string" },
  {
    function: "GDreadattr",
    name: "#3",
    as: "output",
    bytes: true,
    length: { helper: "gridAttributeBytes(#1, #2, GDattrinfo)" },
  },
  { function: "GDgridinfo", name: ["#4", "#5"], as: "output", length: 2 },
  { function: "GDinqgridfid", name: ["objectlist", "strbufsize"], as: "fixed", value: null },
];

export const handleRules: FunctionRule[] = [
  { function: "GDopen", returns: { handle: "GridFile" } },
  { function: "SDstart", returns: { handle: "SdFile" } },
  { function: "Hopen", returns: { handle: "HdfFile" } },
  { function: "nc_open", returns: "status" },
  { function: ["GDopen", "nc_open"], wrap: "openRemembering(unchecked, #1)" },
  { function: [...closers, ...gridQueries], internal: true, returns: "status" },
  { function: ["GDattach", "GDinqgridfid"], internal: true, returns: "value" },
];
