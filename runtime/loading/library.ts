import type { LibraryHandle, TypeObject } from "koffi";
import { box, Box } from "../memory/box.js";
import { pointer } from "../memory/memory.js";
import { none, type Codec, type Signature } from "../values/codec.js";
import { withLock } from "../threads/lock.js";
import { LibraryError } from "../errors.js";
import { koffi } from "../koffi.js";
import { lookUp, openShim, preferCarried, readConstant, type Beside } from "./beside.js";
import { openLibrary, type Opened } from "./load.js";
import { NativeFunction, nativeTypes, type Call } from "../calls/native-function.js";
import { remedyFor, target } from "../platforms/target.js";
import type { LibrarySearch } from "./search.js";
import { SHIM_PREFIX } from "./shim-prefix.js";

/** What a binding knows about its library. */
export interface LibraryOptions extends LibrarySearch {
  /** The binding's name. */
  readonly name: string;
  /** The library's name in prose. */
  readonly title: string;
  /** The platforms that the binding's layouts are for. */
  readonly target: string | readonly string[];
  /** The binding comes with misr-bindgen, so its users cannot simply generate it again. */
  readonly builtIn?: boolean;
  /** What to tell someone who lacks the library. */
  readonly install?: string;
  /** Libraries to load first, if they are there. */
  readonly loadFirst?: readonly LibrarySearch[];
  /** Libraries that hold a copy of it, for when it is not found. */
  readonly fallback?: readonly LibrarySearch[];
  /** What the binding has in its own folder. */
  readonly beside?: Beside;
  /** The soname of the library that the binding was generated against. */
  readonly soname?: string;
  /** The symbols that were bound, by their version. */
  readonly symbolVersions?: Readonly<Record<string, readonly string[]>>;
  /** The function that reports the version, the headers' version, and how many numbers must agree. */
  readonly version?: {
    readonly function: string;
    readonly expected: string;
    readonly parts?: number;
  };
}

/** Whether the first dotted numbers in two texts agree in their leading `parts`. */
export function sameVersion(a: string, b: string, parts?: number): boolean {
  const [left, right] = [a, b].map(
    (text) => /\d+(\.\d+)*/.exec(text)?.[0].split(".").slice(0, parts).join(".") ?? text,
  );
  return left === right;
}

/** A shared library that is loaded when it is first needed. */
export class Library {
  readonly #options: LibraryOptions;
  #loaded: Opened | undefined;
  #shim: Opened | undefined;
  #versions: Map<string, string> | undefined;

  constructor(options: LibraryOptions) {
    this.#options = options;
  }

  /** The path or name that the library was loaded by. Asking for it loads the library. */
  get file(): string {
    return this.#load().file;
  }

  /** The version that the library reports, if the binding knows how to ask. */
  get version(): string | undefined {
    return this.#versionOf(this.#load().handle);
  }

  #checkTarget(): void {
    const { name, title, builtIn } = this.#options;
    const targets = [this.#options.target].flat();
    if (!targets.includes(target)) {
      const fault = `this binding of ${title} is for ${targets.join(", ")}, but this machine is ${target}`;
      throw new LibraryError("LIBRARY_MISMATCH", `${fault}. ${remedyFor(name, targets, builtIn)}`);
    }
  }

  #load(): Opened {
    if (this.#loaded) return this.#loaded;
    const { title, env, install, version, beside } = this.#options;
    this.#checkTarget();
    const opened = openLibrary(preferCarried(this.#options, beside, target));
    if ("tried" in opened) {
      const advice = [install, env && `To use a particular file, set ${env} to its path.`];
      const lines = [
        `Cannot load ${title}. Tried:`,
        ...opened.tried.map((line) => `  ${line}`),
        ...advice,
      ];
      const code = opened.unfit ? "LIBRARY_MISMATCH" : "LIBRARY_NOT_FOUND";
      throw new LibraryError(code, lines.filter(Boolean).join("\n"));
    }
    const reported = this.#versionOf(opened.handle) ?? "no version";
    if (version && version.parts !== 0 && !sameVersion(reported, version.expected, version.parts)) {
      throw this.#mismatch(
        `${opened.file} reports ${reported}, but this binding is for ${title} ${version.expected}`,
      );
    }
    return (this.#loaded = opened);
  }

  /** The file that has a symbol: the library, or its shim. */
  #holder(symbol: string): Opened {
    if (!symbol.startsWith(SHIM_PREFIX)) return this.#load();
    const { beside, title } = this.#options;
    this.#checkTarget();
    return (this.#shim ??= openShim(beside, target, title, () => this.#load()));
  }

  #versionOf(handle: LibraryHandle): string | undefined {
    const { version } = this.#options;
    try {
      return version && (handle.func(version.function, "const char *", [])() ?? undefined);
    } catch {
      return undefined;
    }
  }

  #mismatch(fault: string): LibraryError {
    return new LibraryError(
      "LIBRARY_MISMATCH",
      `${fault}, so its results could be wrong. Regenerate the ${this.#options.name} binding from this library's headers with misr-bindgen generate, then build again`,
    );
  }

