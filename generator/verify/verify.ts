import type { AbiModel, HeaderRequest } from "../model/types.js";
import { scan } from "../parse/scan.js";
import { withPreprocessed, type Preprocessed } from "../preprocess/preprocess.js";
import { constantChecks } from "./constants.js";
import { declaredNames, enumChecks, recordChecks, symbolChecks } from "./declarations.js";
import { macroChecks } from "./macros.js";
import { runProbe, type Answer, type Check } from "./probe.js";
import { TypeNames } from "./type-names.js";

export interface Verification {
  /** How many facts the compiler was asked about. */
  readonly checked: number;
  readonly failures: { readonly subject: string; readonly message: string }[];
}

function faultOf(check: Check, answer: Answer | undefined): string | undefined {
  if (answer === undefined) return "gave no answer";
  if (typeof answer === "string") return `says: ${answer}`;
  if (typeof answer === "boolean" || "condition" in check)
    return answer === true ? undefined : "disagrees";
  if (check.accepts(answer)) return undefined;
  return check.describe ? `says ${check.describe(answer)}` : "disagrees";
}

function verify(model: AbiModel, source: Preprocessed): Verification {
  const { macros } = scan(source);
  const isMacro = (name: string): boolean => macros.has(name) && !macros.get(name)!.params;
  const names = new TypeNames(model);
  const items = [
    ...model.constants.flatMap((constant) => constantChecks(constant, isMacro(constant.name))),
    ...macroChecks(model, macros, names),
    ...[...declaredNames(model)].filter((name) => macros.has(name)).map((name) => `#undef ${name}`),
    ...model.records.flatMap((record) => recordChecks(record, names)),
    ...model.enums.flatMap((decl) => enumChecks(decl, names)),
    ...[...model.functions, ...(model.borrowed ?? []), ...model.variables].flatMap((decl) =>
      symbolChecks(decl, names),
    ),
    ...(model.functionTypes ?? []).flatMap((decl) => symbolChecks(decl, names)),
  ];
  // A tag that is first named in a prototype could not otherwise be named again.
  const tags = model.records.flatMap(({ spelling }) =>
    spelling?.includes(" ") ? `${spelling};\n` : [],
  );
  // gcc makes `noreturn` part of a function pointer's type, though it changes no call.
  const marks = ["noreturn", "__noreturn__"].filter((word) =>
    new RegExp(`__attribute_* *\\(\\([^()]*\\b${word}\\b`).test(source.text),
  );
  const answers = runProbe(
    items,
    [...tags, ...marks.map((word) => `#define ${word} __unused__\n`)].join(""),
    source,
  );

  const failures = items.flatMap((item, index) => {
    const fault = typeof item !== "string" && faultOf(item, answers.get(index));
    return fault
      ? [
          {
            subject: item.subject,
            message: `the model says ${item.claim}, but the compiler ${fault}`,
          },
        ]
      : [];
  });
  return { checked: items.filter((item) => typeof item !== "string").length, failures };
}

/** Has the C compiler confirm a model against the header, for the model's target. */
export function verifyModel(model: AbiModel, request: HeaderRequest): Verification {
  return withPreprocessed({ ...request, target: model.target }, (source) => verify(model, source));
}
