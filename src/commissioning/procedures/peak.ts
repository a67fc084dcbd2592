import { cosDeg, type Offset, sinDeg } from '../../core/angles.js';
import { fail, type Instrument, type Sample, shifted, type SignalSource } from './instrument.js';
import { type Peak, peakAt } from './pointing-fit.js';
import { fitLinear, mean, median } from './statistics.js';

const GRID_WIDTHS = 0.6;
const RING_WIDTHS = 0.4;
/** Each pair of opposite points is taken in turn, so that a slow fade is not taken for a slope. */
const RING_BEARINGS_DEG = [0, 180, 270, 90, 45, 225, 315, 135];
const LINE_BEARINGS_DEG = [90, 270, 270, 90, 90, 270, 270, 90];
const MOST_ROUNDS = 8;
/** The least that a source must stand above the sky around it. */
export const LEAST_CONTRAST_DB = 0.5;
const LOST_BY_DB = 3;
const CENTRE: Offset = { crossElDeg: 0, elDeg: 0 };

/** The half-power width of the source as this beam sees it. */
export const widthDeg = (instrument: Instrument, source: SignalSource): number =>
  Math.hypot(instrument.beamwidthDeg, 0.85 * source.sizeDeg);

const defaultSearchDeg = (instrument: Instrument, source: SignalSource): number =>
  Math.min(Math.max(2 * widthDeg(instrument, source), 1), 45);

/** The strongest point of a grid, which is on the main lobe if that lies within the grid. */
async function search(
  instrument: Instrument,
  source: SignalSource,
  radiusDeg: number,
): Promise<Sample> {
  if (!instrument.reaches(source, CENTRE))
    fail(`${source.name} is outside the limits of the mount`);
  const stepDeg = GRID_WIDTHS * widthDeg(instrument, source);
  const steps = Math.max(2, Math.round(radiusDeg / stepDeg));
  const samples: Sample[] = [];
  const rows = instrument.hasOneAxis ? 0 : steps;
  for (let row = -rows; row <= rows; row++) {
    for (let place = -steps; place <= steps; place++) {
      const offset = shifted(CENTRE, (row % 2 ? -place : place) * stepDeg, row * stepDeg);
      if (Math.hypot(row, place) > steps + 0.5 || !instrument.reaches(source, offset)) continue;
      samples.push(await instrument.measure(source, offset, 0.3));
    }
  }
  const best = samples.reduce((a, b) => (b.levelDbm > a.levelDbm ? b : a));
  const contrastDb = best.levelDbm - median(samples.map(({ levelDbm }) => levelDbm));
  if (contrastDb < LEAST_CONTRAST_DB || best.levelDbm < (source.thresholdDbm ?? -Infinity)) {
    fail(
      `no signal from ${source.name} within ${(steps * stepDeg).toFixed(1)}° of where it should be`,
    );
  }
  return best;
}

/** Throws if the level on the peak is no longer what it was. */
export function checkStillThere(source: SignalSource, beforeDbm: number, nowDbm: number): void {
  if (nowDbm > beforeDbm - LOST_BY_DB) return;
  fail(`the signal of ${source.name} was lost: it fell by ${(beforeDbm - nowDbm).toFixed(1)} dB`);
}

/** Climbs from a point on the main lobe to its top, by fitting a paraboloid to rings about it. */
async function climb(instrument: Instrument, source: SignalSource, start: Sample): Promise<Sample> {
  // To a narrow beam the Sun is flat, and only its edge tells where its middle is.
  const radiusDeg = Math.max(RING_WIDTHS * widthDeg(instrument, source), source.sizeDeg / 2);
  let centre = start.offset;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const here = centre;
    const first = await instrument.measure(source, here);
    const ring: Sample[] = [];
    for (const deg of instrument.hasOneAxis ? LINE_BEARINGS_DEG : RING_BEARINGS_DEG) {
      const offset = shifted(here, radiusDeg * sinDeg(deg), radiusDeg * cosDeg(deg));
      ring.push(await instrument.measure(source, offset));
    }
    const last = await instrument.measure(source, here);
    checkStillThere(source, start.levelDbm, Math.min(first.levelDbm, last.levelDbm));
    const samples = [first, ...ring, last];
    const xs = samples.map(({ offset }) => (offset.crossElDeg - here.crossElDeg) / radiusDeg);
    const ys = samples.map(({ offset }) => (offset.elDeg - here.elDeg) / radiusDeg);
    const squares = xs.map((x, i) => x * x + (ys[i] as number) ** 2);
    const levels = samples.map(({ levelDbm }) => levelDbm);
    const { coefficients } = fitLinear([xs.map(() => 1), xs, ys, squares], levels);
    const [, slopeX, slopeY, bend] = coefficients as [number, number, number, number];
    const slope = Math.hypot(slopeX, slopeY);
    const radii = bend < 0 ? Math.min(slope / (-2 * bend), 1) : 1;
    const scale = slope > 0 ? (radii * radiusDeg) / slope : 0;
    centre = shifted(here, slopeX * scale, slopeY * scale);
    // The top of a sidelobe is a ridge: along it, the level does not fall.
    const topDbm = mean([first.levelDbm, last.levelDbm]);
    const dropsDb = [0, 2, 4, 6].map((i) => topDbm - mean(levels.slice(i + 1, i + 3)));
    const isSummit = Math.min(...dropsDb) > Math.max(0.3 * mean(dropsDb), 0.05);
    if (radii < 0.2 && isSummit) return { levelDbm: topDbm, offset: centre };
  }
  return fail(`${source.name} shows no clear peak: it may be a sidelobe, or fading too much`);
}

export async function findPeak(
  instrument: Instrument,
  source: SignalSource,
  searchDeg = defaultSearchDeg(instrument, source),
): Promise<Sample> {
  await source.prepare?.();
  return climb(instrument, source, await search(instrument, source, searchDeg));
}

/** `seen` is the source as it was steered to, and `real` is where it truly is. */
export function peakRecord(
  instrument: Instrument,
  top: Sample,
  seen: SignalSource,
  real = seen,
): Peak {
  const { mount } = instrument;
  const axes = mount.axesFor(instrument.aimAt(seen, top.offset));
  if (!axes) fail(`the peak of ${real.name} is beyond a limit of the mount`);
  return peakAt(mount.geometry, axes, real.name, instrument.directionOf(real));
}
