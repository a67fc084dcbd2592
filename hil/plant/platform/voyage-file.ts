import { clamp, wrap180 } from '../../../src/core/angles.js';
import { type Quantity, readSeries } from '../recorded-series.js';

type Curve = (elapsedMs: number) => number;

/** A recorded voyage. After its end the last row holds. */
export interface Voyage {
  readonly lengthMs: number;
  readonly latitudeDeg: Curve;
  readonly longitudeDeg: Curve;
  readonly headingDeg: Curve;
  readonly pitchDeg: Curve;
  readonly rollDeg: Curve;
}

const angle = (name: string, heading: RegExp, limitDeg: number): Quantity => ({
  name: `the ${name}`,
  heading,
  example: `${name}Deg`,
  units: [[/\brad(ians?)?\b/, 180 / Math.PI]],
  range: [-limitDeg, limitDeg],
});

const at = (values: ArrayLike<number>, index: number): number => values[index] as number;

/** The second derivatives of a natural cubic spline, by the tridiagonal algorithm. */
function bendsOf(times: readonly number[], values: readonly number[]): Float64Array {
  const bends = new Float64Array(times.length);
  const carried = new Float64Array(times.length);
  const span = (i: number): number => at(times, i + 1) - at(times, i);
  const slope = (i: number): number => (at(values, i + 1) - at(values, i)) / span(i);
  for (let i = 1; i < times.length - 1; i++) {
    const pivot = 2 * (span(i - 1) + span(i)) - span(i - 1) * at(carried, i - 1);
    carried[i] = span(i) / pivot;
    bends[i] = (6 * (slope(i) - slope(i - 1)) - span(i - 1) * at(bends, i - 1)) / pivot;
  }
  for (let i = times.length - 2; i > 0; i--) {
    bends[i] = at(bends, i) - at(carried, i) * at(bends, i + 1);
  }
  return bends;
}

function spline(timesMs: readonly number[], values: readonly number[]): Curve {
  const bends = bendsOf(timesMs, values);
  const firstMs = at(timesMs, 0);
  let i = 0;
  return (elapsedMs) => {
    const atMs = clamp(firstMs + elapsedMs, firstMs, at(timesMs, timesMs.length - 1));
    while (at(timesMs, i) > atMs) i--;
    while (at(timesMs, i + 1) < atMs) i++;
    const spanMs = at(timesMs, i + 1) - at(timesMs, i);
    const done = (atMs - at(timesMs, i)) / spanMs;
    const left = 1 - done;
    const bend = (left ** 3 - left) * at(bends, i) + (done ** 3 - done) * at(bends, i + 1);
    return left * at(values, i) + done * at(values, i + 1) + (bend * spanMs ** 2) / 6;
  };
}

/** 359° is followed by 361°, and not by 1°. */
function unwrapped(anglesDeg: readonly number[]): number[] {
  let lastDeg = at(anglesDeg, 0);
  return anglesDeg.map((deg) => (lastDeg += wrap180(deg - lastDeg)));
}

export function readVoyage(path: string): Voyage {
  let lengthMs = 0;
  const curve = (quantity: Quantity): Curve => {
    const { timesMs, values } = readSeries(path, quantity);
    lengthMs = Math.max(lengthMs, at(timesMs, timesMs.length - 1) - at(timesMs, 0));
    return spline(timesMs, unwrapped(values));
  };
  const curves = {
    latitudeDeg: curve(angle('latitude', /^lat/, 90)),
    longitudeDeg: curve(angle('longitude', /^(lon|lng)/, 360)),
    headingDeg: curve(angle('heading', /\b(heading|hdg|yaw)\b/, 360)),
    pitchDeg: curve(angle('pitch', /\bpitch\b/, 90)),
    rollDeg: curve(angle('roll', /\broll\b/, 90)),
  };
  return { ...curves, lengthMs };
}
