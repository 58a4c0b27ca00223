import type { Layout } from "../types.js";

type Cell = Layout["fields"][number];
type Row = readonly [old: Cell | undefined, next: Cell | undefined];

const CONTEXT = 2;
const MOST_ROWS = 40;

function spell(cell: Cell | undefined, digits: number): string {
  if (!cell) return "";
  const { name, type, width } = cell;
  return `${place(cell).padStart(digits)}  ${name}: ${type}${width === undefined ? "" : `:${width}`}`;
}

function place({ offset, bit }: Cell): string {
  return bit === undefined ? String(offset) : `${offset}.${bit}`;
}

/** Lines fields up by name, keeping each side in its own order. */
function align(old: readonly Cell[], next: readonly Cell[]): Row[] {
  const [before, after] = [old, next].map((cells) => new Set(cells.map(({ name }) => name)));
  const rows: Row[] = [];
  for (let i = 0, j = 0; i < old.length || j < next.length;) {
    const gone = i < old.length && !after.has(old[i].name);
    const fresh = j < next.length && !before.has(next[j].name);
    rows.push(
      gone === fresh
        ? [old[i++], next[j++]]
        : gone
          ? [old[i++], undefined]
          : [undefined, next[j++]],
    );
  }
  return rows;
}

function mark([a, b]: Row): string {
  if (!a || !b) return a ? "-" : "+";
  return spell(a, 0) === spell(b, 0) ? " " : "~";
}

/** A record's two layouts as a table. In a long one, only the rows near a change are shown. */
export function sideBySide(old: Layout, next: Layout): string[] {
  const rows = align(old.fields, next.fields);
  const marks = rows.map(mark);
  const nearChange = (i: number): boolean =>
    marks.slice(Math.max(0, i - CONTEXT), i + CONTEXT + 1).some((sign) => sign !== " ");
  const shown = [...rows.keys()]
    .filter((i) => rows.length <= MOST_ROWS || nearChange(i))
    .slice(0, MOST_ROWS);

  const cells = shown.flatMap((i) => rows[i]);
  const digits = Math.max(0, ...cells.map((cell) => (cell ? place(cell).length : 0)));
  const title = (side: string, { size, align }: Layout): string =>
    `${side}: size ${size}, align ${align}`;
  const table = [[" ", title("old", old), title("new", next)]];
  const gap = [" ", "…", "…"];
  shown.forEach((i, n) => {
    if (i !== (shown[n - 1] ?? -1) + 1) table.push(gap);
    table.push([marks[i], ...rows[i].map((cell) => spell(cell, digits))]);
  });
  if ((shown.at(-1) ?? -1) < rows.length - 1) table.push(gap);

  const width = Math.max(...table.map(([, left]) => left.length));
  return table.map(([sign, left, right]) => `${sign} ${left.padEnd(width)} | ${right}`.trimEnd());
}
