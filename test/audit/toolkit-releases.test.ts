import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compareBinding } from "../../generator/audit/compare-binding.js";
import { diffModels } from "../../generator/audit/index.js";
import { loadBinding } from "../../generator/config/load.js";
import { readSnapshot } from "../../generator/model/read-snapshot.js";
import { renderBinding } from "../../generator/pipeline.js";
import { cli, compileLibrary, project, typeErrors } from "../support/generate.js";
import { fixture, root, tempDir } from "../support/paths.js";
import { found, writeFiles } from "./support.js";

const VERSIONS = ["1.4.4", "1.4.5", "1.5.0", "1.5.1"];
const release = Object.fromEntries(
  VERSIONS.map((v) => [v, readSnapshot(fixture("misr", "releases", `${v}.json`))]),
);
const misr = await loadBinding("misr");

describe("the toolkit's releases", () => {
  it("1.4.4 → 1.4.5 changes only the version", () => {
    const report = diffModels(release["1.4.4"], release["1.4.5"]);
    expect([report.verdict, ...found(report)]).toEqual([
      "compatible",
      "version-changed MTK_VERSION",
    ]);
  });

  it("1.4.5 → 1.5.0 moves ten status codes, and breaks nothing else", async () => {
    const report = await compareBinding(
      misr,
      [{ model: release["1.4.5"] }],
      [{ model: release["1.5.0"] }],
    );
    const moved = [
      ...["FILETYPE_NOT_SUPPORTED", "DATATYPE_NOT_SUPPORTED", "INVALID_FILE", "INVALID_GRID"],
      ...["INVALID_FIELD", "INVALID_FIELD_DIMENSION", "MISSING_FIELD_DIMENSION"],
      ...["EXTRA_FIELD_DIMENSION", "DIV_BY_ZERO", "INVALID_ERROR_CODE"],
    ].map((name) => `MTK_${name}`);
    const [status, ...others] = report.changes;
    expect(report.verdict).toBe("breaking");
    expect(status).toMatchObject({ rule: "enum-renumbered", subject: "MTKt_status" });
    expect(status.message).toContain(`10 enumerators moved: ${moved.join(", ")}`);
    expect(status.details.slice(3)).toEqual(moved.map((n, i) => `${n}: ${62 + i} → ${65 + i}`));
    expect(status.affects).toContain("MtkReadData");
    expect(others.filter(({ severity }) => severity !== "compatible")).toEqual([]);
    expect(found(report).filter((line) => line.startsWith("function-added Mtk"))).toHaveLength(86);

    const { bump, changes } = report.bindings[0].surface;
    expect(bump).toBe("major");
    expect(changes.filter((change) => change.bump === "major").map(({ old }) => old)).toEqual(
      moved.map((_, i) => String(62 + i)),
    );
  });

  it("1.5.0 → 1.5.1 appends a file type", () => {
    const report = diffModels(release["1.5.0"], release["1.5.1"]);
    expect(report.verdict).toBe("compatible");
    expect(found(report)).toEqual([
      "enumerator-added MTKt_FileType",
      "version-changed MTK_VERSION",
    ]);
  });

  it("all type-check under the one config", async () => {
    const folders = VERSIONS.map((version) => {
      const { plan, files } = renderBinding(misr, release[version]);
      expect([...plan.faults, ...plan.stale, ...plan.undescribed], version).toEqual([]);
      return writeFiles(Object.fromEntries(files), project());
    });
    expect(await typeErrors(...folders)).toEqual([]);
  });
});

it("finds one cause between the struct manual's MTKt_DataBuffer and the real one", () => {
  // The manual's lacks `imported`, so it is 40 bytes, and MTKt_RegressionCoeff holds four.
  const manual = structuredClone(release["1.5.1"]);
  const record = (name) => manual.records.find((decl) => decl.name === name);
  const [buffer, coefficients] = [record("MTKt_DataBuffer"), record("MTKt_RegressionCoeff")];
  buffer.fields = buffer.fields.filter(({ name }) => name !== "imported");
  buffer.fields.forEach((field, i) => (field.offset = [0, 4, 8, 12, 16, 24, 32][i]));
  coefficients.fields.forEach((field, i) => (field.offset = 40 * i));
  [buffer.size, coefficients.size] = [40, 160];

  const { changes } = diffModels(manual, release["1.5.1"]);
  expect(changes).toMatchObject([{ rule: "field-added", subject: "MTKt_DataBuffer" }]);
  expect(changes[0].affects).toEqual(
    expect.arrayContaining(["MTKt_RegressionCoeff", "MtkReadData"]),
  );
  expect(changes[0].details).toContain("size 40 → 48 bytes");
  expect(changes[0].details).toContain("MTKt_RegressionCoeff: size 160 → 192 bytes");
});

it("refuses a library that reports 1.4.5", () => {
  const dir = writeFiles({ "old.c": 'const char *MtkVersion(void) { return "1.4.5"; }' });
  const MISR_LIBRARY = compileLibrary(join(dir, "libold.so"), [join(dir, "old.c")]);
  const script = `import { version } from "misr-bindgen/misr";
    try { version(); } catch (error) { console.log(error.code, error.message); }`;
  const options = { cwd: root, env: { ...process.env, MISR_LIBRARY }, encoding: "utf8" };
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
  expect(stdout).toMatch(/^LIBRARY_MISMATCH .*reports 1\.4\.5.*1\.5\.1/);
});

it("audits the built-ins that are installed, names the rest, and finds the for_init clash", () => {
  const env = { MTKHOME: tempDir() };
  const { status, stdout } = cli(["audit", "--format", "json"], { env });
  const report = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(report.bindings.map(({ name }) => name)).toEqual(["gctp", "hdfeos", "netcdf"]);
  // Debian 13 has a later HDF-EOS than the one on which the other targets were proved.
  const isOtherTargets = ({ name, reason, required }) =>
    name.startsWith("hdfeos on ") && reason.includes("were proved") && !required;
  expect(report.unchecked.filter((each) => !isOtherTargets(each))).toMatchObject([
    { name: "misr", required: false },
  ]);
  expect(report.changes.find(({ subject }) => subject === "for_init")).toMatchObject({
    rule: "symbol-clash",
    severity: "accepted",
    old: expect.stringMatching(/^void for_init\(long /),
    new: expect.stringMatching(/^int for_init\(int /),
  });
  expect(cli(["audit", "misr"], { env })).toMatchObject({ status: 2, stdout: "" });
});
