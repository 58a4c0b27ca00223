import { basename } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { COLOR_MAPS, drawGrid, type BitmaskOverlay, type PictureGrid } from "../pictures/index.js";
import { openReader, type ReadRegion, type ValueKind, type Variable } from "../readers/index.js";
import { rectified } from "../readers/variable.js";
import {
  addFieldArguments,
  addRegionOptions,
  numbers,
  regionFrom,
  type RegionOptions,
} from "./options.js";
import { progressOf, refuseToOverwrite } from "./output.js";
import { addPictureOptions, oneNumber, pictureOptionsFrom, repeated } from "./picture-options.js";
import type { PictureFlags } from "./picture-options.js";

interface Mask {
  readonly field: string;
  readonly bits: bigint;
  readonly inverse: boolean;
  readonly color?: string;
}

interface Flags extends PictureFlags, RegionOptions {
  readonly colorMap: (typeof COLOR_MAPS)[number];
  readonly reverse?: boolean;
  readonly range?: [number, number];
  readonly log?: boolean;
  readonly units?: string;
  readonly mask?: Mask[];
  readonly opacity?: number;
  readonly inset: boolean;
}

/** Beyond this, a whole variable is sampled through the tile cache instead of read. */
const MOST_PIXELS = 2 ** 24;

function mask(text: string): Mask {
  const [, field, not, bits, color] =
    /^(.+)=(!?)(\d+|0x[\da-f]+|0b[01]+)(?::(.+))?$/i.exec(text) ?? [];
  if (field !== undefined) return { field, bits: BigInt(bits), inverse: not === "!", color };
  throw new InvalidArgumentError(
    'Give FIELD=BITS, FIELD=!BITS or FIELD=BITS:COLOR, such as "Red RDQI=2".',
  );
}

function load(
  given: Variable,
  asked: ReadRegion | undefined,
  values: ValueKind,
): PictureGrid & { readonly stride?: number } {
  const variable = rectified(given);
  const isRecut = variable !== given && asked && "row" in asked;
  const region = isRecut ? given.locator(asked).bounds() : asked;
  const { shape, transform, info } = variable;
  if (!transform) throw new Error(`"${info.name}" cannot be drawn as a map: ${info.problem}`);
  if (region || shape[0] * shape[1] <= MOST_PIXELS) {
    return variable.read(region, { values, ...progressOf(info.name) });
  }
  const stride = Math.ceil(Math.sqrt((shape[0] * shape[1]) / (MOST_PIXELS / 4)));
  const start = shape.map((size) => Math.min(size - 1, Math.floor(stride / 2)));
  const sampled = transform.subset({ start: [start[0], start[1]], stride: [stride, stride] });
  const [rows, columns] = sampled.shape;
  const cached = variable.cachedGrid({ values });
  const data = new Float64Array(rows * columns).map((_, i) =>
    cached.get(start[0] + stride * Math.floor(i / columns), start[1] + stride * (i % columns)),
  );
  return {
    data,
    shape: sampled.shape,
    transform: sampled,
    fill: cached.fill,
    units: cached.units,
    stride,
  };
}

async function quicklook(
  file: string,
  grid: string,
  field: string | undefined,
  flags: Flags,
): Promise<void> {
  const reader = openReader(file);
  try {
    refuseToOverwrite(file, [flags.out]);
    const name = field ?? grid;
    const found = field === undefined ? reader.variable(name) : reader.variable(grid, name);
    const region = regionFrom(flags);
    const raster = load(flags.units ? found.inUnits(flags.units) : found, region, "physical");
    const overlays = (flags.mask ?? []).map(({ field, bits, inverse, color }): BitmaskOverlay => {
      const beside = reader.has(found.info.grid, field);
      const variable = beside ? reader.variable(found.info.grid, field) : reader.variable(field);
      // A window of pixels is another place at another resolution.
      const same = flags.window ? raster.transform!.bounds() : region;
      const label = `${field} & ${bits} ${inverse ? "=" : "≠"} 0`;
      return {
        grid: load(variable, same, "product"),
        mask: bits,
        inverse,
        color,
        opacity: flags.opacity,
        label,
      };
    });
    const sampling = raster.stride ? `, sampled every ${raster.stride} pixels` : "";
    const picture = await drawGrid(raster, {
      ...pictureOptionsFrom(flags),
      title: flags.title ?? name,
      subtitle: flags.subtitle ?? basename(file) + sampling,
      label: name,
      colorMap: flags.colorMap,
      reverse: flags.reverse,
      range: flags.range,
      scale: flags.log ? "log" : "linear",
      overlays,
      inset: flags.inset,
    });
    await picture.save(flags.out);
  } finally {
    reader.dispose();
  }
}

export function addQuicklook(program: Command): void {
  const command = program
    .command("quicklook")
    .description("draw a field with its coasts, a colour bar and a globe that shows where it is");
  addFieldArguments(command);
  addRegionOptions(addPictureOptions(command))
    .addOption(
      new Option("--color-map <name>", "the colours").choices(COLOR_MAPS).default("viridis"),
    )
    .option("--reverse", "run the colours the other way")
    .option("--range <low,high>", "the values at the ends of the colour bar", numbers(2))
    .option("--log", "use a logarithmic scale")
    .option("--units <units>", 'convert to these, such as "km" or "degC"')
    .option(
      "--mask <field=bits[:color]>",
      "colour pixels that have any of the bits, or with =!bits none; repeatable",
      repeated(mask),
    )
    .option("--opacity <fraction>", "of the masks (default: 0.6)", oneNumber)
    .option("--no-inset", "leave out the globe")
    .action(quicklook);
}
