// The recorded calls that the wrappers answer differently from C, on purpose.
const call = (name, test) => (record) => record.fn === name && test(record.in, record);

export const departures = [
  {
    why: "a missing file says so, where C blames HDF",
    when: (record) => /^(no-such-dir|missing)/.test(Object.values(record.in)[0]),
    throws: { code: "ENOENT", message: /no-such-dir|missing/ },
  },
  {
    why: "C takes empty units for degrees",
    when: call("MtkSetRegionByLatLonExtent", (given) => given.extent_units === ""),
    throws: { name: "RangeError", message: /extentUnits must be/ },
  },
  {
    why: "C gives blocks 0 to -1 for a path that misses the region",
    when: call("MtkRegionPathToBlockRange", (_, { out }) => out.start_block === 0),
    throws: { name: "RangeError", message: /path 100 does not cross/ },
  },
  {
    why: "C takes an unreadable start time for the start of the mission",
    when: call("MtkTimeRangeToOrbitList", (given) => given.start_time === "garbage"),
    throws: { name: "RangeError", message: /startTime .*"garbage"/ },
  },
  {
    why: "C accepts month 13",
    when: call("MtkCalToJulian", (given) => given.m === 13),
    throws: { name: "RangeError", message: /no month 13/ },
  },
  {
    why: "C gives the packed values of a derived field",
    when: call("MtkReadBlock", (given) => given.fieldname === "Blue Radiance"),
    throws: { name: "RangeError", message: /"Blue Radiance" is derived/ },
  },
  {
    // 8,766 days, and the 9 leap seconds before this one.
    why: "C takes a leap second for the second before it",
    when: call("MtkUtcToTai", (given) => given.utc_datetime === "2016-12-31T23:59:60.5Z"),
    out: { secTAI93: 8766 * 86400 + 9 + 0.5 },
  },
  {
    // TAI - UTC was 36 s until 2017 began in UTC.
    why: "C subtracts a leap second that has not yet happened",
    when: call("MtkTaiJdToUtcJd", (given) => given.jdTAI[0] === 2457754.5),
    out: { jdUTC: [2457753.5, 1.0001 - 36 / 86400] },
  },
];
