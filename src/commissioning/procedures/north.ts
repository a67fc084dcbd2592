import { cosDeg, type Direction, wrap180 } from '../../core/angles.js';
import { PERFECT_MOUNT } from '../../mount/pointing-model.js';
import { fail, type Instrument, type SignalSource, turned } from './instrument.js';
import { findPeak, LEAST_CONTRAST_DB, peakRecord, widthDeg } from './peak.js';
import { fitPointing, labelsOf, type Peak } from './pointing-fit.js';
import type { Outcome } from './pointing.js';
import { figure, plotPoint, type PlotPoint } from './report.js';
import { ringAt } from './ring.js';
import { mean, median } from './statistics.js';

/** Elevations to sweep at, in widths from the Sun's, until it is found. */
const ROWS = [0, 0.7, -0.7, 1.4, -1.4];
const SAMPLES_A_WIDTH = 6;
const MOST_PLOTTED = 720;

/** One sweep in azimuth. Each point is a level, by how far to the right of the Sun it was taken. */
async function sweep(
  instrument: Instrument,
  sun: SignalSource,
  spanDeg: number,
  row: number,
): Promise<PlotPoint[]> {
  const { clock, mount, receiver } = instrument;
  const raisedDeg = (ROWS[row] as number) * widthDeg(instrument, sun);
  const { lengthDeg, speedDegS, axesAt } = ringAt(instrument, turned(sun, 0, raisedDeg), spanDeg);
  const placeDeg = (turnDeg: number): number => (row % 2 === 0 ? turnDeg : lengthDeg - turnDeg);
  const acrossDeg = widthDeg(instrument, sun) / cosDeg(instrument.directionOf(sun).elDeg);
  const sampleS = receiver.receiver.capabilities.sampleMs / 1000;
  const rateDegS = Math.min(0.7 * speedDegS, acrossDeg / SAMPLES_A_WIDTH / sampleS);
  await instrument.moveTo(axesAt(placeDeg(0), clock.utcMs()));

  const points: PlotPoint[] = [];
  const { cancel, checkHeard } = instrument.listen((levelDbm, beam, utcMs) => {
    const azDeg = sun.at(utcMs)?.azDeg;
    if (azDeg !== undefined) points.push([wrap180(beam.azDeg - azDeg), levelDbm]);
  });
  const startMs = clock.monotonicMs();
  const doneDeg = (): number => (rateDegS * (clock.monotonicMs() - startMs)) / 1000;
  const path = (utcMs: number): Direction => {
    const turnDeg = Math.min(doneDeg() + (rateDegS * (utcMs - clock.utcMs())) / 1000, lengthDeg);
    return mount.directionOf(axesAt(placeDeg(turnDeg), utcMs));
  };
  await instrument
    .until(() => {
      checkHeard();
      instrument.follow(path);
      const share = Math.min(doneDeg() / lengthDeg, 1);
      instrument.progress(
        0.8 * (1 - (1 - share / 2) / 2 ** row),
        'Sweeping in azimuth for the Sun',
      );
      return share === 1 && mount.status.arrived;
    }, Infinity)
    .finally(cancel);
  return points;
}

/** Finds the Sun wherever the mount's zero lies, and from it the offsets of both encoders. */
export async function findNorth(
  instrument: Instrument,
  sun: SignalSource,
  spanDeg: number,
): Promise<Outcome> {
  const { geometry } = instrument.mount;
  const { elDeg } = instrument.directionOf(sun);
  if (elDeg < 5 || elDeg > 80)
    fail(`the Sun is at ${elDeg.toFixed(1)}°; scan when it is from 5° to 80°`);
  for (let row = 0; row < ROWS.length; row++) {
    const points = await sweep(instrument, sun, spanDeg, row);
    const levels = points.map(([, levelDbm]) => levelDbm);
    const smooth = levels.map((_, i) => mean(levels.slice(Math.max(0, i - 1), i + 2)));
    const skyDbm = median(smooth);
    const scatterDb = median(smooth.map((levelDbm) => Math.abs(levelDbm - skyDbm)));
    const top = smooth.reduce(
      (best, levelDbm, i) => (levelDbm > (smooth[best] as number) ? i : best),
      0,
    );
    if (!((smooth[top] ?? NaN) - skyDbm > Math.max(LEAST_CONTRAST_DB, 10 * scatterDb))) continue;

    instrument.progress(0.8, 'Peaking on the Sun');
    const raisedDeg = (ROWS[row] as number) * widthDeg(instrument, sun);
    const seen = turned(sun, (points[top] as PlotPoint)[0], raisedDeg);
    const summit = await findPeak(instrument, seen);
    const peaks: [Peak] = [peakRecord(instrument, summit, seen, sun)];
    const { model } = fitPointing(peaks, geometry);
    const labels = labelsOf(geometry);
    const [{ axes, truth }] = peaks;
    const turnDeg = wrap180(truth.azDeg - geometry.beamBy(PERFECT_MOUNT, axes).azDeg);
    const zeroDeg = wrap180(turnDeg + (geometry.hasWraps ? geometry.az.config.offsetDeg : 0));
    const stride = Math.ceil(points.length / MOST_PLOTTED);
    const plotted = points
      .filter((_, i) => i % stride === top % stride)
      .map(([x, y]) => plotPoint(x, y))
      .sort(([a], [b]) => a - b);
    const report = {
      figures: [
        figure('azOffsetDeg', labels.azOffsetDeg, model.azOffsetDeg, '°'),
        figure('elOffsetDeg', labels.elOffsetDeg, model.elOffsetDeg, '°'),
        figure(
          'zeroBearingDeg',
          `True bearing of the ${geometry.hasWraps ? "rotator's zero" : "mount's north"}`,
          zeroDeg,
          '°',
        ),
        figure('sunRiseDb', 'Sun over the sky', summit.levelDbm - skyDbm, 'dB'),
      ],
      notes: [
        'A satellite or a building at the same elevation can pass for the Sun: expect one hump in the plot.',
        'Accepting this replaces the pointing model and its peaks.',
      ],
      plots: [
        {
          title: 'Sun scan',
          xLabel: 'Azimuth from where the Sun was expected (°)',
          yLabel: 'Level (dBm)',
          series: [{ name: 'Measured', points: plotted }],
        },
      ],
    };
    return { report, calibration: { model, peaks } };
  }
  return fail(
    'no signal from the Sun: check the elevation, the clock, and that the receiver measures noise',
  );
}
