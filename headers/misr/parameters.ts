import type { ParameterRule } from "../../generator/config/types.js";
import { handleParameters } from "./handles.js";

/** Where the shape misleads. Most are inputs that lack their `const`. */
const exceptions: ParameterRule[] = [
  { name: "camera", as: "string", nullable: true },
  { function: "MtkUtcTo*", name: "utc_datetime", as: "string" },
  { function: ["MtkTaiJdTo*", "MtkUtcJdTo*"], name: "#1", as: "input" },
  { function: "MtkGCTPProjInfo", name: "Proj_param", as: "input" },
  { function: "MtkFileVersion*", name: "fileversion", as: "output", length: 1024 },
  { function: "MtkDataBufferImport", name: "dataptr", as: "pointer" },
  { function: "inv_init", name: "inparm", as: "input", length: 15 },
  { function: "inv_init", name: ["fn27", "fn83"], as: "fixed", value: null },
  {
    function: "inv_init",
    name: "inv_trans",
    as: "functionTable",
    index: "insys",
    length: 101,
    like: "sominv",
  },
];

const counts = ["nelement", "Size"];

/** By shape, so that a function added upstream is wrapped with no edit here. */
const shapes: ParameterRule[] = [
  { type: "const char *", as: "string" },
  { type: "const {number} *", beside: counts, as: "input", length: counts },
  { type: "{number} *", beside: "nelement", as: "output", length: "nelement" },
  { type: "const {record} *", as: "input" },
  { type: "{any}[N]", as: "output" },
  { type: "char ***", as: "allocated", length: "<", free: "MtkStringListFree" },
  { type: "int **", as: "allocated", length: "<", free: "free" },
  { type: "char **", as: "allocated", free: "free" },
  { type: "{any} *", as: "output" },
];

export const parameters = [...handleParameters, ...exceptions, ...shapes];
