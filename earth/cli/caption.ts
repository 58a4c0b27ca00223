// What a picture's headings say of a field: its name, and when and at what level it is.
import { labelsOf, numberLabels } from "../readers/labels.js";
import type { Reader, Variable, VariableInfo } from "../readers/index.js";
import { modelDate } from "../readers/model-dates.js";
import { GriddedVariable } from "../readers/variable.js";

export function titleOf({ longName, attributes, name }: VariableInfo): string {
  const { standard_name: standard } = attributes;
  return (
    longName ?? (typeof standard === "string" && standard ? standard.replaceAll("_", " ") : name)
  );
}

/** Midnight is left off, as are seconds that are none. */
const dateText = (iso: string): string =>
  iso
    .replace(/T00:00:00(\.000)?Z$/, "")
    .replace(/T(\d\d:\d\d)(?::00(?:\.000)?|(:\d\d)[.\d]*)Z$/, " $1$2 UTC");

/** One value of a coordinate: a date, or a name, a value and units. */
function coordinateText(info: VariableInfo | undefined, name: string, shown: string): string {
  if (/^-?\d+-\d\d-\d\dT/.test(shown)) return dateText(shown);
  const { units = "", attributes = {} } = info ?? {};
  const modelled = modelDate(Number(shown), units, String(attributes.calendar));
  if (modelled) return `${modelled} (${attributes.calendar} calendar)`;
  return `${name} ${shown}${units && units !== "1" ? ` ${units}` : ""}`;
}

function coordinateIn(reader: Reader, grid: string, name: string): VariableInfo | undefined {
  const holder = [grid, "/"].find((each) => reader.has(each, name));
  return holder === undefined ? undefined : reader.preview(holder, name);
}

/** Where the slice is along each extra dimension, then the coordinates that have only one value. */
export function positionOf(reader: Reader, variable: Variable): string[] {
  const { info } = variable;
  const position = variable instanceof GriddedVariable ? variable.position() : [];
  const along = position.flatMap(([dimension, index]) => {
    const all = labelsOf(reader, info, dimension);
    const labels = all.find(({ isTime }) => isTime) ?? all.at(0);
    if (!labels) return dimension.size > 1 ? `${dimension.name} ${index}` : [];
    return coordinateText(
      coordinateIn(reader, info.grid, labels.name),
      labels.name,
      labels.shown[index],
    );
  });
  const single = String(info.attributes.coordinates ?? "")
    .split(/\s+/)
    .flatMap((name) => {
      const found = coordinateIn(reader, info.grid, name);
      // When a forecast was made is not when it is for.
      if (found?.shape.length !== 0 || !found.units || /^forecast_/.test(name)) return [];
      const values = reader.array(found.grid, name);
      return Array.isArray(values)
        ? []
        : coordinateText(found, name, numberLabels(found, values).shown[0]);
    });
  const texts = [...along, ...single];
  const { startTime, camera } = reader.info;
  const isDate = (text: string): boolean => /^-?\d+-\d\d-\d\d/.test(text);
  const dates = texts.filter(isDate);
  // A file's own start says nothing of one step among many.
  const steps = position.some(([{ name, size }]) => size > 1 && /time/i.test(name));
  if (dates.length === 0 && startTime && !steps) dates.push(dateText(startTime.toISOString()));
  return [
    ...dates,
    ...texts.filter((text) => !isDate(text)),
    ...(camera ? [`camera ${camera}`] : []),
  ];
}