  /** Whether the library, or one that it depends on, has a symbol. */
  has(symbol: string): boolean {
    return lookUp(this.#holder(symbol), symbol) !== null;
  }

  #require(symbol: string): void {
    if (this.has(symbol)) return;
    const { title } = this.#options;
    throw new LibraryError(
      "SYMBOL_NOT_FOUND",
      symbol.startsWith(SHIM_PREFIX)
        ? `${symbol.slice(SHIM_PREFIX.length)} is not in the shim of ${title}, since it could not be built; generating the binding says why`
        : `${symbol} is declared in the headers of ${title}, but ${this.file} does not export it`,
    );
  }

  /** The version that a symbol was bound with: null if it had none, undefined if that is not known. */
  #boundVersion(symbol: string): string | null | undefined {
    const { soname, symbolVersions } = this.#options;
    if ((soname ?? symbolVersions) === undefined || symbol.startsWith(SHIM_PREFIX))
      return undefined;
    // Another soname that the config or the variable has chosen has versions of its own.
    if (soname !== this.#load().link?.root.image.soname) return undefined;
    if (!this.#versions) {
      this.#versions = new Map();
      for (const [version, symbols] of Object.entries(symbolVersions ?? {}))
        for (const name of symbols) this.#versions.set(name, version);
    }
    return this.#versions.get(symbol) ?? null;
  }

  /** The address of a symbol. */
  address(symbol: string): bigint {
    const { handle, link, file } = this.#holder(symbol);
    const version = this.#boundVersion(symbol);
    const address = link?.address(symbol, version);
    if (address) return BigInt(address);
    this.#require(symbol);
    if (!link) return handle.symbol(symbol);
    throw this.#mismatch(
      `${file} no longer has ${symbol} in the version that was bound, ${version}`,
    );
  }

  #bind(symbol: string, result: TypeObject, parameters: TypeObject[]): Call {
    const address = this.address(symbol);
    const { handle } = this.#holder(symbol);
    return this.has(symbol) && address === handle.symbol(symbol)
      ? handle.func(symbol, result, parameters)
      : koffi().decode(address, koffi().proto(result, parameters));
  }

  /** A function, for a wrapper to call. */
  function<Result = number>(symbol: string, signature: Signature): NativeFunction<Result> {
    return new NativeFunction(() => this.#bind(symbol, ...nativeTypes(signature)));
  }

  /** A function with koffi's own types and conversions, and no checks and no lock. */
  raw<Result>(
    symbol: string,
    types: () => readonly [result: unknown, parameters: unknown[]],
  ): Call<Result> {
    const native = new NativeFunction<Result>(() =>
      this.#bind(symbol, ...(types() as [TypeObject, TypeObject[]])),
    );
    return (...args) => native.call(...args);
  }

  /** A function that koffi cannot call correctly. Calling it throws. */
  unsupported(symbol: string, reason: string): Call<never> {
    return () => {
      throw new TypeError(`${symbol} cannot be called: ${reason}`);
    };
  }

  /** A constant that the shim computes. It is read now. */
  constant<T>(symbol: string, codec: () => Codec<T>): T {
    return readConstant(() => {
      const store = this.#bind(symbol, ...nativeTypes(() => [none, [pointer]]));
      const place = box(codec());
      withLock(() => store(place.address));
      return place.value;
    });
  }

  /** A global variable. */
  variable<T>(symbol: string, codec: () => Codec<T>, constant = false): Box<T> {
    return new Box(codec, () => this.address(symbol), constant);
  }
}
