import { libraryAdvice } from "../config/suppliers.js";
import type { Prepared } from "../generate.js";
import { inspectLibrary } from "../library.js";
import { isHost } from "../model/targets.js";
import { unbound } from "../model/unbound.js";
import { sameVersion } from "../../runtime/loading/library.js";
import { counted, warn } from "./common.js";
import { homeNotices } from "./home.js";

/** A longer list is cut short, unless `--verbose` asks for all of it. */
const SHOWN = 12;

function libraryNotices(
  { binding, model, notes, fromSnapshot }: Prepared,
  verbose: boolean,
): string[] {
  const { config } = binding;
  const symbol = [...model.functions, ...model.variables].find(({ shim }) => !shim);
  if (!isHost(model.target) || !(symbol || model.borrowed)) return [];
  const library = inspectLibrary(config, model);
  if (!library.found && fromSnapshot) return [];
  if (!library.found) {
    const header = notes?.locations.get(`function:${symbol?.name}`)?.file;
    const advice = libraryAdvice(binding, header);
    return [`the library was not checked. ${library.reason}${advice ? `\n${advice}` : ""}`];
  }
  const { version, file, missing } = library;
  const differs =
    version && !sameVersion(version.library ?? "", version.headers, config.library?.version?.parts);
  return [
    ...(differs
      ? [
          `${file} reports ${version.library}, but the headers are ${version.headers}; the binding will refuse it`,
        ]
      : []),
    ...missing
      .filter(({ expected }) => verbose || !expected)
      .map(
        ({ name }) => `${name} is declared, but the library does not export it; using it throws`,
      ),
  ];
}

/** Tells of everything that was skipped, passed through or renamed, so that nothing goes in silence. */
export function printNotices(prepared: Prepared, verbose = false): void {
  const { binding, model, plan, names, notes, fromSnapshot } = prepared;
  const about = (text: string): string => `${binding.file}: ${text}`;
  const at = (name: string, text: string): string => {
    const place = notes?.locations.get(`function:${name}`);
    return place ? `${place.file}:${place.line}: ${text}` : about(text);
  };
  const print = (lines: readonly string[], limit = SHOWN): void => {
    const cut = !verbose && lines.length > limit + 1;
    (cut ? lines.slice(0, limit) : lines).forEach(warn);
    if (cut) warn(about(`… and ${lines.length - limit} more like that; --verbose lists them`));
  };

  homeNotices(binding).map(about).forEach(warn);
  if (fromSnapshot) warn(about(`working from the snapshot: ${fromSnapshot}`));
  prepared.warnings.map(about).forEach(warn);
  [...plan.faults, ...plan.stale].forEach(({ where, message }) =>
    warn(about(`${where}: ${message}`)),
  );
  print(libraryNotices(prepared, verbose).map(about));
  print(
    plan.undescribed.map(({ function: name, parameter, type }) =>
      at(name, `no rule describes ${parameter} (${type}) of ${name}; it is passed through`),
    ),
  );
  print(
    names.renamed.map(({ cName, wanted, name }) =>
      at(cName, `${cName} is named ${name}, since ${wanted} is taken or reserved`),
    ),
  );

  // What the config itself leaves unwrapped is no news.
  const isNews = (name: string): boolean =>
    verbose ||
    plan.uncallable.has(name) ||
    ![...model.functions, ...(model.borrowed ?? [])].some((decl) => decl.name === name);
  print(
    plan.skipped
      .filter(({ name }) => isNews(name))
      .map(({ name, reason }) => at(name, `${name} is skipped: ${reason}`)),
  );
  const others = unbound(model);
  if (verbose) print(others.map(({ name, reason }) => at(name, `${name} is skipped: ${reason}`)));
  else if (others.length > 0 && binding.kind !== "built-in") {
    warn(
      about(
        `${counted(others.length, "other declaration")}, such as macros, cannot be bound; --verbose says why`,
      ),
    );
  }
}
