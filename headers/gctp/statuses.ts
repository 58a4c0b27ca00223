const same = (statuses: readonly number[], message: string): [number, string][] =>
  statuses.map((status) => [status, message]);

/** What each of GCTP's statuses means. */
export const messages: Readonly<Record<string, string>> = Object.fromEntries([
  [-2, "the point is in one of the map's interruptions"],
  ...same([1, 2, 3, 4, 95], "the latitude did not converge; the point is probably off the map"),
  [5, "a unit's code must be from 0 to 5, or 6 with State Plane"],
  [6, "reports to a file need the file's name"],
  [11, "a UTM zone must be 1 to 60, or -1 to -60 in the south"],
  [21, "this datum has no such State Plane zone"],
  [22, "the State Plane table cannot be opened"],
  [23, "State Plane takes spheroid 0 (NAD27) or 8 (NAD83)"],
  ...same(
    [31, 41, 81],
    "standard parallels that mirror each other across the equator make no cone",
  ),
  ...same([44, 53, 93, 103, 133, 205], "the point is at infinity on this map"),
  ...same([113, 123], "the point is opposite the centre, and maps to a whole circle"),
  ...same([143, 153], "the point is on the far side of the globe"),
  ...same([115, 125, 145, 155, 164, 174, 252], "the point is off the map"),
  [201, "with an azimuth, the centre cannot be on the equator or at a pole"],
  [202, "the two points need different latitudes, with the first off the equator and the poles"],
  ...same([214, 234, 235, 236, 241, 251], "the iteration did not converge at this point"),
  [1101, "an angle cannot be converted to a length, nor a length to an angle"],
  [1116, "an angle must be packed as DDDMMMSSS.SS, so that 29.5 degrees is 29030000"],
]);
