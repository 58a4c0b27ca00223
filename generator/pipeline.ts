import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Binding } from "./config/load.js";
import { headerRequest, HeadersAbsentError } from "./config/locate.js";
import { supplierOfInclude } from "./config/suppliers.js";
import { emitBinding } from "./emit/emit.js";
import { loadTemplates } from "./emit/templates.js";
import { MissingIncludeError } from "./errors.js";
import type { AbiModel, HeaderRequest, SourceNotes } from "./model/types.js";
import { nameAliases } from "./plan/aliases.js";
import { nameAll, type Names } from "./plan/names.js";
import type { Plan } from "./plan/types.js";
import { planTargets, unitePlans } from "./plan/unite.js";
import { readHeader } from "./read-header.js";

/** A model, and how it was read. */
export interface ReadModel {
  readonly model: AbiModel;
  readonly notes: SourceNotes;
  readonly request: HeaderRequest;
}

function withSupplier(error: MissingIncludeError): MissingIncludeError {
  const { include, file, line } = error;
  const option = supplierOfInclude(include, file);
  const cause = `cannot find the included file ${include}; try ${option}`;
  return option ? new MissingIncludeError(include, cause, file, line) : error;
}

/** Header → model. Throws `HeadersAbsentError` if the library's headers are not installed. */
export function readModel(binding: Binding): ReadModel {
  const request = headerRequest(binding);
  try {
    return { ...readHeader(request, { strict: binding.kind !== "built-in" }), request };
  } catch (error) {
    if (!(error instanceof MissingIncludeError)) throw error;
    if (binding.kind !== "built-in") throw withSupplier(error);
    // A built-in's own header does nothing but include the library's.
    if (resolve(error.file ?? "") !== request.header) throw error;
    throw new HeadersAbsentError(
      `cannot find ${error.include}. ${binding.config.install ?? ""}`.trim(),
      binding.file,
    );
  }
}

/** How to render a binding. */
export interface RenderOptions {
  /** The header's comments, to carry into TSDoc. */
  readonly notes?: SourceNotes;
  /** How generated modules import the runtime and the helpers, if not as the config says. */
  readonly imports?: { readonly runtime?: string; readonly helpers?: string };
}

/** A binding's decisions, names and text. */
export interface Rendered {
  readonly plan: Plan;
  readonly names: Names;
  /** The text of each TypeScript file, by file name. */
  readonly files: ReadonlyMap<string, string>;
}

function helpersImport({ config: { helpers }, folder, out }: Binding): string | undefined {
  if (helpers === undefined || !(helpers.startsWith(".") || isAbsolute(helpers))) return helpers;
  const path = relative(out, resolve(folder, helpers)).split(sep).join("/");
  return (path.startsWith("../") ? path : `./${path}`).replace(/\.(m?)ts$/, ".$1js");
}

/** Model → plan → names → text. The plan is of all the targets, and lists the config's faults. Nothing is written. */
export function renderBinding(
  binding: Binding,
  models: AbiModel | readonly AbiModel[],
  options: RenderOptions = {},
): Rendered {
  const plans = planTargets([models].flat(), binding.config);
  const plan = unitePlans(plans);
  const names = nameAll(plan);
  const imports = {
    runtime: "misr-bindgen/codegenv1",
    helpers: helpersImport(binding),
    ...options.imports,
  };
  const render = loadTemplates(binding.config.templates);
  const builtIn = binding.kind === "built-in";
  const source = { plan, names, notes: options.notes, imports, render, builtIn };
  const files = emitBinding(source, plans);
  const renamed = [...names.renamed, ...nameAliases(plan, names).renamed];
  return { plan, names: { ...names, renamed }, files };
}
