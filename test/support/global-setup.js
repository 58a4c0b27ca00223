import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

// In a process of its own, which keeps native libraries out of the test runner.
const PROBE = `
  const { version } = await import("misr-bindgen/misr");
  try { version(); } catch (error) { console.log(error.code); }`;

/** Says once, after the results, why the toolkit's tests were skipped. */
export default function setup() {
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  const args = ["--input-type=module", "--eval", PROBE];
  const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  if (stdout.trim() !== "LIBRARY_NOT_FOUND") return undefined;
  if (process.env.MTK_REQUIRED === "1") {
    throw new Error(
      "MTK_REQUIRED=1, but the MISR Toolkit was not found. Set MTKHOME to its folder.",
    );
  }
  return () =>
    console.log("Tests that call the MISR Toolkit were skipped: set MTKHOME to run them.");
}
