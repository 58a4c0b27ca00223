// The grammar of units, as UDUNITS reads it: "1e-3 kg m-2", "10^3 (m/s)²", "K @ 273.15".

/** How many of the base units one of these is, the power of each, and where its zero is in them. */
export interface Unit {
  readonly factor: number;
  readonly powers: Readonly<Record<string, number>>;
  readonly zero?: number;
}

const REAL = /[+-]?(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)/iy;
const INTEGER = /[+-]?\d+/y;
const EXPONENT = /(?:\^|\*\*)[+-]?\d+|[⁺⁻]?[⁰¹²³⁴-⁹]+/y;
const WORD = /[\p{L}_%°]+/uy;
const SHIFT = /\s*@\s*|\s+(?:after|from|ref)\s+/iy;
const DIVIDE = /\s*\/\s*|\s+per\s+/iy;
// A point or a dash that begins a number is no sign of multiplication.
const MULTIPLY = /\s*[*·]\s*|\s*\.(?!\d)\s*|-(?![\d.])|\s+/y;
const DEEPEST = 32;

const powerOf = (text: string): number =>
  Number(
    text
      .normalize("NFKC")
      .replace("−", "-")
      .replace(/^[*^]+/, ""),
  );

function times(a: Unit, b: Unit, power: number): Unit {
  const powers = { ...a.powers };
  for (const [base, own] of Object.entries(b.powers))
    powers[base] = (powers[base] ?? 0) + own * power;
  // Dividing keeps a tenth or a thousandth as near as a double can hold it.
  const factor = power < 0 ? a.factor / b.factor ** -power : a.factor * b.factor ** power;
  return { factor, powers };
}

const ONE: Unit = { factor: 1, powers: {} };

/** `fail` is told the word that is not known, if that is the fault. */
export function parseUnit(
  text: string,
  lookUp: (word: string) => Unit | undefined,
  fail: (word?: string) => never,
): Unit {
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const number = (): number => Number(take(REAL) ?? take(INTEGER) ?? fail());
  const isAhead = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    return pattern.test(text);
  };

  function power(depth: number): Unit {
    const word = take(WORD);
    let base: Unit;
    if (word) base = lookUp(word) ?? fail(word);
    else if (take(/\(\s*/y) && depth < DEEPEST) {
      base = shifted(depth + 1);
      // A scale with a zero of its own means nothing certain in a product.
      if (!take(/\s*\)/y) || base.zero) fail();
    } else base = { factor: number(), powers: {} };
    const raised = take(EXPONENT);
    // Whoever writes "m^1.5" means a power, which UDUNITS lacks: it would read 5 m.
    if (word && isAhead(raised ? /[.+-]+\d/y : /[+-]\./y)) fail();
    // Straight after a word, "2.5" is a power and a factor, and ".5" is a factor of 5.
    const exponent = raised ?? (!word && isAhead(REAL) ? undefined : take(INTEGER));
    if (word && !exponent) take(/\.(?=\d)/y);
    return exponent ? times(ONE, base, powerOf(exponent)) : base;
  }

  function shifted(depth: number): Unit {
    let unit = power(depth);
    while (at < text.length && !isAhead(/\s*\)/y)) {
      if (take(SHIFT)) return { ...unit, zero: unit.factor * number() };
      const sign = take(DIVIDE) ? -1 : 1;
      if (sign > 0) take(MULTIPLY);
      unit = times(unit, power(depth), sign);
    }
    return unit;
  }

  const unit = shifted(0);
  const sound = Number.isFinite(unit.factor + (unit.zero ?? 0)) && unit.factor !== 0;
  return sound && at === text.length ? unit : fail();
}
