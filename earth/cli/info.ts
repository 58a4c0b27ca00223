import type { Command } from "commander";
import {
  ReaderError,
  openReader,
  type Attributes,
  type FileInfo,
  type Reader,
  type Statistics,
  type VariableInfo,
} from "../readers/index.js";
import { addCrsOption } from "./options.js";
import { printable, progressOf, writeToStdout } from "./output.js";

interface Options {
  readonly crs?: string;
  readonly json?: boolean;
  readonly attributes?: boolean;
  readonly statistics?: boolean;
}

type VariableReport = Omit<VariableInfo, "attributes"> & {
  attributes?: Attributes;
  statistics?: Statistics;
};

interface Report extends FileInfo {
  readonly attributes?: Attributes;
  readonly grids: readonly { name: string; attributes?: Attributes; variables: VariableReport[] }[];
}

const FORMATS = {
  "misr-hdf": "MISR HDF-EOS",
  "misr-netcdf": "MISR netCDF",
  "hdf-eos": "HDF-EOS",
  "cf-netcdf": "netCDF",
};

function statisticsOf(
  reader: Reader,
  { grid, name, kind, dimensions }: VariableInfo,
): Partial<VariableReport> {
  if (kind !== "grid" || dimensions.some(({ size }) => size > 1)) return {};
  try {
    return { statistics: reader.variable(grid, name).statistics(undefined, progressOf(name)) };
  } catch (error) {
    if (error instanceof ReaderError && error.code === "UNSUPPORTED")
      return { problem: error.message };
    throw error;
  }
}

function reportOf(reader: Reader, options: Options): Report {
  const attributes = (get: () => Attributes): Attributes | undefined =>
    options.attributes ? get() : undefined;
  const { variables } = reader;
  return {
    ...reader.info,
    attributes: attributes(() => reader.attributes()),
    grids: reader.grids.map((name) => ({
      name,
      attributes: name === "/" ? undefined : attributes(() => reader.attributes(name)),
      variables: variables
        .filter(({ grid }) => grid === name)
        .map((info) => ({
          ...info,
          attributes: attributes(() => info.attributes),
          ...(options.statistics && statisticsOf(reader, info)),
        })),
    })),
  };
}

/** JSON has no NaN, infinity or 64-bit integer, so those are written as text. */
function jsonSafe(_key: string, value: unknown): unknown {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)))
    return String(value);
  return value instanceof Uint8Array ? [...value] : value;
}

const attributeLines = (attributes: Attributes | undefined, indent: string): string[] =>
  Object.entries(attributes ?? {}).map(
    ([name, value]) => `${indent}${name} = ${JSON.stringify(value, jsonSafe)}`,
  );

function summaryOf({ count, missing, min, max, mean, standardDeviation }: Statistics): string {
  const [low, high, middle, spread] = [min, max, mean, standardDeviation].map((value) =>
    Number(value.toPrecision(7)),
  );
  return `${count} valid, ${missing} missing${count > 0 ? `; ${low} to ${high}, mean ${middle}, standard deviation ${spread}` : ""}`;
}

function cellsOf({
  name,
  kind,
  datatype,
  shape,
  dimensions,
  resolution,
  units,
}: VariableReport): string[] {
  const extra = dimensions.map(({ name, size }) => `${name} ${size}`);
  const size =
    kind === "grid"
      ? [shape.join(" x ") + (resolution ? ` at ${resolution} m` : ""), ...extra]
      : extra;
  return [name, datatype, size.join(", "), units ?? ""].map(printable);
}

function linesOf(report: Report): string[] {
  const facts = Object.entries({
    File: report.file,
    Format: FORMATS[report.format],
    Title: report.title,
    Product: report.product,
    Path: report.path,
    Orbit: report.orbit,
    Camera: report.camera,
    Blocks: report.blocks?.join(" to "),
    Start: report.startTime?.toISOString(),
    End: report.endTime?.toISOString(),
  }).flatMap(([label, value]) => (value === undefined ? [] : `${label.padEnd(9)}${value}`));

  const grids = report.grids.flatMap(({ name, attributes, variables }) => {
    const rows = variables.map(cellsOf);
    const widths = [0, 1, 2, 3].map((at) =>
      rows.reduce((width, cells) => Math.max(width, cells[at].length), 0),
    );
    const lines = variables.flatMap(({ problem, datum, statistics, attributes }, row) => [
      `  ${rows[row].map((cell, at) => cell.padEnd(widths[at])).join("  ")}`.trimEnd(),
      ...[
        problem,
        datum && `On the datum ${datum}, not WGS 84`,
        statistics && summaryOf(statistics),
      ].flatMap((note) => (note ? `      ${note}` : [])),
      ...attributeLines(attributes, "      "),
    ]);
    return ["", `Grid ${name}`, ...attributeLines(attributes, "    "), ...lines];
  });
  return [...facts, ...attributeLines(report.attributes, "    "), ...grids].map(printable);
}

async function info(file: string, options: Options): Promise<void> {
  const reader = openReader(file, { crs: options.crs });
  try {
    const report = reportOf(reader, options);
    await writeToStdout([
      `${options.json ? JSON.stringify(report, jsonSafe, 2) : linesOf(report).join("\n")}\n`,
    ]);
  } finally {
    reader.dispose();
  }
}

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .description("say what a file is, and list its variables")
    .argument("<file>", "a MISR granule, an HDF-EOS grid or a netCDF file")
    .option("--attributes", "add the attributes of the file, its grids and its variables")
    .option("--statistics", "summarise each variable that is a single grid")
    .option("--json", "print JSON");
  addCrsOption(command).action(info);
}
