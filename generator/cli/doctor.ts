import { dirname } from "node:path";
import { sameVersion } from "../../runtime/loading/library.js";
import { builtInNames, loadBinding, type Binding } from "../config/load.js";
import { InputError } from "../errors.js";
import { obtainModel } from "../generate.js";
import { inspectLibrary } from "../library.js";
import { formatSnapshot } from "../model/snapshot.js";
import type { AbiModel } from "../model/types.js";
import { readModel } from "../pipeline.js";
import { findCompiler } from "../preprocess/compiler.js";
import { clashLines } from "./clashes.js";
import { say } from "./common.js";
import { homeNotices } from "./home.js";

function row(label: string, text: string): void {
  say(`  ${label.padEnd(9)}${text.replaceAll("\n", `\n${" ".repeat(11)}`)}`);
}

/** What `look` finds, or what is wrong. */
function finding(look: () => string): string {
  try {
    return look();
  } catch (error) {
    if (error instanceof InputError) return `missing: ${error.message}`;
    throw error;
  }
}

function headers(binding: Binding, snapshot: AbiModel): string {
  const { model, notes } = readModel(binding);
  const files = model.functions.flatMap(
    ({ name }) => notes.locations.get(`function:${name}`)?.file ?? [],
  );
  const folders = [...new Set(files.map(dirname))].join("\n");
  const same = formatSnapshot({ ...model, library: snapshot.library }) === formatSnapshot(snapshot);
  return `${folders}\n${same ? "they match the snapshot" : `they differ from the snapshot; see how with: misr-bindgen audit ${binding.file}`}`;
}

function library({ config }: Binding, snapshot: AbiModel): string {
  const installed = inspectLibrary(config, snapshot);
  if (!installed.found) return `missing: ${installed.reason}`;
  const { file, version } = installed;
  if (!version) return file;
  const fits = sameVersion(version.library ?? "", version.headers, config.library?.version?.parts);
  const advice = fits
    ? ""
    : `\nthe binding is for ${version.headers} and will refuse it; run: misr-bindgen generate ${config.name}`;
  return `${file}, version ${version.library}${advice}`;
}

export async function runDoctor(): Promise<number> {
  say("This machine");
  row("node", `${process.version}, ${process.arch} ${process.platform}`);
  row(
    "compiler",
    finding(() => {
      const { command, args, version } = findCompiler();
      return `${[command, ...args].join(" ")}: ${version}`;
    }),
  );
  for (const name of builtInNames()) {
    const binding = await loadBinding(name);
    const { model } = await obtainModel(binding, true);
    say(`\n${name} (${binding.config.title})`);
    for (const notice of homeNotices(binding)) row("warning", notice);
    row("headers", finding(() => headers(binding, model)).replace(`${name}: `, ""));
    row("library", library(binding, model));
    for (const line of clashLines(binding.config, model)) row("clash", line);
  }
  return 0;
}
