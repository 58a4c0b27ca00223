// The oldest TypeScript that the manual says we support.
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "misr-bindgen";
import { expect, test } from "vitest";
import { root } from "../support/paths.js";
import * as on from "./support/platforms.js";
import { projectWithTarball } from "./support/tarball.js";

const read = (...path) => readFileSync(join(...path), "utf8");
const { version } = JSON.parse(read(on.folders.oldestTypeScript, "package.json"));

test(`TypeScript ${version} compiles every export's declarations, and generated code`, async () => {
  expect(read(root, "docs", "platforms.md")).toContain(
    `TypeScript ${version.replace(/\.\d+$/, "")} `,
  );
  const dir = projectWithTarball(join(root, "node_modules"));
  for (const name of ["machine.h", "machine.json"])
    copyFileSync(on.programFile(name), join(dir, name));
  await generate(join(dir, "machine.json"), {
    out: join(dir, "machine"),
    target: "linux-x64,win32-x64",
  });

  const entries = Object.keys(JSON.parse(read(root, "package.json")).exports).filter(
    (entry) => !entry.endsWith(".json"),
  );
  const modules = [
    ...entries.map((entry) => `misr-bindgen${entry.slice(1)}`),
    "./machine/index.js",
    "./machine/raw.js",
  ];
  writeFileSync(
    join(dir, "main.ts"),
    `${modules.map((name, i) => `import * as m${i} from "${name}";`).join("\n")}
    import { ramp } from "./machine/index.js";
    declare global { interface URL {} interface ImportMeta { url: string } }
    // @ts-expect-error: the types are not simply \`any\`
    export const text: string = ramp(1, 2).shape[0];`,
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2022",
    lib: ["es2022"],
    types: [],
  };
  writeFileSync(
    join(dir, "tsconfig.json"),
    JSON.stringify({ compilerOptions, files: ["main.ts"] }),
  );
  const tsc = join(on.folders.oldestTypeScript, "bin", "tsc");
  expect(spawnSync(process.execPath, [tsc], { cwd: dir, encoding: "utf8" })).toMatchObject({
    stdout: "",
    status: 0,
  });
}, 660_000);
