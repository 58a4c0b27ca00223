import type { Command } from "commander";
import { blocksToGeometry, Geometry, GeometryCollection, readGeoJSON } from "../geometry/index.js";
import { drawGlobe, type GlobeBox } from "../pictures/index.js";
import type { LatLon } from "../projection/index.js";
import { refuseToOverwrite } from "./output.js";
import { addPictureOptions, pictureOptionsFrom } from "./picture-options.js";
import type { PictureFlags } from "./picture-options.js";
import { blocks, box, instant, misrPath, place, repeated } from "./typed.js";

interface Flags extends PictureFlags {
  readonly path?: number[];
  readonly blocks?: [number, number];
  readonly bounds?: number[][];
  readonly geojson?: string[];
  readonly label?: string[];
  readonly center?: LatLon;
  readonly zoom?: boolean;
  readonly time?: Date;
}

type Area = GlobeBox & { readonly area: Geometry | GeometryCollection };

function areasOf({ path = [], blocks, bounds = [], geojson = [], label = [] }: Flags): Area[] {
  if (blocks && path.length === 0) throw new Error("--blocks needs --path");
  const [first, last] = blocks ?? [1, 180];
  const range = first === last ? `, block ${first}` : `, blocks ${first}–${last}`;
  const areas: Area[] = [
    ...path.map((number) => ({
      area: blocksToGeometry(number, first, last),
      label: `Path ${number}${blocks ? range : ""}`,
    })),
    ...bounds.map(([west, south, east, north]) => ({
      area: Geometry.box({ west, south, east, north }),
    })),
    ...geojson.map((file) => readGeoJSON(file)).map((area) => ({ area, label: area.name })),
  ];
  if (label.length > areas.length) {
    throw new Error(`There are more labels (${label.length}) than areas (${areas.length})`);
  }
  return areas.map((area, i) => ({ ...area, label: label[i] ?? area.label }));
}

async function map(flags: Flags): Promise<void> {
  const { center, time, zoom, out } = flags;
  const boxes = areasOf(flags);
  if (zoom && boxes.length === 0) throw new Error("--zoom needs --path, --bounds or --geojson");
  for (const file of flags.geojson ?? []) refuseToOverwrite(file, [out]);
  const picture = await drawGlobe({
    ...pictureOptionsFrom(flags),
    subtitle:
      flags.subtitle ?? (time && `Day and night at ${time.toISOString().replace(".000", "")}`),
    boxes,
    center,
    zoomTo: zoom ? new GeometryCollection(boxes.map(({ area }) => area)) : undefined,
    time,
  });
  await picture.save(out);
}

export function addMap(program: Command): void {
  const command = program
    .command("map")
    .description("draw a globe that shows where MISR blocks, boxes or GeoJSON shapes are")
    .option("--path <number>", "a MISR path, such as 37 or P037; repeatable", repeated(misrPath))
    .option("--blocks <first-last>", "its blocks, such as 32-40 (default: all)", blocks)
    .option("--bounds <west,south,east,north>", "a box in degrees; repeatable", repeated(box))
    .option("--geojson <file>", "shapes to mark; repeatable", repeated(String))
    .option(
      "--label <text>",
      "names the paths, then the boxes, then the files; repeatable",
      repeated(String),
    )
    .option("--center <lat,lon>", "the place in the middle", place)
    .option("--zoom", "magnify the marked areas")
    .option("--time <time>", "shade the night; UTC unless it has a zone", instant);
  addPictureOptions(command).action(map);
}
