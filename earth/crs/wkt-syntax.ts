// The brackets of well-known text, with none of their meaning.

export interface WktNode {
  /** In upper case. */
  readonly keyword: string;
  /** Quoted text and bare words. The first is usually a name. */
  readonly texts: readonly string[];
  readonly numbers: readonly number[];
  readonly children: readonly WktNode[];
}

/** Real texts go seven or eight deep. */
const DEEPEST = 32;

export function parseWkt(text: string): WktNode {
  const tokens = text.match(/"(?:[^"]|"")*"|[^\s,[\]()"]+|[[\]()"]/g) ?? [];
  let at = 0;
  const broken = (): never => {
    throw new RangeError("the WKT is cut short, or its brackets or quotes do not match");
  };
  const opens = (): boolean => tokens[at + 1] === "[" || tokens[at + 1] === "(";
  const read = (depth: number): WktNode => {
    if (!opens() || depth > DEEPEST) broken();
    const keyword = tokens[at].toUpperCase();
    const [texts, numbers, children]: [string[], number[], WktNode[]] = [[], [], []];
    for (at += 2; tokens[at] !== "]" && tokens[at] !== ")"; at++) {
      const token = tokens[at];
      if (token === undefined || token === '"') broken();
      if (opens()) children.push(read(depth + 1));
      else if (Number.isFinite(Number(token))) numbers.push(Number(token));
      else texts.push(token.replace(/^"|"$/g, "").replaceAll('""', '"'));
    }
    return { keyword, texts, numbers, children };
  };
  const root = read(0);
  return at === tokens.length - 1 ? root : broken();
}

/** The first child that has one of these keywords. */
export const childOf = (node: WktNode | undefined, keywords: RegExp): WktNode | undefined =>
  node?.children.find(({ keyword }) => keywords.test(keyword));

/** The same at any depth, the shallowest first. */
export function within(node: WktNode, keywords: RegExp): WktNode | undefined {
  for (let level = [node]; level.length > 0; level = level.flatMap(({ children }) => children)) {
    const found = level.find(({ keyword }) => keywords.test(keyword));
    if (found) return found;
  }
  return undefined;
}
