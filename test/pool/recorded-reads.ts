import { readFileSync } from "node:fs";
import { fixture } from "../support/paths.js";

const calls = JSON.parse(readFileSync(fixture("misr", "granules", "expected.json"), "utf8"));

/** For each synthetic granule, a read of integers and the sum that the C library gave for it. */
export const recordedReads = ["Red Radiance/RDQI", "AUXILIARY/AGP_Surface_Type"].map((field) => {
  const call = calls.find((each) => each.fn === "MtkReadData" && each.in.fieldname === field);
  const filename = fixture("misr", "granules", call.in.filename);
  return { ...call.in, filename, sum: call.out.databuf.sum };
});
