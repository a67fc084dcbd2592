/** A direction in the sky: azimuth clockwise from true north, elevation above the horizon. */
export interface Direction {
  /** Never set. It keeps the compiler from taking axis angles for a direction. */
  readonly frame?: 'sky';
  readonly azDeg: number;
  readonly elDeg: number;
}

/** A small angle on the sky: across the vertical (toward larger azimuth) and up. */
export interface Offset {
  readonly crossElDeg: number;
  readonly elDeg: number;
}

/** A direction for a message. `shown` writes each angle; by default it stays as it was given. */
export const describeDirection = (
  { azDeg, elDeg }: Direction,
  shown = (deg: number): string => `${deg}°`,
): string => `azimuth ${shown(azDeg)}, elevation ${shown(elDeg)}`;

export const RAD_PER_DEG = Math.PI / 180;
export const DEG_PER_RAD = 180 / Math.PI;

export const sinDeg = (deg: number): number => Math.sin(deg * RAD_PER_DEG);
export const cosDeg = (deg: number): number => Math.cos(deg * RAD_PER_DEG);

export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

/** Into [0, 360). */
export function wrap360(deg: number): number {
  if (deg >= 0 && deg < 360) return deg;
  const wrapped = deg - 360 * Math.floor(deg / 360);
  return wrapped >= 360 || wrapped < 0 ? 0 : wrapped;
}

/** Into [-180, 180). */
export function wrap180(deg: number): number {
  return deg >= -180 && deg < 180 ? deg : wrap360(deg + 180) - 180;
}

/** Whether typed angles name a direction. They may be a turn out either way, or past the zenith. */
export const namesDirection = (azDeg: number, elDeg: number): boolean =>
  azDeg >= -360 && azDeg <= 720 && elDeg >= -90 && elDeg <= 180;

/** Past the zenith, the beam is on the far side. */
export function upright({ azDeg, elDeg }: Direction): Direction {
  return elDeg > 90 ? { azDeg: azDeg + 180, elDeg: 180 - elDeg } : { azDeg, elDeg };
}

/** The great-circle angle between two directions. Elevations past 90° are understood. */
export function separationDeg(a: Direction, b: Direction): number {
  const haversine =
    sinDeg((b.elDeg - a.elDeg) / 2) ** 2 +
    cosDeg(a.elDeg) * cosDeg(b.elDeg) * sinDeg((b.azDeg - a.azDeg) / 2) ** 2;
  return 2 * DEG_PER_RAD * Math.asin(Math.sqrt(clamp(haversine, 0, 1)));
}

/** Where `to` lies as seen from `from`. Its length is their separation, at the zenith too. */
export function offsetBetween(from: Direction, to: Direction): Offset {
  const turnDeg = to.azDeg - from.azDeg;
  const sinFrom = sinDeg(from.elDeg);
  const cosFrom = cosDeg(from.elDeg);
  const sinTo = sinDeg(to.elDeg);
  const cosTo = cosDeg(to.elDeg);
  const ahead = cosTo * cosDeg(turnDeg);
  const across = cosTo * sinDeg(turnDeg);
  const up = sinTo * cosFrom - ahead * sinFrom;
  const sine = Math.sqrt(across * across + up * up);
  const angleDeg = DEG_PER_RAD * Math.atan2(sine, sinTo * sinFrom + ahead * cosFrom);
  if (sine === 0) return { crossElDeg: 0, elDeg: angleDeg };
  return { crossElDeg: (across * angleDeg) / sine, elDeg: (up * angleDeg) / sine };
}

/** The inverse of {@link offsetBetween}. */
export function applyOffset(from: Direction, offset: Offset): Direction {
  const angleDeg = Math.sqrt(offset.crossElDeg ** 2 + offset.elDeg ** 2);
  if (angleDeg === 0) return { azDeg: wrap360(from.azDeg), elDeg: from.elDeg };
  const scale = sinDeg(angleDeg) / angleDeg;
  const along = cosDeg(angleDeg);
  const sinFrom = sinDeg(from.elDeg);
  const cosFrom = cosDeg(from.elDeg);
  const across = offset.crossElDeg * scale;
  const ahead = along * cosFrom - offset.elDeg * scale * sinFrom;
  const up = along * sinFrom + offset.elDeg * scale * cosFrom;
  return {
    azDeg: wrap360(from.azDeg + DEG_PER_RAD * Math.atan2(across, ahead)),
    elDeg: DEG_PER_RAD * Math.atan2(up, Math.sqrt(across * across + ahead * ahead)),
  };
}
