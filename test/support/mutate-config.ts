// Slips of the kinds that people make in a config: a wrong name, role or key in a likely place.
const ROLES =
  "string input output inout allocated status handle consumed callback functionTable fixed pointer".split(
    " ",
  );

/** A function that gives a seeded run of altered copies of a config for this model. */
export function configMutator(config, model, seed) {
  let state = seed;
  const below = (n) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % n;
  const pick = (list) => list[below(list.length || 1)];
  const nodes = (value) =>
    typeof value === "object" && value !== null
      ? [value, ...Object.values(value).flatMap(nodes)]
      : [];
  const words = nodes(config)
    .flatMap(Object.values)
    .filter((value) => typeof value === "string");
  const named = model.functions.filter(({ name }) => words.includes(name));

  const decl = () => pick(below(3) > 0 ? named : model.functions);
  const fn = () => (below(12) === 0 ? "*" : decl().name);
  const param = (of = decl()) => pick(of.params)?.name ?? `#${1 + below(4)}`;
  const handle = () => pick([...Object.keys(config.handles ?? {}), "Extra"]);
  const record = () =>
    pick(model.records.filter(({ fields }) => fields.length > 0)) ?? { name: "none", fields: [] };
  const constant = () => pick(model.constants)?.name ?? "NONE";
  const flag = () => below(2) === 0;
  const free = () => pick(["free", false, fn()]);
  const owner = (of) => pick(["return", false, param(of), param(of)]);
  const length = (of) =>
    pick([3, "NULL", "<", param(of), param(of), fn(), constant(), { ask: param(of) }]);
  const returns = (of) =>
    pick([
      ...["status", "value", "pointer", "ignored", "function"],
      { string: { free: free(), nullable: flag() } },
      { list: { length: pick([2, "NULL", param(of), fn()]), free: free(), nullable: flag() } },
      { handle: handle() },
      { handle: handle(), owner: owner(of), nullable: flag() },
    ]);
  const some = (keys) =>
    Object.fromEntries(
      Object.entries(keys)
        .filter(() => below(4) === 0)
        .map(([key, make]) => [key, make()]),
    );
  const parameterKeys = (of) => ({
    length: () => length(of),
    owner: () => owner(of),
    value: () => pick([null, -1, 0.5, constant(), `sizeof(${record().name})`]),
    ...{ handle, free, bytes: flag, nullable: flag, freeOnFailure: flag },
  });
  const functionKeys = (of) => ({
    returns: () => returns(of),
    ok: () => [pick([0, -1, constant()]), 1],
    fails: () => [pick([null, -1, "<0", "errno", fn(), constant()])],
    ...{ errno: flag, pure: flag },
  });

  const changes = [
    (copy, of = decl()) =>
      (copy.parameters ??= []).unshift({
        function: of.name,
        ...(flag() && { name: param(of) }),
        as: pick(ROLES),
        ...some(parameterKeys(of)),
      }),
    (copy, of = decl()) =>
      (copy.functions ??= []).push({
        function: of.name,
        returns: returns(of),
        ...some(functionKeys(of)),
      }),
    (copy) =>
      Object.assign(
        pick(copy.parameters ?? []) ?? {},
        some({ as: () => pick(ROLES), ...parameterKeys() }),
      ),
    (copy) =>
      Object.assign(
        pick(copy.functions ?? []) ?? {},
        some({ function: fn, skip: () => "no", ...functionKeys() }),
      ),
    (copy, name = handle()) =>
      ((copy.handles ??= {})[name] = {
        ...copy.handles[name],
        ...some({ close: () => [fn(), fn()], parent: handle, finalize: flag, invalid: () => -1 }),
        ...some({
          close: fn,
          type: () => pick([`${record().name} *`, "int", "void *", "double", "{any} *"]),
        }),
      }),
    (copy, { name, fields } = record()) =>
      ((copy.fields ??= {})[`${name}.${pick([...fields, { name: "*" }]).name}`] = pick([
        { as: pick(["string", "pointer"]) },
        {
          length: pick([...fields, { name: "NULL" }]).name,
          ...some({ as: () => "string", nullable: flag }),
        },
      ])),
    (copy) => ((copy.owned ??= {})[record().name] = pick([fn(), "free"])),
    (copy) => (copy.status = { ...copy.status, describe: [fn(), fn()] }),
    // Any value may also be lost, or become another.
    (copy, node = pick(nodes(copy).slice(1))) => {
      const key = pick(Object.keys(node));
      if (key === undefined) return;
      if (Array.isArray(node) && flag()) node.splice(Number(key), 1);
      else
        node[key] = pick([undefined, null, 7, "", [], {}, "__proto__", pick(words), pick(words)]);
    },
  ];
  return () => {
    const copy = structuredClone(config);
    const last = pick(changes);
    for (let i = below(2); i > 0; i--) pick(changes.slice(0, -1))(copy);
    last(copy);
    return JSON.parse(JSON.stringify(copy));
  };
}
