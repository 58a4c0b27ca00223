// A construct whose targets differ only in values, such as offsets, is stated once with a choice in each.
import { Code, needsOf, type Need, type Printable } from "../code/code.js";
import type { Item } from "../module.js";
import { choose, chooseEntries, mapTargets, type ByTarget } from "./choose.js";

/** An expression, the entries of an object literal, or something of which the first target's will do. */
type Slot = "value" | "entries" | "first";

const FIELDS = {
  measures: "entries",
  offset: "value",
  codec: "value",
  checked: "value",
  reads: "value",
  // What a field accepts is checked when it runs, and `type` must agree.
  inputType: "first",
  parameters: "first",
} as const;

/** For each template, the keys of its view that bear on no type. */
const SLOTS: Readonly<Record<string, Readonly<Record<string, Slot>> | undefined>> = {
  struct: { ...FIELDS, doc: "first" },
  union: { ...FIELDS, doc: "first" },
  buffer: { properties: "entries", doc: "first" },
  enum: { value: "value", doc: "first" },
  constant: { value: "value", doc: "first" },
  variable: { value: "value", doc: "first" },
  native: { signature: "value" },
};

/** What targets must agree on to share an item, and the declarations that this refers to. */
export function shapeOf({ template, view, code }: Item): { key: string; needs: Set<Need> } {
  const slots = SLOTS[template];
  if (!slots) return { key: code.key, needs: needsOf([code]) };
  const needs = new Set<Need>();
  const key = JSON.stringify([template, view], (name, value: unknown) => {
    if (Object.hasOwn(slots, name))
      return slots[name] === "value" && Array.isArray(value) && value.length;
    if (!(value instanceof Code)) return value;
    needsOf([value], needs);
    return value.key;
  });
  return { key, needs };
}

/** One view for items of the same shape. */
export function sharedView(items: ByTarget<Item>): object {
  const [{ template, view }] = items.values();
  const slots = SLOTS[template];
  const merge = (all: ByTarget<unknown>, slot?: Slot): unknown => {
    const [first] = all.values();
    const inner = (key: string | number): ByTarget<unknown> =>
      mapTargets(all, (value) => (value as Record<string, unknown>)[key]);
    if (slot === "first") return first;
    if (slot === "entries") return chooseEntries(all as ByTarget<Printable[]>);
    if (Array.isArray(first)) return first.map((_, i) => merge(inner(i), slot));
    if (slot === "value") return choose(all as ByTarget<Printable>);
    if (typeof first !== "object" || first === null || first instanceof Code) return first;
    return Object.fromEntries(
      Object.keys(first).map((key) => [key, merge(inner(key), slots?.[key])]),
    );
  };
  return slots ? (merge(mapTargets(items, (item) => item.view)) as object) : view;
}
