import { RULES, type RuleName } from "../rules.js";

const REGENERATE =
  "Regenerate the binding and review its callers, or go back to the library that it was made for.";
const HARMLESS = "The old binding still works. Regenerate it to follow the change.";

/** Why each kind of finding matters, for the rules whose names match. The first that does is used. */
const ADVICE: readonly (readonly [rules: RegExp, text: string])[] = [
  [/^record-passing/, `A call would put the record where C no longer looks for it. ${REGENERATE}`],
  [
    /^record-made-opaque/,
    `The binding reads fields that the library may have moved. ${REGENERATE}`,
  ],
  [
    /^field-added/,
    `The binding may give C too little room, or misread later fields. If only the library makes this record, or a field tells it the size, list the record in audit.libraryAllocated or audit.sizeVersioned. Otherwise: ${REGENERATE}`,
  ],
  [
    /^(field|bitfield|record)/,
    `The binding reads and writes fixed offsets, so it would give wrong values. ${REGENERATE}`,
  ],
  [
    /^(enum-renumbered|constant-changed)/,
    `The binding holds the old values, which now mean something else. If a name only counts others or holds a release number, list it in audit.counts or audit.versionConstants. Otherwise: ${REGENERATE}`,
  ],
  [
    /^(abi-version|soname|symbol-version)/,
    `The library's authors declare by this that programs built for the old one may fail. ${REGENERATE}`,
  ],
  [/-removed$/, `The binding relies on what the library no longer promises. ${REGENERATE}`],
  [
    /^variable-made-const/,
    `It is now in read-only memory, and the binding offers a setter. ${REGENERATE}`,
  ],
  [
    /^freed-result/,
    "The memory is probably the library's own now, and freeing it aborts the process. Correct the config's rule before you regenerate.",
  ],
  [
    /^binary/,
    "The library's debug information contradicts its headers. Give the config the defines that the library was built with, install the headers that belong to it, or rebuild it.",
  ],
  [
    /^symbol-missing/,
    "Calling it throws. Install the library that belongs to the headers, or mark the function absent in the config.",
  ],
  [
    /^library-version/,
    "Install the headers and the library of one release, and regenerate the binding from them.",
  ],
  [
    /^symbol-clash/,
    "One library may be handed the other's function. Keep them in separate processes, or accept the finding if they are loaded apart.",
  ],
  [
    /^library-not/,
    "Install the library, or say where it is; doctor shows where it was looked for.",
  ],
  [/^target-changed/, "Sizes differ between platforms. Compare models of one target."],
  [
    /^stale-acceptance/,
    "Remove the entry from audit.accept, so that it cannot hide a later change.",
  ],
  [
    /^(config|stale-rule|guard|undescribed)/,
    "Bring the config up to date with the headers, and regenerate the binding.",
  ],
];

/** What a rule means, why it matters and what to do, in a paragraph. */
export function helpFor(rule: RuleName): string {
  const { severity, summary } = RULES[rule];
  const advice =
    severity === "compatible"
      ? HARMLESS
      : (ADVICE.find(([rules]) => rules.test(rule))?.[1] ??
        `The binding would pass or read values in a way that C no longer expects. ${REGENERATE}`);
  return `${summary}. ${advice}`;
}
