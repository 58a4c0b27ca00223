import { describe } from "vitest";
import { version } from "misr-bindgen/misr";

function findToolkit() {
  try {
    version();
    return true;
  } catch (error) {
    if (error.code !== "LIBRARY_NOT_FOUND" || process.env.MTK_REQUIRED === "1") throw error;
    return false;
  }
}

export const hasToolkit = findToolkit();

/** `describe`, for tests that call the MISR Toolkit. */
export const describeToolkit = describe.skipIf(!hasToolkit);
