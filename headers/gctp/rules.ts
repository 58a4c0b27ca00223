// What GCTP's pointers mean, and how its functions behave.
import type { FunctionRule, ParameterRule } from "../../generator/config/types.js";
import { SYSTEMS } from "./helpers/systems.js";

/** The library has these inverses, but the header does not declare them. `inv_init` reaches them. */
export const UNDECLARED = ["utminv", "obleqinv"];

/** They print a line of a report, if `init` has turned reports on. */
const REPORTING = [
  ...["ptitle", "radius", "radius2", "cenlon", "cenlonmer", "cenlat", "origin", "stanparl"],
  ...["stparl1", "offsetp", "genrpt", "genrpt_long", "pblank", "p_error"],
];

export const parameters: ParameterRule[] = [
  { name: ["flag", "iflg"], type: "long *", as: "status" },
  { name: ["fn27", "fn83", "efile", "pfile"], as: "string", nullable: true },
  { type: "char *", as: "string" },
  { name: ["inparm", "outparm", "parm"], as: "input", length: 15 },
  { name: "for_trans", as: "functionTable", index: "outsys", length: 32, like: "hamfor" },
  { name: "inv_trans", as: "functionTable", index: "insys", length: 32, like: "haminv" },
  { function: "gctp", name: "incoor", as: "input", length: 2 },
  { function: "gctp", name: "outcoor", as: "output", length: 2 },
  { function: "gctp", name: "inunit", as: "inout" },
  { function: "gctp", type: "long *", as: "input" },
  { type: "double *", as: "output" },
];

/** Each projection's own functions keep to the parameters that this thread gave it. */
const projections = Object.entries(SYSTEMS).flatMap(([code, { stem }]): FunctionRule[] =>
  [
    { function: `${stem}forint`, wrap: `setUpForward(${code}, unchecked, args)` },
    {
      function: `${stem}invint`,
      wrap: `setUpInverse(${code}, unchecked, args, ${stem}forint, ${stem}for)`,
    },
    { function: `${stem}for`, wrap: `forward(${code}, unchecked, lon, lat)` },
    { function: `${stem}inv`, wrap: `inverse(${code}, unchecked, x, y)` },
  ]
    .filter((rule) => !UNDECLARED.includes(rule.function))
    .map((rule) => ({ ...rule, returns: "status", stateful: true })),
);

export const functions: FunctionRule[] = [
  ...projections,
  { function: "for_init", wrap: "forwardFunction(unchecked, args, sphdz)", stateful: true },
  {
    function: "inv_init",
    wrap: "inverseFunction(unchecked, args, sphdz, for_init)",
    stateful: true,
  },
  {
    function: "gctp",
    wrap: "transform(unchecked, args, for_init, inv_init, untfz, init)",
    wrapType: "Coordinates",
    partial: ["21"],
  },
  { function: "init", wrap: "setUpReports(unchecked, args)", returns: "status", stateful: true },
  { function: REPORTING, stateful: true },
  { function: ["untfz", "phi4z"], returns: "status" },
  { function: ["sign", "calc_utm_zone"], returns: "value" },
  { function: "calc_utm_zone", wrap: "zoneOfLongitude(unchecked, lon)" },
  // The rest can write to the error report, whose file is shared.
  {
    function: [
      ...["asinz", "msfnz", "qsfnz", "tsfnz", "mlfn", "e*fn", "sign", "adjust_lon"],
      ...["pakcz", "pakr2dm", "calc_utm_zone", "sphdz", "sincos"],
    ],
    pure: true,
  },
  { function: "close_file", absent: true },
];
