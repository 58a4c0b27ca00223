// Makes the calls in test/fixtures/misr/golden.json and granules/expected.json again, from C, and
// records the MISR Toolkit's answers. Run it with MTKHOME set. To add a call, add its line with
// outputs of the right form and any values.
import { callSource, PRELUDE } from "./record/call-source.js";
import { fixture, readFixture, runC, toolkitFlags, writeFixture } from "./record/support.js";

const signatures = readFixture("misr/signatures.json");
const enums = Object.values(readFixture("misr/layouts.json").enums);

/** Some answers name a datatype without its prefix. */
function nameEnums(_, item) {
  if (item?.$enum === undefined) return item;
  const prefix = item.$enum.startsWith("MTK") ? "" : "MTKe_";
  const members = enums.find((each) => prefix + item.$enum in each);
  return Object.keys(members)
    .find((name) => members[name] === item.value)
    .slice(prefix.length);
}

for (const file of ["misr/golden.json", "misr/granules/expected.json"]) {
  const records = readFixture(file);
  const calls = records.map((record) => callSource(record, signatures[record.fn], records));
  const source = `${PRELUDE}\nint main(void) {\n${calls.join("\n")}\n}`;
  // The toolkit prints the failures that some of the calls ask for.
  const printed = runC(source, toolkitFlags(), { cwd: fixture("misr/granules"), stdio: "pipe" });
  const answers = printed.match(/(?<=^=).*/gm).map((line) => JSON.parse(line, nameEnums));
  writeFixture(
    file,
    records.map((record, i) => ({ ...record, ...answers[i] })),
    1,
  );
}
