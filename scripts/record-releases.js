// Writes a snapshot to test/fixtures/misr/releases for each MISR Toolkit in MTK_RELEASES, which
// lists installs or source trees, separated by colons. Build first.
import { writeFileSync } from "node:fs";
import { formatSnapshot, readAbi } from "misr-bindgen";
import { fixture } from "./record/support.js";

if (!process.env.MTK_RELEASES) throw new Error("Set MTK_RELEASES to the toolkits' folders.");

for (const home of process.env.MTK_RELEASES.split(":")) {
  process.env.MTKHOME = home;
  const model = await readAbi("misr", { target: "x86_64-linux-gnu" });
  const { value: version } = model.constants.find(({ name }) => name === "MTK_VERSION");
  writeFileSync(fixture(`misr/releases/${version}.json`), formatSnapshot(model));
  console.log(`misr/releases/${version}.json: written`);
}
