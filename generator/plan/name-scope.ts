import { asIdentifier } from "../text/spelling.js";

/** A C name, and the name that it would like. */
export interface Claim {
  readonly cName: string;
  readonly wanted: string;
  /** What to take if another has `wanted`. The C name by default. */
  readonly fallback?: string;
  /** Lower goes first. */
  readonly rank?: number;
}

/** A C name that could not have the TypeScript name that it would usually get. */
export interface Renamed {
  readonly cName: string;
  readonly wanted: string;
  readonly name: string;
}

/** Hands out names that are unique within one scope. */
export class NameScope {
  readonly renamed: Renamed[] = [];
  readonly #taken = new Set<string>();
  readonly #next = new Map<string, number>();

  constructor(private readonly isReserved: (name: string) => boolean) {}

  has(name: string): boolean {
    return this.#taken.has(name) || this.isReserved(name);
  }

  /** `wanted` if it is free, else the nearest name that is. */
  fresh(wanted: string): string {
    let name = this.isReserved(wanted) ? `${wanted}_` : wanted;
    while (this.has(name)) {
      const n = this.#next.get(wanted) ?? 2;
      this.#next.set(wanted, n + 1);
      name = `${wanted}_${n}`;
    }
    this.#taken.add(name);
    return name;
  }

  /**
   * A name for each claim. Where several want one, the C name that needs no change wins, and the
   * others keep their C names. The order of the declarations plays no part.
   */
  assign(claims: readonly Claim[]): string[] {
    const wishes = claims.map(({ wanted }) => wanted);
    if (new Set(wishes).size < wishes.length || wishes.some((name) => this.has(name)))
      return this.#settle(claims);
    wishes.forEach((name) => this.#taken.add(name));
    return wishes;
  }

  #settle(claims: readonly Claim[]): string[] {
    const changed = ({ cName, wanted }: Claim): number => Number(cName !== wanted);
    const order = [...claims.keys()].sort((i, j) => {
      const a = claims[i];
      const b = claims[j];
      return (
        (a.rank ?? 0) - (b.rank ?? 0) ||
        changed(a) - changed(b) ||
        (a.cName < b.cName ? -1 : Number(a.cName > b.cName))
      );
    });
    const names = new Array<string>(claims.length);
    const losers = order.filter(
      (i) => this.has(claims[i].wanted) || !(names[i] = this.fresh(claims[i].wanted)),
    );
    for (const i of losers) {
      const { cName, wanted, fallback = cName } = claims[i];
      const own = asIdentifier(fallback);
      names[i] = this.fresh(this.isReserved(wanted) || this.has(own) ? wanted : own);
      this.renamed.push({ cName, wanted, name: names[i] });
    }
    return names;
  }
}
