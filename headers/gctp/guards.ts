// Checks on single arguments. Those that need several are in helpers/limits.ts.
import type { Guard } from "../../generator/config/types.js";
import { MAX_LATITUDE, MAX_LONGITUDE } from "./helpers/systems.js";

const longitude = {
  min: -MAX_LONGITUDE,
  max: MAX_LONGITUDE,
  why: "longitudes are in radians, and GCTP cannot wrap one this large",
};
const packed = { min: -1e15, max: 1e15, why: "GCTP's conversion to an integer would overflow" };
const nonsense = { finite: true, why: "GCTP would answer with nonsense, or crash" };
const system = { why: "GCTP has no function for other codes, and crashes or does nothing" };

export const guards: Guard[] = [
  {
    function: "*for",
    name: "lat",
    min: -MAX_LATITUDE,
    max: MAX_LATITUDE,
    why: "latitudes are in radians, and beyond a pole GCTP hangs, crashes or answers wrongly",
  },
  { function: "*for", name: "lon", ...longitude },
  { function: "*inv", name: ["x", "y"], ...nonsense },
  { function: ["*forint", "*invint"], type: "double", ...nonsense },
  {
    function: ["*forint", "*invint"],
    name: ["lon", "lon0", "lon1", "lon2", "lon_orig", "c_lon", "center_lon", "center_long"],
    ...longitude,
  },
  { name: ["inparm", "outparm", "parm"], ...packed },
  { function: "gctp", name: "incoor", ...nonsense },

  { function: ["for_init", "inv_init"], name: ["outsys", "insys"], min: 1, max: 30, ...system },
  { function: "gctp", name: ["outsys", "insys"], min: 0, max: 30, ...system },
  {
    name: ["inspheroid", "outspheroid", "isph"],
    max: 30,
    why: "GCTP would silently use Clarke 1866",
  },
  {
    name: ["zone", "inzone", "outzone"],
    min: -0x7fffffff,
    max: 0x7fffffff,
    why: "GCTP would use only its low 32 bits",
  },

  { function: "adjust_lon", name: "x", ...longitude },
  { function: "calc_utm_zone", name: "lon", ...packed },
  { function: ["paksz", "pakcz", "pakr2dm"], name: ["ang", "pak"], ...packed },
];
