import * as misr from "misr-bindgen/misr";
import { describe, expect, it } from "vitest";
import { describeToolkit } from "../support/toolkit.js";

const { BlockCorners, Extent, GeoBlock, GeoCoord, GeoRegion, Region } = misr;

const centre = [67.28628518822661, -95.22204196033839];
const half = [633462.5, 307862.5];

function comparesInOneLine(region) {
  expect(region.geo.ctr.toArray()).toEqual(centre);
  expect([...region.geo.ctr]).toEqual(centre);
  expect(region.geo.ctr.equals(centre)).toBe(true);
  expect(region.geo.ctr.equals(new GeoCoord(...centre))).toBe(true);
  expect(region.geo.ctr.equals({ lat: centre[0], lon: centre[1] })).toBe(true);
  expect(region.geo.ctr.equals([67.2, -95.3])).toBe(false);
  expect(region.geo.ctr.equals([67.2, -95.3], { tolerance: 0.1 })).toBe(true);
  expect(region.geo.equals([centre])).toBe(true);
  expect(region.hextent.equals(half)).toBe(true);
  expect(region.hextent).toEqual(new Extent(...half));
  expect(region.toArray()).toEqual([[centre], half]);
}

describe("struct values, without the toolkit", () => {
  const corners = [1, 2, 3, 4, 5].map((n) => [n, -n]);

  it("compares a Region and its parts in one line", () => {
    comparesInOneLine(Region.fromArray([[centre], half]));
  });

  it("compares a GeoRegion, whose fields are all structs", () => {
    const region = new GeoRegion(...corners.map((corner) => new GeoCoord(...corner)));
    expect(region.equals(corners)).toBe(true);
    expect(region.equals(corners.toReversed())).toBe(false);
  });

  it("compares a GeoBlock, whose fields differ in type", () => {
    const block = GeoBlock.fromArray([32, ...corners]);
    expect(block.equals([32, ...corners])).toBe(true);
    expect(block.equals(block.with({ blockNumber: 33 }))).toBe(false);
  });

  it("compares BlockCorners, which holds an array of structs", () => {
    const blocks = Array.from({ length: 181 }, (_, n) => [n, ...corners]);
    const all = BlockCorners.fromArray([37, 32, 40, blocks]);
    expect(all.toArray()).toEqual([37, 32, 40, blocks]);
    expect(all.equals([37, 32, 40, blocks])).toBe(true);
    expect(all.equals([37, 32, 40, blocks.with(180, [0, ...corners])])).toBe(false);
    expect(all.equals(JSON.parse(JSON.stringify(all)))).toBe(true);
  });
});

describeToolkit("struct values from the toolkit", () => {
  it("gives the region of path 37, blocks 32 to 40", () => {
    comparesInOneLine(misr.setRegionByPathBlockRange(37, 32, 40));
  });

  it("gives block corners that equal the corner pixels", () => {
    const at = (line, sample) => misr.blsToLatLon(37, 275, 32, line, sample);
    const pixels = [at(0, 0), at(0, 2047), at(255.5, 1023.5), at(511, 2047), at(511, 0)];
    const corners = misr.pathBlockRangeToBlockCorners(37, 32, 40);
    expect(corners.block[32].equals([32, ...pixels])).toBe(true);
    expect(corners.equals(misr.pathBlockRangeToBlockCorners(37, 32, 40))).toBe(true);
    expect(corners.equals(misr.pathBlockRangeToBlockCorners(37, 32, 41))).toBe(false);
  });
});
