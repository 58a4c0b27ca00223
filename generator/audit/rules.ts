/** How much a kind of finding matters. A warning is about the set-up, and leaves the verdict alone. */
export type RuleSeverity = "breaking" | "compatible" | "warning";

/** A named kind of finding. */
export interface Rule {
  readonly severity: RuleSeverity;
  readonly summary: string;
}

const breaking = (summary: string): Rule => ({ severity: "breaking", summary });
const compatible = (summary: string): Rule => ({ severity: "compatible", summary });
const warning = (summary: string): Rule => ({ severity: "warning", summary });

/** Every kind of finding, by the name that reports and `audit.accept` use. */
export const RULES = {
  "field-added": breaking("A record has a new field"),
  "field-removed": breaking("A field or union member is gone"),
  "field-renamed": breaking("A field has another name, and so perhaps another meaning"),
  "field-type-changed": breaking("A field has another type or array length"),
  "fields-reordered": breaking("Fields have changed places"),
  "bitfield-changed": breaking("A bitfield has another width or position"),
  "record-packing-changed": breaking("The same fields are at other offsets"),
  "record-alignment-changed": breaking("A record has another alignment"),
  "record-size-changed": breaking("A record has another size, with the same fields"),
  "record-kind-changed": breaking("A struct became a union, or a union a struct"),
  "record-passing-changed": breaking("A record passed by value may travel in other registers"),
  "record-made-opaque": breaking("A record's fields are no longer declared"),
  "record-completed": compatible("An opaque record's fields are now declared"),
  "union-member-added": compatible("A union has a new member that fits"),
  "reserved-field-used": compatible("Reserved room is taken into use"),
  "union-overlaid": compatible("A union is laid over fields that stay as they were"),
  "record-extended": compatible("A record that the config lets grow has new fields"),
  "private-field-changed": compatible("A private record uses the same room in another way"),
  "placeholder-made-opaque": compatible("A record that had only a dummy field is now opaque"),

  "enum-renumbered": breaking("Enumerators have other values"),
  "enum-size-changed": breaking("An enum has another size"),
  "enumerator-removed": breaking("An enumerator is gone"),
  "enumerator-added": compatible("An enum has new enumerators, and none moved"),
  "count-changed": compatible("The count that ends a list of names has another value"),

  "typedef-changed": breaking("A typedef stands for another type"),
  "type-removed": breaking("A record or enum is gone"),
  "type-added": compatible("There is a new record or enum"),
  "type-renamed": compatible("A record or enum has another name"),
  "type-restated": compatible("A type says more or less about the same bytes"),

  "function-removed": breaking("A function is gone"),
  "function-added": compatible("There is a new function"),
  "return-type-changed": breaking("A function returns another type"),
  "result-added": compatible("A function that returned nothing returns a number"),
  "freed-result-made-const": breaking("Memory that the config frees is now const"),
  "parameter-count-changed": breaking("A function takes more or fewer parameters"),
  "parameters-reordered": breaking("Parameters have changed places, even if of one type"),
  "parameter-type-changed": breaking("A parameter has another type"),
  "signedness-changed": breaking("A parameter went from signed to unsigned, or back"),
  "pointee-changed": breaking("A parameter points to another type"),
  "array-length-changed": breaking("An array parameter has another length"),
  "callback-changed": breaking("A callback parameter has another signature"),
  "const-removed": breaking("A function may now write through a parameter"),
  "variadic-changed": breaking("A function became variadic, or ceased to be"),
  "calling-convention-changed": breaking("A function has another calling convention"),
  "link-name-changed": breaking("A function or variable has another symbol"),

  "variable-removed": breaking("A variable is gone"),
  "variable-type-changed": breaking("A variable has another type"),
  "variable-made-const": breaking("A variable can no longer be set"),
  "variable-added": compatible("There is a new variable"),

  "constant-changed": breaking("A constant has another value"),
  "constant-removed": breaking("A constant is gone"),
  "constant-added": compatible("There is a new constant"),
  "table-extended": compatible("A table of numbers has more entries at its end"),
  "version-changed": compatible("A release number has another value"),
  "abi-version-changed": breaking("An ABI or soname number has another value"),

  "soname-changed": breaking("The library has another soname"),
  "symbol-version-changed": breaking("A symbol has another default version"),
  "symbol-version-added": compatible("A symbol has a newer version beside the one that was bound"),
  "binary-mismatch": breaking("The library's debug information contradicts its headers"),
  "unbound-changed": compatible("Something that the config skips or excludes has changed"),
  "symbol-missing": breaking("The headers declare a symbol that the library lacks"),
  "library-version-mismatch": breaking(
    "The library's version is not the headers' or the binding's",
  ),
  "symbol-clash": breaking("Two bindings declare one symbol in different ways"),
  "config-rejected": breaking("The config cannot be applied to the new headers"),
  "library-not-checked": warning("The library could not be loaded, so only headers were checked"),
  "target-changed": warning("The two models are for different platforms"),
  "stale-rule": warning("A rule or guard of the config matches nothing"),
  "guard-lost": warning("A guard no longer applies to a function that it did"),
  "undescribed-pointer": warning("No rule describes a new pointer"),
  "stale-acceptance": warning("An accepted finding no longer occurs"),
} as const satisfies Record<string, Rule>;

/** The name of a kind of finding. */
export type RuleName = keyof typeof RULES;
