// Finds the field that a user names.
import type { Reader, Variable } from "../readers/index.js";
import { splitSlice } from "../readers/slices.js";

/** A name's spelling in the file, if only one is the same but for its case. */
function spelling(names: readonly string[], typed: string): string {
  const alike = new Set(names.filter((name) => name.toLowerCase() === typed.trim().toLowerCase()));
  return alike.size === 1 ? [...alike][0] : typed;
}

/** Like `reader.variable`, but in any letter case. `field` may end in a slice. */
export function fieldOf(reader: Reader, grid: string | undefined, field: string): Variable {
  const inGrid =
    grid === undefined || reader.grids.includes(grid) ? grid : spelling(reader.grids, grid);
  const has = (name: string): boolean =>
    inGrid === undefined ? reader.has(name) : reader.has(inGrid, name);
  const { name } = splitSlice(field);
  let spelt = field;
  if (!has(field) && !has(name)) {
    const listed = reader.variables.filter((info) => (inGrid ?? info.grid) === info.grid);
    const names = listed.map((info) => info.name);
    spelt = spelling(names, name) + field.slice(name.length);
  }
  return inGrid === undefined ? reader.variable(spelt) : reader.variable(inGrid, spelt);
}

/** The file's own spelling of a field, and then the slice as it was typed. */
export const bandName = ({ info }: Variable, typed: string): string =>
  typed === info.name ? typed : info.name + typed.slice(splitSlice(typed).name.length);
