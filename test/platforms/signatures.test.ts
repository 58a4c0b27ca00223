import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { loadBinding } from "../../generator/config/load.js";
import { pendingChanges, prepare } from "../../generator/generate.js";
import { applyChanges } from "../../generator/output.js";
import { planBinding } from "../../generator/plan/plan.js";
import { caseCount, seedOr } from "../support/effort.js";
import * as on from "./support/platforms.js";
import { casesFor, randomSignatures } from "./support/signatures.js";

const [seed, count] = [seedOr(1), caseCount(500)];
const { header, signatures } = randomSignatures(seed, count);

let dir, prepared;
beforeAll(async () => {
  dir = on.portableProject();
  writeFileSync(join(dir, "signatures.h"), header);
  const config = {
    name: "signatures",
    header: join(dir, "signatures.h"),
    target: [on.ARM64, on.WINDOWS],
    snapshot: join(dir, "abi.json"),
    byteFields: ["*"],
    parameters: [{ name: "f", as: "callback", lifetime: "call" }],
  };
  prepared = await prepare(await loadBinding(config, { out: join(dir, "source") }));
  applyChanges(pendingChanges(prepared));
  const outfile = join(dir, "signatures", "index.js");
  const entryPoints = [join(dir, "source", "index.ts")];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    packages: "external",
    format: "esm",
    target: "node20",
  });
});

/** MinGW lays a few unions of bitfields out its own way, so clang compiles as Microsoft's compiler would. */
function objectFor(target, source) {
  if (target !== on.WINDOWS) return source;
  const flags = ["--target=x86_64-pc-windows-msvc", "-w", "-mno-stack-arg-probe", "-c"];
  appendFileSync(source, "int _fltused;\n");
  execFileSync("clang", [...flags, source, "-o", `${source}.o`]);
  return `${source}.o`;
}

const below = (leaves, step) =>
  leaves
    .filter(({ path }) => path[0] === step)
    .map((leaf) => ({ ...leaf, path: leaf.path.slice(1) }));

/** A plain value with these leaves. What it must have beside them is zero. */
function build(shape, leaves, records) {
  if (shape.kind === "array")
    return Array.from({ length: shape.length }, (_, i) =>
      build(shape.of, below(leaves, i), records),
    );
  if (shape.kind !== "record")
    return leaves[0]?.value ?? (shape.kind === "bool" || shape.as === "boolean" ? false : 0);
  const fields = records
    .get(shape.name)
    .fields.filter(({ name, overlaps }) => !overlaps || below(leaves, name).length > 0);
  return Object.fromEntries(
    fields.map(({ name, value }) => [name, build(value, below(leaves, name), records)]),
  );
}

test.each([on.arm64, on.windows])(
  `on $name, ${count} random signatures give no wrong value, as calls or as callbacks`,
  (platform) => {
    const { target } = platform;
    const model = prepared.models.find((one) => one.target === target);
    const { records, uncallable } = planBinding(model, prepared.binding.config);
    const { cases, source } = casesFor(target, signatures, seed);
    const whole = ({ name, leaves }) => ({
      leaves,
      whole: build(name ? { kind: "record", name } : {}, leaves, records),
    });
    const tried = cases
      .filter(({ name }) => !uncallable.has(name))
      .map(({ name, result, params }) => ({
        name,
        result: whole(result),
        params: params.map(whole),
      }));
    writeFileSync(join(dir, "cases.json"), JSON.stringify(tried));
    writeFileSync(join(dir, "signatures.c"), `#include "signatures.h"\n${source}\n`);
    on.compileFor(target, dir, "signatures", [objectFor(target, join(dir, "signatures.c"))]);

    const results = on.resultOf(platform, dir, "signatures.js", "cases.json");
    expect(results).toEqual({ right: 2 * tried.length, wrong: [] });
    console.log(`${platform.name}: ${count - tried.length} of ${count} signatures are skipped`);
    for (const reason of uncallable.values()) expect(reason).toMatch(/passed by value/);
    expect(tried.length).toBeGreaterThan(0.9 * count);
  },
  660_000,
);
