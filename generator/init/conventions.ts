// What a library does throughout: its prefixes, its statuses, and its lists in structs.
import type { FieldRule, FunctionRule, StatusConfig } from "../config/types.js";
import type { AbiModel, CType } from "../model/types.js";
import { isPlainString } from "../plan/values.js";
import { plainName, type Survey } from "./survey.js";
import { doubtful, sure, type Guess } from "./types.js";

/** The first word that most of these names start with. */
function commonPrefix(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of names) {
    const starts = [
      /^[A-Za-z][A-Za-z\d]*_(?=[A-Za-z])/,
      /^[A-Z]?[a-z\d]+(?=[A-Z])/,
      /^[A-Z]{2,}(?=[A-Z][a-z])/,
    ];
    for (const prefix of starts.flatMap((start) => start.exec(name)?.[0] ?? []))
      counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
  }
  const [prefix, count] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? ["", 0];
  return count >= 2 && count >= 0.6 * names.length ? [prefix] : [];
}

export function prefixesOf({ functions, records, enums }: AbiModel): string[] {
  const own = <T extends { header?: string }>(decls: readonly T[]): T[] =>
    decls.filter(({ header }) => header);
  const groups = [
    functions,
    [...own(records), ...own(enums)],
    own(enums).flatMap(({ enumerators }) => enumerators),
  ];
  return [...new Set(groups.flatMap((group) => commonPrefix(group.map(({ name }) => name))))];
}

const SUCCESS = /(^|_)(OK|SUCCESS|NO_?ERR(OR)?|ERROR_NONE)$/i;
const NOT_FAILURE = /(^|_)(END|DONE|ROW|MORE|AGAIN|CONTINUE|PENDING|SUSPENDED|WARN\w*|EOF)(_|$)/i;
const FAILURE = /ERR|FAIL|BAD|INVALID/i;

/** What the statuses are, and which functions return them. */
export interface Statuses {
  readonly status?: Guess<StatusConfig>;
  readonly rules: readonly Guess<FunctionRule>[];
}

function describerOf(
  { functions }: AbiModel,
  isStatus: (type: CType) => boolean,
): { describe: string } | undefined {
  const found = functions.find(
    ({ name, params, returns }) =>
      /str_?err|err(or)?_?(str|string|name|msg|message|text)$|[a-z]Error$/i.test(name) &&
      isPlainString(returns) &&
      params.length === 1 &&
      isStatus(params[0].type),
  );
  return found && { describe: found.name };
}

function enumStatuses(model: AbiModel): Statuses | undefined {
  const users = (name: string): number =>
    model.functions.filter(({ returns }) => returns.kind === "enum" && returns.name === name)
      .length;
  const [decl] = model.enums
    .filter(
      ({ name, enumerators }) =>
        users(name) > 0 && enumerators.some((member) => SUCCESS.test(member.name)),
    )
    .sort((a, b) => users(b.name) - users(a.name));
  if (!decl) return undefined;
  const ok = decl.enumerators.find(({ name }) => SUCCESS.test(name))!;
  const rest = decl.enumerators.filter(({ name }) => name !== ok.name && !FAILURE.test(name));
  // An enum with few failures in it is a set of states.
  const other =
    rest.find(({ name }) => NOT_FAILURE.test(name)) ??
    (rest.length > 0.7 * (decl.enumerators.length - 1) ? rest[0] : undefined);
  const describer = describerOf(model, (type) => plainName(type) === decl.name);
  const rule = { function: "*", returnType: decl.name, returns: "status" } as const;
  return {
    status: sure(
      { ...(ok.value !== "0" && { ok: [ok.name] }), codes: decl.name, ...describer },
      `Functions return ${decl.name}, which has ${ok.name}`,
    ),
    rules: [
      other
        ? doubtful(
            rule,
            `These return a status, but ${other.name} may be no failure; give those functions an \`ok\``,
          )
        : sure(rule, `These return the status enum, and throw unless it is ${ok.name}`),
    ],
  };
}

function integerStatuses(model: AbiModel): Statuses | undefined {
  const named = [
    ...model.constants.filter(({ kind }) => kind === "int"),
    ...model.enums.flatMap(({ enumerators }) => enumerators),
  ];
  const ok = named.find(({ name, value }) => SUCCESS.test(name) && value === "0");
  if (!ok || !model.functions.some(({ returns }) => plainName(returns) === "int")) return undefined;
  const prefix = ok.name.replace(SUCCESS, "$1");
  const failures = named.filter(
    ({ name, value }) =>
      name.startsWith(prefix) &&
      value !== "0" &&
      /^E(?!NUM|NDIAN)|ERR|FAIL/.test(name.slice(prefix.length)),
  );
  // A flag may share a prefix with the codes; a negative number is no flag.
  const negative = failures.filter(({ value }) => String(value).startsWith("-"));
  const codes = (
    negative.length > failures.length / 2
      ? negative
      : failures.filter(({ name }) => /ERR|FAIL/.test(name))
  ).map(({ name }) => name);
  const describer = describerOf(model, (type) => plainName(type) === "int");
  // An enum with no name may only be a way to define unrelated constants.
  const whole = model.enums.find(
    ({ spelling, enumerators }) => spelling && enumerators.some(({ name }) => name === ok.name),
  );
  return {
    status: whole
      ? sure({ codes: whole.name, ...describer }, `${ok.name} is 0, and in this enum`)
      : sure(
          { codes: [ok.name, ...codes], ...describer },
          `${ok.name} is 0, and these name failures`,
        ),
    rules: [
      doubtful(
        { function: "*", returnType: "int", returns: "status" },
        "An int may be a status, or a count or an answer; list the others in `except`",
      ),
    ],
  };
}

export const statusesOf = (model: AbiModel): Statuses =>
  enumStatuses(model) ?? integerStatuses(model) ?? { rules: [] };

/** The pointer fields that a `counted_by` attribute makes lists. */
export function fieldsOf({ model, notes }: Survey): Map<string, Guess<FieldRule>> {
  const entries = model.records.flatMap((record) =>
    record.fields.flatMap(({ name, type }) => {
      const key = `${record.name}.${name}`;
      const count = notes?.attributes
        ?.get(`field:${key}`)
        ?.find((each) => each.name === "counted_by")?.args[0];
      return count && type.kind === "pointer"
        ? [[key, sure({ length: count }, "A list: its `counted_by` attribute")] as const]
        : [];
    }),
  );
  return new Map(entries);
}
