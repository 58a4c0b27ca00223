interface DegMinSec {
  readonly deg: number;
  readonly min: number;
  readonly sec: number;
}

/** The toolkit puts the sign on the degrees, so it loses it between −1° and 0°. */
export function keepSign<R extends DegMinSec>(call: (angle: number) => R, angle: number): R {
  const parts = call(angle);
  if (angle >= 0 || parts.deg !== 0) return parts;
  return { ...parts, min: 0 - parts.min, sec: 0 - parts.sec };
}

/** Allows negative minutes and seconds only in the form that {@link keepSign} gives. */
export function checkDegMinSec(deg: number, min: number, sec: number): void {
  const negative = min < 0 || sec < 0;
  const valid = negative
    ? deg === 0 && min <= 0 && sec <= 0 && min >= -60 && sec >= -60
    : !Object.is(deg, -0) || (min === 0 && sec === 0);
  if (!valid) {
    throw new RangeError(
      "the sign of an angle goes on deg, or between -1 and 0 degrees on both min and sec, " +
        `as in (0, -30, -15); got (${Object.is(deg, -0) ? "-0" : deg}, ${min}, ${sec})`,
    );
  }
  // The toolkit's range check takes abs(), which overflows on this one value.
  if (deg === -(2 ** 31)) throw new RangeError(`deg must be from -360 to 360; got ${deg}`);
}
