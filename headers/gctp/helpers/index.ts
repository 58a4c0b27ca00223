// What the generated gctp binding calls, and the few parts that earth shares with it.
export { forward, inverse, setUpForward, setUpInverse } from "./direct.js";
export { OFF_MAP } from "./forward.js";
export { setUpReports } from "./reports.js";
export { zoneOfLongitude } from "./settings.js";
export { aside } from "./state.js";
export { type StatePlaneZone, findRecord, readRecord } from "./state-plane.js";
export { forwardFunction, inverseFunction } from "./tables.js";
export { type Coordinates, transform } from "./transform.js";
