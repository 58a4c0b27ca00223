import { basename } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { fieldOf } from "../export/field.js";
import { COLOR_MAPS, drawGrid, drawRgb, type BitmaskOverlay } from "../pictures/index.js";
import { openReader, type Reader, type ReadRegion, type Variable } from "../readers/index.js";
import { positionOf, titleOf } from "./caption.js";
import { addCrsOption, addRegionOptions, regionFrom, type RegionOptions } from "./options.js";
import { printable, refuseToOverwrite } from "./output.js";
import { addPictureOptions, pictureOptionsFrom, type PictureFlags } from "./picture-options.js";
import { load, loadValues, oneField, threeFields } from "./quicklook-fields.js";
import { numbers, oneNumber, repeated } from "./typed.js";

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
  readonly rgb?: boolean;
  readonly crs?: string;
}

function mask(text: string): Mask {
  const [, field, not, bits, color] =
    /^(.+)=(!?)(\d+|0x[\da-f]+|0b[01]+)(?::(.+))?$/i.exec(text) ?? [];
  if (field !== undefined) return { field, bits: BigInt(bits), inverse: not === "!", color };
  throw new InvalidArgumentError(
    'Give FIELD=BITS, FIELD=!BITS or FIELD=BITS:COLOR, such as "Red RDQI=2".',
  );
}

function overlayOf(
  reader: Reader,
  beside: Variable,
  { field, bits, inverse, color }: Mask,
  region: ReadRegion | undefined,
): BitmaskOverlay {
  const { grid } = beside.info;
  const variable = fieldOf(reader, reader.has(grid, field) ? grid : undefined, field);
  const label = `${field} & ${bits} ${inverse ? "=" : "≠"} 0`;
  return { grid: load(variable, region, "product"), mask: bits, inverse, color, label };
}

async function quicklook(file: string, names: string[], flags: Flags): Promise<void> {
  const reader = openReader(file, { crs: flags.crs });
  try {
    refuseToOverwrite(file, [flags.out]);
    const found = flags.rgb ? threeFields(reader, names) : [oneField(reader, names)];
    const fields = found.map((field) => (flags.units ? field.inUnits(flags.units) : field));
    const region = regionFrom(flags);
    const first = loadValues(fields[0], region);
    // A window of pixels is another place at another resolution.
    const same = flags.window ? first.locator.bounds() : region;
    const positions = fields.map((field) => positionOf(reader, field));
    const shared = positions[0].filter((text) => positions.every((each) => each.includes(text)));
    const sampling = first.stride ? [`sampled every ${first.stride} pixels`] : [];
    const options = {
      ...pictureOptionsFrom(flags),
      subtitle:
        flags.subtitle ??
        [shared, [basename(file), ...sampling]].map((parts) => parts.join(", ")).join("\n"),
      range: flags.range,
      inset: flags.inset,
      overlays: (flags.mask ?? []).map((mask) => ({
        ...overlayOf(reader, fields[0], mask, same),
        opacity: flags.opacity,
      })),
    };
    const picture = flags.rgb
      ? drawRgb([first, loadValues(fields[1], same), loadValues(fields[2], same)], {
          ...options,
          title: flags.title ?? (names.length > 0 ? "Colour composite" : "True colour"),
          labels: fields.map(({ info }, i) =>
            [titleOf(info), ...positions[i].filter((text) => !shared.includes(text))].join(", "),
          ),
        })
      : drawGrid(first, {
          ...options,
          title: flags.title ?? titleOf(fields[0].info),
          label: fields[0].info.name,
          colorMap: flags.colorMap,
          reverse: flags.reverse,
          scale: flags.log ? "log" : "linear",
        });
    await (await picture).save(flags.out);
    const { datum } = fields[0].info;
    if (datum)
      console.error(
        printable(
          `misr-earth: the grid is on the datum ${datum} and the coasts on WGS 84, so they may be some hundreds of metres apart`,
        ),
      );
  } finally {
    reader.dispose();
  }
}

export function addQuicklook(program: Command): void {
  const command = program
    .command("quicklook")
    .description("draw a field with its coasts, a colour bar and a globe that shows where it is")
    .argument("<file>", "a MISR granule, or an HDF-EOS or netCDF file")
    .argument(
      "[field...]",
      'the field, after its grid if several have it; "Albedo[red]" is a slice',
    );
  addCrsOption(addRegionOptions(addPictureOptions(command)))
    .addOption(
      new Option(
        "--rgb",
        "draw three fields as red, green and blue; with none, a Level 1B2 granule's true colour",
      ).conflicts(["colorMap", "reverse", "log"]),
    )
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
