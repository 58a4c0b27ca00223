// Builds and measures geometries with GEOS's reentrant API, where every call takes a context.
import * as geos from "geos";

const context = geos.initR();
geos.contextSetErrorMessageHandlerR(context, (message) => {
  throw new Error(message); // This reaches whoever made the call that failed.
});
const reader = geos.wktReaderCreateR(context);
const writer = geos.wktWriterCreateR(context);
geos.wktWriterSetTrimR(context, writer, 1);
const read = (text) => geos.wktReaderReadR(context, reader, text);
const show = (geometry) => geos.wktWriterWriteR(context, writer, geometry);

// The polygon takes its rings over.
const shell = read("LINEARRING (0 0, 10 0, 10 10, 0 10, 0 0)");
const hole = read("LINEARRING (1 1, 3 1, 3 3, 1 3, 1 1)");
const polygon = geos.geomCreatePolygonR(context, shell, [hole]);
const overlap = geos.intersectionR(
  context,
  polygon,
  read("POLYGON ((5 5, 20 5, 20 20, 5 20, 5 5))"),
);
console.log(geos.areaR(context, polygon), geos.areaR(context, overlap));

// A ring is borrowed from its polygon, and ends with it.
const ring = geos.getExteriorRingR(context, overlap);
console.log(show(ring));
overlap.dispose();
console.log("ring ended:", ring.disposed);

try {
  read("POLYGON ((0 0");
} catch (error) {
  console.log(error.message);
}

context.dispose(); // All that is still open goes first.
console.log(
  "all ended:",
  [reader, writer, polygon, hole].every((handle) => handle.disposed),
);
