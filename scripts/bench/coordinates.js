import { greatCircleDistance, openReader } from "misr-bindgen/earth";
import { createLatLon, setRegionByPathBlockRange, snapToGrid } from "misr-bindgen/misr";
import { GRANULE } from "./support/granule.js";
import { race, withToolkit } from "./support/measure.js";

function coordinates() {
  const region = setRegionByPathBlockRange(37, 65, 68);
  const variable = openReader(GRANULE).variable("RedBand", "Red Radiance");
  const ours = () => variable.coordinates(region);
  // With no copy, so that this is the C library's time alone. Both sides get fresh memory.
  const theirs = (use) => {
    const { latbuf, lonbuf } = createLatLon(snapToGrid(37, 275, region), { zeroCopy: true });
    use?.(latbuf.data, lonbuf.data);
    for (const buffer of [latbuf, lonbuf]) buffer.dispose();
  };
  const found = ours();
  theirs((lat, lon) => {
    for (let i = 0; i < lat.length; i++) {
      // The toolkit marks the pixels beside its blocks with -200.
      if (lat[i] === -200) continue;
      const place = { lat: found.lat[i], lon: found.lon[i] };
      if (!(greatCircleDistance(place, { lat: lat[i], lon: lon[i] }) < 0.01))
        throw new Error(`pixel ${i} is over 1 cm from the toolkit's`);
    }
  });
  return race(5, { ours, theirs });
}

export default async function rows() {
  const row = {
    work: "`coordinates` of four 275 m blocks, within 1 cm",
    baseline: "`MtkCreateLatLon`",
  };
  return [await withToolkit(row, coordinates)];
}
