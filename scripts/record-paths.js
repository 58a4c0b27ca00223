// Records the MISR Toolkit's paths and blocks for seeded places, so that tests need no toolkit.
// Run it with MTKHOME set: node scripts/record-paths.js
import { writeFileSync } from "node:fs";
import * as misr from "misr-bindgen/misr";

let seed = 19;
const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
const between = (low, high) => low + random() * (high - low);
const pick = (items) => items[Math.floor(random() * items.length)];

/** 14 m inside or outside a block's edge, where a wrong offset would show. */
function nearEdge() {
  const [path, block] = [Math.ceil(between(0, 233)), pick([1, 180, Math.ceil(between(0, 180))])];
  const { somX, somY } = misr.blsToSomXY(path, 275, block, 0, 0);
  const edge = (size) => pick([-0.5, size - 0.5]) + pick([-0.05, 0.05]);
  const [line, sample] = pick([
    [edge(512), between(0, 2047)],
    [between(0, 511), edge(2048)],
  ]);
  return misr.somXYToLatLon(path, somX + 275 * line, somY + 275 * sample);
}

function pathsAt(lat, lon) {
  try {
    const paths = Array.from(misr.latLonToPathList(lat, lon));
    return paths.map((path) => [path, misr.latLonToBls(path, 275, lat, lon).block]);
  } catch (error) {
    if (error.code === "MTK_NOT_FOUND") return [];
    throw error;
  }
}

const places = [
  ...[90, -90, 0, 84, -84, 66].flatMap((lat) => [-180, 0, 180].map((lon) => ({ lat, lon }))),
  ...Array.from({ length: 120 }, () => ({ lat: between(-90, 90), lon: between(-180, 180) })),
  ...Array.from({ length: 60 }, nearEdge),
].map(({ lat, lon }) => [lat, lon].map((degrees) => Number(degrees.toFixed(6))));

const lines = places.map(([lat, lon]) => JSON.stringify({ lat, lon, paths: pathsAt(lat, lon) }));
const file = new URL("../test/fixtures/misr/paths.json", import.meta.url);
writeFileSync(file, `[\n${lines.join(",\n")}\n]\n`);
