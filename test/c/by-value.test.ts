import { expect, it } from "vitest";
import { caseCount } from "../support/effort.js";
import { bindC } from "../support/generate.js";
import { batches, randomRecords, seeded } from "../support/random-c.js";

const BITS = { char: 8, short: 16, int: 32, "": 32, long: 53, "long long": 64 };

/** A value for a scalar, in JavaScript and in C. A `long` stays within what a number holds. */
function randomValue({ type, bits }, { int, chance }) {
  if (type === "_Bool") return chance(0.5) ? [true, "1"] : [false, "0"];
  if (type === "float" || type === "double") {
    const value = (type === "float" ? Math.fround : Number)(int(1, 1e9) / (chance(0.5) ? 7 : -7e5));
    return [value, value.toExponential()];
  }
  const signed = type === "char" ? process.arch === "x64" : !type.startsWith("unsigned");
  const noise = (BigInt(int(0, 2 ** 32 - 1)) << 32n) | BigInt(int(0, 2 ** 32 - 1));
  const value = (signed ? BigInt.asIntN : BigInt.asUintN)(
    bits ?? BITS[type.replace(/^(un)?signed ?/, "")],
    noise,
  );
  return [
    type.endsWith("long long") ? value : Number(value),
    `(${type})${BigInt.asUintN(64, value)}ULL`,
  ];
}

/** Functions that take and return a record, among enough other arguments to use up the registers. */
function exercise(record, random) {
  const { name, spelling, leaves } = record;
  const scalars = (low, high) =>
    random
      .times(low, high, () => random.pick(["int", "double"]))
      .map((type) => [type, ...randomValue({ type }, random)]);
  const [before, after] = [scalars(0, random.pick([0, 4, 16])), scalars(1, 2)];
  const [sent, returned] = [0, 1].map(() => leaves.map((leaf) => randomValue(leaf, random)));
  const paths = leaves.map(({ path }) =>
    path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join(""),
  );
  const list = (item, middle) => [
    ...before.map((one, i) => item(one, `a${i}`)),
    middle,
    ...after.map((one, i) => item(one, `b${i}`)),
  ];
  const params = list(([type], label) => `${type} ${label}`, `${spelling} v`).join(", ");
  const holds = (values) => paths.map((path, i) => `v${path} == ${values[i][1]}`).join(" && ");
  const fill = (values) =>
    `${spelling} r = {0}; ${paths.map((path, i) => `r${path} = ${values[i][1]};`).join(" ")}`;
  const [pass, back] = [
    `${spelling} pass_${name}(${params})`,
    `int back_${name}(${spelling} (*f)(${params}))`,
  ];
  return {
    ...record,
    header: `${pass};\n${back};\n`,
    code: `${pass} { right = ${list(([, , text], label) => `${label} == ${text}`, holds(sent)).join(" && ")}; ${fill(returned)} return r; }
      ${back} { ${fill(returned)} ${spelling} v = f(${list(([, , text]) => text, "r").join(", ")}); return ${holds(sent)}; }\n`,
    args: (value) => list(([, number]) => number, value),
    position: before.length,
    sent: sent.map(([value]) => value),
    returned: returned.map(([value]) => value),
  };
}

/** A plain object with these leaves. What it must have beside them is zero. */
function build(value, leaves, records) {
  if (value.kind === "array") {
    return Array.from({ length: value.length }, (_, index) =>
      build(value.of, below(leaves, index), records),
    );
  }
  if (value.kind !== "record")
    return leaves[0]?.value ?? (value.kind === "bool" || value.as === "boolean" ? false : 0);
  const fields = records
    .get(value.name)
    .fields.filter(({ name, overlaps }) => !overlaps || below(leaves, name).length > 0);
  return Object.fromEntries(
    fields.map((field) => [field.name, build(field.value, below(leaves, field.name), records)]),
  );
}

const below = (leaves, step) =>
  leaves
    .filter(({ path }) => path[0] === step)
    .map(({ path, value }) => ({ path: path.slice(1), value }));

it.each(batches(caseCount(120), 250))(
  "passes random records by value as gcc does (seed $seed)",
  async ({ seed, count }) => {
    const random = seeded(seed);
    const { source, records } = randomRecords({ seed, count, mostMembers: 4 });
    const cases = records.map((record) => exercise(record, random));
    const { api, plan } = await bindC(
      `${source}int was_right(void);\n${cases.map(({ header }) => header).join("")}`,
      `static int right; int was_right(void) { return right; }\n${cases.map(({ code }) => code).join("")}`,
      { byteFields: ["*"], parameters: [{ name: "f", as: "callback", lifetime: "call" }] },
    );

    const skipped = cases.filter(({ name }) => !plan.calls.has(`pass_${name}`));
    for (const { name } of skipped)
      expect(plan.uncallable.get(`pass_${name}`)).toMatch(/passed by value/);
    expect(skipped.length).toBeLessThan(0.1 * count);

    for (const item of cases.filter((one) => !skipped.includes(one))) {
      const { name, leaves, sent, returned, args, position } = item;
      const read = (value) =>
        leaves.map(({ path }) => path.reduce((inner, step) => inner[step], value));
      const value = build(
        { kind: "record", name },
        leaves.map(({ path }, i) => ({ path, value: sent[i] })),
        plan.records,
      );
      const context = `${item.source}\n${item.header}`;

      expect
        .soft(read(api[`pass${name.toUpperCase()}`](...args(value))), context)
        .toEqual(returned);
      expect.soft(api.wasRight(), context).toBe(1);

      let received;
      const right = api[`back${name.toUpperCase()}`]((...values) => ((received = values), value));
      expect
        .soft(received.with(position, read(received[position])), context)
        .toEqual(args(returned));
      expect.soft(right, context).toBe(1);
    }
  },
);

it.runIf(process.arch === "x64")(
  "skips the bitfields that take gcc or clang off the usual registers",
  async () => {
    const records = {
      zero_in_union: "union { float a; int : 0; };",
      padded_float: "int : 24; float a;",
      odd_union: "char a; union __attribute__((packed)) { int b : 20; };",
      odd_whole: "char a; struct { short b : 16; } c __attribute__((packed));",
      plain: "char a; int b : 16;",
    };
    const header = Object.entries(records).map(
      ([name, body]) => `struct ${name} { ${body} }; int take_${name}(struct ${name} v);\n`,
    );
    const { plan, api } = await bindC(
      header.join(""),
      "int take_plain(struct plain v) { return v.b; }",
    );
    expect([...plan.uncallable.keys()]).toEqual(
      Object.keys(records)
        .slice(0, -1)
        .map((name) => `take_${name}`),
    );
    expect(api.takePlain({ a: 1, b: -300 })).toBe(-300);
  },
);
