// Where koffi has a fault on this platform, the runtime gets a koffi that works round it. Every
// function and callback is made through that, so nothing else needs to know.
import type { TypeObject } from "koffi";
import { arm64Mender } from "./arm64.js";
import { denoMender } from "./deno.js";
import type { Adapted, Mender } from "./mender.js";

type Koffi = typeof import("koffi");
type Call = ((...args: unknown[]) => unknown) & { async?: Call; info?: unknown };

/** koffi's declarations say that these are types, but each only holds one. */
const typesOf = (info: unknown): TypeObject[] =>
  (info as { arguments: { type: TypeObject }[] }).arguments.map(({ type }) => type);

function converting(call: Call, convert: Adapted["convert"], info: unknown): Call {
  const async = call.async && ((...args: unknown[]) => call.async!(...convert(args)));
  return Object.assign((...args: unknown[]) => call(...convert(args)), { async, info });
}

function mended(koffi: Koffi, mender: Mender): Koffi {
  /** A prototype does not say whether it is variadic. */
  const declared = new WeakMap<TypeObject, readonly unknown[]>();
  const callbacks = new WeakMap<TypeObject, { type: TypeObject; adapted?: Adapted }>();

  function register(run: Call, spec: TypeObject): bigint {
    const type = koffi.type(spec);
    let known = callbacks.get(type);
    if (!known) {
      const adapted = mender.callback?.(typesOf(type.proto));
      const proto = adapted && koffi.proto(type.proto!.result, adapted.parameters as TypeObject[]);
      callbacks.set(type, (known = { type: proto ? koffi.pointer(proto) : type, adapted }));
    }
    const { adapted } = known;
    const entry = adapted ? (...args: unknown[]) => run(...adapted.convert(args)) : run;
    return koffi.register(entry, known.type);
  }

  /** koffi would register a function that is given as an argument by itself, unmended. */
  function lendingCallbacks(call: Call, types: readonly TypeObject[]): Call {
    if (!mender.callback || !types.some(({ primitive }) => primitive === "Callback")) return call;
    return Object.assign((...args: unknown[]) => {
      const lent: bigint[] = [];
      const lend = (arg: unknown, i: number): unknown =>
        typeof arg === "function" && types[i]?.primitive === "Callback"
          ? lent[lent.push(register(arg as Call, types[i])) - 1]
          : arg;
      try {
        return call(...args.map(lend));
      } finally {
        lent.forEach((address) => koffi.unregister(address));
      }
    }, call);
  }

  function bind(plain: Call, given: unknown, remake: (parameters: unknown[]) => Call): Call {
    const types = typesOf(plain.info);
    const adapted = mender.call(types, Array.isArray(given) ? given : types);
    const call = adapted?.parameters ? remake(adapted.parameters) : plain;
    return lendingCallbacks(adapted ? converting(call, adapted.convert, plain.info) : call, types);
  }

  function decode(...args: unknown[]): unknown {
    const value = (koffi.decode as Call)(...args);
    if (typeof value !== "function") return value;
    const type = koffi.type(args.at(-1) as TypeObject);
    return bind(value as Call, declared.get(type), (parameters) =>
      koffi.decode(args[0], koffi.proto(type.proto!.result, parameters as TypeObject[])),
    );
  }

  return {
    ...koffi,
    register: register as unknown as Koffi["register"],
    decode: Object.assign(decode, koffi.decode),
    call: (address, type, ...args) => (decode(address, type) as Call)(...args),
    proto(...args: unknown[]) {
      const type = (koffi.proto as Call)(...args) as TypeObject;
      if (Array.isArray(args.at(-1))) declared.set(type, args.at(-1) as unknown[]);
      return type;
    },
    load(...options) {
      const library = koffi.load(...options);
      const func = library.func.bind(library) as (...args: unknown[]) => Call;
      const mendedFunc = (...args: unknown[]): Call =>
        bind(func(...args), args.at(-1), (parameters) => func(...args.slice(0, -1), parameters));
      return Object.defineProperty(library, "func", { value: mendedFunc, configurable: true });
    },
  };
}

/** koffi as it should be on this platform. Where it has no known fault, that is koffi itself. */
export function mendKoffi(koffi: Koffi): Koffi {
  const sound = process.arch === "arm64" ? mended(koffi, arm64Mender(koffi)) : koffi;
  return "Deno" in globalThis ? mended(sound, denoMender) : sound;
}
