import { type Arc, type ArcFit, FEWEST_SATELLITES } from '../../mount/geometry/arc.js';
import type { Peak } from './pointing-fit.js';
import { figure, plotPoint, type Report } from './report.js';
import { rms } from './statistics.js';

const PLOTTED_STEPS = 60;
const WORST_MISFIT_DEG = 0.3;

/** Throws if the peaks contradict each other, or those in the config. */
export const fitArc = (arc: Arc, peaks: readonly Peak[]): ArcFit =>
  arc.fitWith(
    peaks.map(({ source, axes, truth }) => ({
      name: source,
      direction: truth,
      readingDeg: axes.azDeg - arc.actuator.offsetDeg,
    })),
  );

/** What the calibration still needs before it holds over the whole arc, or `null`. */
export function adviceOn({ actuator }: Arc, { knots, curve }: ArcFit): string | null {
  if (curve.misfitDeg > WORST_MISFIT_DEG) {
    const missed = `The peaks miss the curve of a jack by up to ${curve.misfitDeg.toFixed(1)}°`;
    return `${missed}: one may be another satellite, or a key under polar is wrong.`;
  }
  const isUnmeasuredJack = actuator.kind === 'jack' && actuator.pivotsMm === undefined;
  if (knots.length < FEWEST_SATELLITES)
    return 'It takes three satellites: near each end of the arc, and its middle.';
  if (knots.length > FEWEST_SATELLITES || !isUnmeasuredJack) return null;
  return "The jack's shape is a guess: peak on a fourth satellite, or give polar.pivotsMm and extendsTo.";
}

export function arcReport(arc: Arc, peaks: readonly Peak[]): Report {
  const fit = fitArc(arc, peaks);
  const { knots, curve } = fit;
  const anglesDeg = knots.map(({ angleDeg }) => angleDeg);
  const eastDeg = Math.min(...anglesDeg);
  const spanDeg = Math.max(...anglesDeg) - eastDeg;
  const errorsDeg = knots.map((knot) => arc.fit.curve.angleAt(knot.readingDeg) - knot.angleDeg);
  const fitted = Array.from({ length: PLOTTED_STEPS + 1 }, (_, step) => {
    const angleDeg = eastDeg + (step * spanDeg) / PLOTTED_STEPS;
    return plotPoint(angleDeg, curve.readingAt(angleDeg));
  });
  const advice = adviceOn(arc, fit);
  return {
    figures: [
      figure('peaks', 'Satellites', knots.length, ''),
      figure('spanDeg', 'Arc between the outer ones', spanDeg, '°'),
      figure('errorBeforeDeg', 'RMS error before', rms(errorsDeg), '°'),
    ],
    notes: advice === null ? [] : [advice],
    plots: [
      {
        title: "The actuator's calibration",
        xLabel: 'Hour angle (°)',
        yLabel: 'Reading (°)',
        series: [
          { name: 'Fitted', points: fitted },
          { name: 'Peaks', points: knots.map((knot) => plotPoint(knot.angleDeg, knot.readingDeg)) },
        ],
      },
    ],
  };
}
