// Which targets a binding has, and the model of each.
import { existsSync, readFileSync } from "node:fs";
import type { Binding } from "../config/load.js";
import { formatSnapshot } from "../model/snapshot.js";
import { hostTarget, inOrder, isHost } from "../model/targets.js";
import type { AbiModel, TargetName } from "../model/types.js";
import { hasOwnCompiler } from "../preprocess/compiler.js";
import { readWithCompiler, type ReadTarget } from "./foreign.js";
import { provedModels } from "./portable.js";

/** The targets that `--target` or the config names. */
export const askedTargets = ({ config }: Binding): TargetName[] => inOrder(config.target);

/** The models in a binding's snapshot. */
export async function storedModels({ baseline }: Binding): Promise<AbiModel[]> {
  // Validation is loaded late: an unchanged snapshot never needs it.
  return (await import("../model/read-snapshot.js")).readSnapshots(baseline);
}

/** The targets of a snapshot that has several. */
export async function keptTargets(binding: Binding): Promise<TargetName[]> {
  const { baseline } = binding;
  const several = existsSync(baseline) && readFileSync(baseline, "utf8").includes('"otherTargets"');
  return several ? (await storedModels(binding)).map(({ target }) => target) : [];
}

/** Reads a binding's targets, and this machine's headers only once. */
export class TargetReader {
  #host: Promise<ReadTarget> | undefined;
  #following: Promise<AbiModel[]> | undefined;

  constructor(private readonly binding: Binding) {}

  #readHost(): Promise<ReadTarget> {
    return (this.#host ??= readWithCompiler(this.binding, hostTarget()));
  }

  /** A built-in's models that this machine's headers vouch for. */
  following(): Promise<AbiModel[]> {
    return (this.#following ??= this.#readHost().then(async (host) => {
      const proved = provedModels(this.binding, host);
      if (proved) return proved;
      const stored = existsSync(this.binding.baseline) ? await storedModels(this.binding) : [];
      const text = formatSnapshot(host.model);
      return stored.some((model) => formatSnapshot(model) === text) ? stored : [host.model];
    }));
  }

  /** Those that were asked for. Failing that, the snapshot's if it has several, or this machine. */
  async targets(): Promise<TargetName[]> {
    const asked = askedTargets(this.binding);
    if (asked.length > 0) return asked;
    const kept =
      this.binding.kind === "built-in"
        ? (await this.following()).map(({ target }) => target)
        : await keptTargets(this.binding);
    return kept.length > 1 ? inOrder(kept) : [hostTarget()];
  }

  async read(target: TargetName): Promise<ReadTarget> {
    const { binding } = this;
    if (isHost(target)) return this.#readHost();
    const isSetUp = askedTargets(binding).includes(target) && hasOwnCompiler(target);
    if (binding.kind === "built-in" && !isSetUp) {
      const model = (await this.following()).find((known) => known.target === target);
      if (model) return { ...(await this.#readHost()), model };
    }
    return readWithCompiler(binding, target);
  }

  async readAll(): Promise<ReadTarget[]> {
    const all: ReadTarget[] = [];
    for (const target of await this.targets()) all.push(await this.read(target));
    return all;
  }
}

/** The targets that were asked for, or this machine, each read by its own compiler. */
export async function readAsked(binding: Binding): Promise<ReadTarget[]> {
  const asked = askedTargets(binding);
  const all: ReadTarget[] = [];
  for (const target of asked.length > 0 ? asked : [hostTarget()])
    all.push(await readWithCompiler(binding, target));
  return all;
}
