// Drafts a config from a header's evidence. `generate` never comes here: it guesses nothing.
import type {
  BindingConfig,
  FieldRule,
  FunctionRule,
  HandleConfig,
  ParameterRule,
  StatusConfig,
} from "../config/types.js";
import type { AbiModel, FunctionDecl, SourceNotes } from "../model/types.js";
import { isChar, matchesFunction, matchesType } from "../plan/match.js";
import { planBinding } from "../plan/plan.js";
import { statedResult } from "./annotations.js";
import { fieldsOf, prefixesOf, statusesOf } from "./conventions.js";
import { Handles } from "./handles.js";
import { meaningsOf } from "./pointers.js";
import { groupBy, namesOf, parameterRules, type Drafted } from "./rules.js";
import { Survey } from "./survey.js";
import { doubtful, sitesOf, sure, type Guess } from "./types.js";

export interface Draft {
  readonly prefixes: readonly string[];
  readonly status?: Guess<StatusConfig>;
  readonly handles: ReadonlyMap<string, Guess<HandleConfig>>;
  readonly fields: ReadonlyMap<string, Guess<FieldRule>>;
  readonly parameters: readonly Drafted<ParameterRule>[];
  readonly functions: readonly Drafted<FunctionRule>[];
}

/** Text that a function returns without `const`. Unless something says who frees it, it stays an address. */
function returnedText(
  decl: FunctionDecl,
  { model, notes }: Survey,
): Guess<Pick<FunctionRule, "returns">> | undefined {
  const { returns } = decl;
  if (returns.kind !== "pointer" || !isChar(returns.to) || returns.to.const) return undefined;
  const { free, transferred, many, source } = statedResult(decl, notes);
  const text = (free: string | false): Pick<FunctionRule, "returns"> => ({
    returns: { string: { free, nullable: true } },
  });
  const isFreed = free === "free" || model.functions.some(({ name }) => name === free);
  // An allocator's result has no terminator.
  const isText =
    !many &&
    !/alloc/i.test(decl.name) &&
    !notes?.attributes?.get(`function:${decl.name}`)?.some(({ name }) => name === "alloc_size");
  if (isText && free && isFreed) return sure(text(free), `Text that the caller frees: ${source}`);
  if (isText && transferred === false) return sure(text(false), `Text that C keeps: ${source}`);
  return doubtful(
    text("free"),
    "These may return text; check that, and what frees it, if anything does",
  );
}

function functionRules(survey: Survey, handles: Handles): Drafted<FunctionRule>[] {
  const results = survey.model.functions.flatMap((decl) => {
    const guess = handles.resultOf(decl) ?? returnedText(decl, survey);
    return guess ? [{ name: decl.name, guess }] : [];
  });
  return groupBy(results, ({ guess }) => JSON.stringify(guess)).map((group) => {
    const matches = group.map(({ name }) => name);
    return {
      ...group[0].guess,
      part: { function: namesOf(matches), ...group[0].guess.part },
      matches,
    };
  });
}

const active = <Part>(guesses: readonly Guess<Part>[]): Part[] =>
  guesses.filter(({ sure }) => sure).map(({ part }) => part);
const activeTable = <Part>(table: ReadonlyMap<string, Guess<Part>>): Record<string, Part> =>
  Object.fromEntries(
    [...table].filter(([, { sure }]) => sure).map(([key, { part }]) => [key, part]),
  );

/** The config that a draft is, with its doubtful parts left out. */
export function configOf(draft: Draft, base: BindingConfig): BindingConfig {
  return {
    ...base,
    naming: { prefixes: draft.prefixes },
    status: draft.status?.sure ? draft.status.part : undefined,
    handles: activeTable(draft.handles),
    fields: activeTable(draft.fields),
    parameters: active(draft.parameters),
    functions: active(draft.functions),
  };
}

/** Takes back what the planner refuses, with its reason, so that a draft always generates. */
function withoutFaults(draft: Draft, model: AbiModel, base: BindingConfig): Draft {
  const { faults } = planBinding(model, configOf(draft, base));
  let changed = false;
  const judged = <G extends Guess<unknown>>(guess: G, where: string): G => {
    const fault = faults.find((each) => each.where === where || each.where.startsWith(`${where}.`));
    if (!fault || !guess.sure) return guess;
    changed = true;
    return { ...guess, sure: false, why: `${guess.why}. But ${fault.message}` };
  };
  const list = <G extends Guess<unknown>>(guesses: readonly G[], key: string): G[] => {
    const positions = guesses.filter(({ sure }) => sure);
    return guesses.map((guess) => judged(guess, `${key}[${positions.indexOf(guess)}]`));
  };
  const table = <G extends Guess<unknown>>(
    guesses: ReadonlyMap<string, G>,
    key: string,
  ): Map<string, G> =>
    new Map([...guesses].map(([name, guess]) => [name, judged(guess, `${key}.${name}`)]));
  const mended = {
    ...draft,
    status: draft.status && judged(draft.status, "status"),
    handles: table(draft.handles, "handles"),
    fields: table(draft.fields, "fields"),
    parameters: list(draft.parameters, "parameters"),
    functions: list(draft.functions, "functions"),
  };
  return changed ? withoutFaults(mended, model, base) : draft;
}

export function draftConfig(model: AbiModel, base: BindingConfig, notes?: SourceNotes): Draft {
  const survey = new Survey(model, notes);
  const prefixes = prefixesOf(model);
  const handles = new Handles(survey, prefixes);
  const { status, rules } = statusesOf(model);
  const pointers = model.functions.flatMap((decl) => {
    const meanings = meaningsOf(decl, survey, handles.covers);
    return sitesOf(decl).map(
      (site) =>
        [
          site,
          handles.covers(site.type) ? handles.meaningOf(site) : meanings.get(site.index),
        ] as const,
    );
  });
  const matching = (rule: FunctionRule): string[] =>
    model.functions
      .filter(
        ({ name, returns }) => matchesFunction(rule, name) && matchesType(rule.returnType, returns),
      )
      .map(({ name }) => name);
  const draft = {
    prefixes,
    status,
    handles: handles.entries,
    fields: fieldsOf(survey),
    parameters: [...handles.callbackRules(), ...parameterRules(pointers)],
    functions: [
      ...rules.map((rule) => ({ ...rule, matches: matching(rule.part) })),
      ...functionRules(survey, handles),
    ],
  };
  return withoutFaults(draft, model, base);
}
