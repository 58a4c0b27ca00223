// What hovering over a wrapper shows.
import type { Guard } from "../config/types.js";
import { spellType } from "../model/spell.js";
import { givenHandle } from "../plan/lifetimes.js";
import { isInput } from "../plan/parameters.js";
import { cName } from "./constants.js";
import { readDoxygen } from "./doxygen.js";
import { refusesNull } from "./inputs.js";
import { docComment, literal, type Tag } from "./text.js";
import type { Wrapper } from "./wrapper.js";

const sentence = (text: string): string => (/[.!?]$/.test(text) ? text : `${text}.`);

/** All that a parameter's guards allow, as sentences. */
function limitsOf(guards: readonly Guard[]): string[] {
  if (guards.length === 0) return [];
  const all = <Key extends keyof Guard>(key: Key): NonNullable<Guard[Key]>[] =>
    guards.filter((guard) => guard[key] !== undefined).map((guard) => guard[key]!);
  const min = Math.max(...all("min"));
  const max = Math.min(...all("max"));
  const hasMin = min > -Infinity;
  const hasMax = max < Infinity;
  const bytes = Math.min(...all("maxBytes"));
  const limits = [
    hasMin && hasMax
      ? `From ${min} to ${max}.`
      : hasMin
        ? `At least ${min}.`
        : hasMax && `At most ${max}.`,
    !(hasMin && hasMax) && all("finite").includes(true) && "Finite.",
    ...all("oneOf").map((values) => `One of ${values.map(literal).join(", ")}.`),
    ...all("file").map((use) => `A local file to ${use}.`),
    bytes < Infinity && `At most ${bytes} bytes.`,
  ];
  return limits.filter((limit) => typeof limit === "string");
}

function remarksOn(index: number, { call, names }: Wrapper): string[] {
  const { role } = call.params[index];
  if ("closes" in role && role.closes && role.handle) return ["The call frees it."];
  if (role.owner !== undefined) {
    const owner =
      role.owner === "return"
        ? "the result"
        : role.owner === null
          ? "the library"
          : `\`${names[role.owner]}\``;
    return [
      givenHandle(role)
        ? `It then belongs to ${owner}.`
        : `It is kept for as long as ${owner} is open.`,
    ];
  }
  if (role.kind === "struct") return ["The fields to set before C sets the struct up."];
  if (role.kind === "pointer")
    return [
      ...(refusesNull(call, index) ? ["Never null."] : []),
      "Passed to C as given, with no check of length or lifetime.",
    ];
  if (role.kind !== "callback") return [];
  return [
    role.lifetime === "call"
      ? "C may call it only until this returns."
      : "C may call it until the process ends or, if it is a `Callback`, until that is disposed.",
  ];
}

function optionsTag({ options }: Wrapper): Tag[] {
  const keys = options.map(({ key }) => key);
  const uses = [
    keys.some((key) => key !== "zeroCopy") && "It can supply the output arrays.",
    keys.includes("zeroCopy") && "With `zeroCopy`, buffers are views of C's memory, to dispose of.",
  ];
  return keys.length > 0 ? [["param", `options - ${uses.filter(Boolean).join(" ")}`]] : [];
}

export function functionDoc(wrapper: Wrapper): string[] {
  const { call, module, names, keys, outputs } = wrapper;
  const { decl } = call;
  const comment = module.prose("function", decl.name) ?? "";
  const { prose, parts } = readDoxygen(
    comment,
    decl.params.map(({ name }) => name),
  );
  const said = (...members: (string | undefined)[]): string | undefined =>
    module.proseOfPart(decl.name, members) ?? parts.get(members[0] ?? "");
  const ofParameter = (i: number): string | undefined => said(decl.params[i].name, `#${i + 1}`);
  const inC = (i: number): string =>
    `C's \`${spellType(i < 0 ? decl.returns : decl.params[i].type, { typedefs: true })}\``;

  const params: Tag[] = [];
  call.params.forEach(({ role, guards }, i) => {
    if (!isInput(role)) return;
    const given = ofParameter(i);
    const about = (given === undefined ? [] : [given]).concat(
      limitsOf(guards),
      remarksOn(i, wrapper),
    );
    const text = (about.length > 0 ? about : [inC(i)]).map(sentence).join(" ");
    params.push(["param", `${names[i]} - ${text}`]);
  });
  const results = outputs.map(({ key }) => {
    const i = keys.indexOf(key);
    const about =
      i >= 0
        ? (ofParameter(i) ?? `What C leaves in \`${decl.params[i].name ?? names[i]}\``)
        : key === "status"
          ? "Which kind of success C reported"
          : key === "errno"
            ? "C's `errno` straight after the call"
            : (said("return") ?? inC(i));
    return `${outputs.length > 1 ? `\`${key}\`: ` : ""}${sentence(about)}`;
  });
  // A helper with a type of its own returns something else.
  const returns = call.wrapType ? (said("return") ?? "") : results.join(" ");
  const partial = call.partial.length > 0 ? " Its `partial` may have the outputs." : "";
  const fails =
    wrapper.hasStatus ||
    wrapper.handleChecks.length > 0 ||
    wrapper.verdicts.length > 0 ||
    call.fails.length > 0;
  // What a comment says of a status belongs with the error.
  const status = call.result.kind === "status" ? parts.get("return") : undefined;

  const tags: (Tag | false)[] = [
    ...module.tags("function", decl.name),
    ...params,
    ...optionsTag(wrapper),
    returns !== "" && ["returns", returns],
    fails && [
      "throws",
      `{${module.names.errorClass}} If C reports a failure.${partial}${status ? ` C returns: ${status}` : ""}`,
    ],
    params.length > 0 && ["throws", "{TypeError | RangeError} If an argument will not do."],
  ];
  return docComment(
    [prose, cName(decl.name)],
    0,
    tags.filter((tag) => tag !== false),
  );
}
