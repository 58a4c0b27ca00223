/** A member of an enum, or any other integer: C allows sums of flags, and values added later. */
export type Open<Enum> = Enum | (Enum extends bigint ? bigint & {} : number & {});

/** The name of an enum's value, or undefined for one that it does not list. */
export function enumName<Enum extends Readonly<Record<string, number | bigint>>>(
  members: Enum,
  value: number | bigint,
): (keyof Enum & string) | undefined {
  return Object.keys(members).find((name) => members[name] == value);
}
