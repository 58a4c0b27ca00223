import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const fixture = (...parts) => join(root, "test", "fixtures", ...parts);

/** Other people's data, which the repository may not hold. Tests that need it skip without it. */
export const outsideData = (...parts) =>
  join(process.env.MISR_BINDGEN_TEST_DATA ?? join(root, "..", "shared"), ...parts);

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder that lasts until the test file is done. */
export function tempDir() {
  folders.push(mkdtempSync(join(tmpdir(), "misr-bindgen-test-")));
  return folders.at(-1);
}
