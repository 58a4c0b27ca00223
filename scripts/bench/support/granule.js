import { join } from "node:path";
import * as raw from "misr-bindgen/misr/raw";
import { root } from "./measure.js";

/** A synthetic granule, with data in blocks 65–68. */
export const GRANULE = join(
  root,
  "test/fixtures/misr/granules/MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf",
);

export const FIELD = ["RedBand", "Red Radiance"];

/** The toolkit's read of the field, with no check and no copy. */
export function readInC(region) {
  const object = JSON.parse(JSON.stringify(region));
  const [buffer, mapinfo] = [raw.MTKt_DataBuffer, raw.MTKt_MapInfo].map(
    ({ size }) => new Uint8Array(size),
  );
  return () => {
    if (raw.MtkReadData(GRANULE, ...FIELD, object, buffer, mapinfo) !== 0)
      throw new Error("the read failed");
    raw.MtkDataBufferFree(buffer);
  };
}
