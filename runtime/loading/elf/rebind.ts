// A library that was loaded earlier keeps the bindings that it got then: to the executable's
// functions, perhaps, or to those of a library that has nothing to do with this one.
import { withLock } from "../../threads/lock.js";
import { deadOriginals, host, isHost, isInExecutable } from "./host.js";
import type { LoadedObject, LoadedObjects } from "./objects.js";
import { redirect, referencesOf, type Reference } from "./references.js";

/** A library in the process, and what a C program that is linked with it would see. */
export interface LinkScope {
  readonly loaded: LoadedObjects;
  readonly root: LoadedObject;
  /** The root, its prerequisites, and all that they depend on. */
  readonly members: ReadonlySet<LoadedObject>;
  /** The members that were bound in this scope as they loaded. */
  readonly fresh: ReadonlySet<LoadedObject>;
  /** The address of a symbol in that program, or 0. */
  find(name: string, version?: string): number;
}

/** What cannot be put right: faults that forbid using the library, and ones to warn of. */
export interface Leftovers {
  readonly refusals: Set<string>;
  readonly warnings: Set<string>;
}

const isMangled = (name: string): boolean => name.startsWith("_Z");

/** Whether a library calls Node's interface for add-ons, and so means to use the executable. */
function isWrittenForHost(library: LoadedObject): boolean {
  return referencesOf(library, () => true).some(({ index }) =>
    /^(napi_|node_|_ZN(2v8|4node))/.test(library.image.nameOf(index)),
  );
}

/** With its scope searched first, a library gets from the executable only what that scope lacks. */
function takenFromExecutable({ root }: LinkScope, library: LoadedObject): Reference[] {
  // A distribution links its libraries with all that they use, and reading them would slow every start.
  if (library !== root && /^(\/usr)?\/lib(64)?\//.test(library.path)) return [];
  const shared = new Set(host().variables.values());
  return referencesOf(library, (target) => isInExecutable(target) && !shared.has(target));
}

/** Whether there is plainly nothing to do, as when a program loads its first library. */
function isPlainlyRight(scope: LinkScope): boolean {
  return scope.loaded.all.every((object) =>
    scope.fresh.has(object)
      ? takenFromExecutable(scope, object).length === 0
      : isHost(object) || object.path.endsWith("/koffi.node"),
  );
}

/** The references of a member that may differ from the C program's. */
function suspects(scope: LinkScope, member: LoadedObject): Reference[] {
  const { loaded, root, members, fresh } = scope;
  if (fresh.has(member)) return takenFromExecutable(scope, member);
  const { image, base } = member;
  const isDirect = loaded.dependencies(root).includes(member);
  const dead = deadOriginals(loaded);
  return referencesOf(member, (target, index) => {
    if (!member.holds(target)) {
      const owner = loaded.at(target);
      return owner !== undefined && (!members.has(owner) || dead.has(target));
    }
    const { defined, address, weak } = image.symbol(index);
    if (!defined || target !== base + address) return true;
    return (weak || isDirect) && member !== root && image.mayShare(index, root.image);
  });
}

const keepsItsOwn = (owner: LoadedObject, other: LoadedObject, name: string): string =>
  `${other.path} replaces ${name} of ${owner.path}, which is also in use without it, and so keeps its own`;

/** Where a reference should point instead, if anywhere. */
function correction(scope: LinkScope, reference: Reference, left: Leftovers): number | undefined {
  const { loaded, root, members } = scope;
  const { from, index, target } = reference;
  const { image } = from;
  const [symbol, current] = [image.symbol(index), loaded.at(target)!];
  const isOwn = symbol.defined && target === from.base + symbol.address;

  const name = image.nameOf(index);
  const isAsLoaded = (): boolean =>
    current.image.definition(name)?.address === target - current.base;
  if (reference.inData && !isAsLoaded()) return undefined;
  const live = host().variables.get(name);
  if (live !== undefined) return live;
  // What has been allocated already must go back where it came from.
  if (host().allocator.has(name) || host().preloaded.includes(current.path)) return undefined;
  if (current !== from && members.has(current)) return undefined;
  // C++ puts a copy of an inline function in every library that uses it.
  const isInline = isMangled(name) && (isOwn ? symbol : current.image.definition(name))?.weak;
  if (isInline && !isHost(current)) return undefined;
  if (isOwn && !symbol.weak) {
    if (root.image.definition(name)?.weak === false)
      left.warnings.add(keepsItsOwn(from, root, name));
    return undefined;
  }

  const wanted = scope.find(name, image.versionOf(index));
  if (wanted === target) return undefined;
  if (!wanted) {
    if (!isInExecutable(target) || !current.image.definition(name)) return undefined;
    // An optional symbol that a C program lacks must not be filled in by the executable.
    if (symbol.weak) return 0;
    if (!isMangled(name) && !isWrittenForHost(from)) {
      left.refusals.add(
        `${from.path} uses ${name} but is not linked with a library that has it, so it would get the copy in ${current.path || process.execPath}; name that library in the config's library.loadFirst`,
      );
    }
    return undefined;
  }
  // An address in the object itself is a weak default, or the stub of a call that is not yet bound.
  if (isHost(current) || current === from) return wanted;

  const owner = loaded.at(wanted);
  if (owner && !loaded.closure([from]).has(owner)) {
    left.refusals.add(
      `${from.path} calls ${name}, which ${owner.path} must supply, but it already uses that of ${current.path}`,
    );
  } else if (owner === from && symbol.weak) {
    return undefined;
  } else if (owner === from && loaded.dependencies(current).includes(from)) {
    left.warnings.add(keepsItsOwn(from, current, name));
  }
  return wanted;
}

/** Binds the scope's members as the C program would have them. A refusal changes nothing. */
export function rebind(scope: LinkScope): Leftovers {
  const left: Leftovers = { refusals: new Set(), warnings: new Set() };
  if (isPlainlyRight(scope)) return left;
  const changes: [Reference, number][] = [];
  for (const member of scope.members) {
    // The executable's own libraries are in use, and stay as they are.
    if (isHost(member)) continue;
    for (const reference of suspects(scope, member)) {
      const address = correction(scope, reference, left) ?? reference.target;
      if (address !== reference.target) changes.push([reference, address]);
    }
  }
  if (changes.length === 0 || left.refusals.size > 0) return left;
  withLock(() => {
    for (const [reference, address] of changes) {
      if (redirect(reference, address)) continue;
      const { from, index } = reference;
      left.refusals.add(
        `${from.path} is bound to another ${from.image.nameOf(index)}, and the system forbids changing that`,
      );
    }
  });
  return left;
}
