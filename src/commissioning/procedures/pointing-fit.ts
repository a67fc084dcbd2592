import { type Direction, type Offset, offsetBetween, wrap180 } from '../../core/angles.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import type { Geometry } from '../../mount/geometry/geometry.js';
import {
  PERFECT_MOUNT,
  POINTING_TERMS,
  type PointingModel,
  type PointingTerm,
} from '../../mount/pointing-model.js';
import { type Figure, figure, plotPoint, type Report, rounded } from './report.js';
import { fitLinear, rms } from './statistics.js';

/** A term is left out if the error of one peak would grow more than tenfold in it. */
const LEAST_NOVELTY = 0.1;
const NUDGE_DEG = 1e-3;
const ROUNDS = 6;
const POOR_FIT_BEAMS = 0.1;

export const labelsOf = ({ az, el, tilts }: Geometry): Record<PointingTerm, string> => ({
  azOffsetDeg: `${az.title} offset`,
  elOffsetDeg: `${el.title} offset`,
  tiltNorthDeg: `Tilt ${tilts[0]}`,
  tiltEastDeg: `Tilt ${tilts[1]}`,
  collimationDeg: 'Collimation',
  sagDeg: 'Sag',
  skewDeg: 'Axis skew',
});

/** A source that was on the beam's axis. */
export interface Peak {
  readonly source: string;
  /** The encoders' readings, with the configured offsets added. */
  readonly axes: AxisAngles;
  readonly truth: Direction;
}

export function peakAt(
  { az, el }: Geometry,
  read: AxisAngles,
  source: string,
  truth: Direction,
): Peak {
  const axes = { azDeg: read.azDeg + az.config.offsetDeg, elDeg: read.elDeg + el.config.offsetDeg };
  return { source, axes, truth };
}

export interface PointingFit {
  readonly model: PointingModel;
  readonly leftOut: readonly PointingTerm[];
  readonly uncertaintiesDeg: Partial<Record<PointingTerm, number>>;
  readonly residuals: readonly Offset[];
}

const errorsOf = (geometry: Geometry, model: PointingModel, peaks: readonly Peak[]): Offset[] =>
  peaks.map(({ axes, truth }) => offsetBetween(truth, geometry.beamBy(model, axes)));

const flat = (offsets: readonly Offset[]): number[] =>
  offsets.flatMap((o) => [o.crossElDeg, o.elDeg]);
const sizeDeg = ({ crossElDeg, elDeg }: Offset): number => Math.hypot(crossElDeg, elDeg);

export function fitPointing(peaks: readonly Peak[], geometry: Geometry): PointingFit {
  // North may be anywhere, so the lowest peak gives the first guess at it.
  const low = peaks.reduce((a, b) => (b.truth.elDeg < a.truth.elDeg ? b : a));
  const turnDeg = wrap180(low.truth.azDeg - geometry.beamBy(PERFECT_MOUNT, low.axes).azDeg);
  let model = geometry.turnedBy(turnDeg);
  const guess = model;
  let terms: readonly PointingTerm[] = POINTING_TERMS;
  let magnifications: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const before = model;
    const errors = flat(errorsOf(geometry, before, peaks));
    const columns = terms.map((term) =>
      flat(errorsOf(geometry, { ...before, [term]: before[term] + NUDGE_DEG }, peaks)).map(
        (error, i) => (error - (errors[i] as number)) / NUDGE_DEG,
      ),
    );
    const fit = fitLinear(columns, errors, round === 0 ? LEAST_NOVELTY : undefined);
    terms.forEach((term, i) => {
      model = { ...model, [term]: before[term] - (fit.coefficients[i] as number) };
    });
    terms = terms.filter((_, i) => fit.magnifications[i] !== null);
    magnifications = fit.magnifications.filter((m) => m !== null);
  }
  const leftOut = POINTING_TERMS.filter((term) => !terms.includes(term));
  for (const term of leftOut) model = { ...model, [term]: guess[term] };
  const residuals = errorsOf(geometry, model, peaks);
  const freedom = 2 * peaks.length - terms.length;
  const scatterDeg = rms(flat(residuals)) * Math.sqrt((2 * peaks.length) / freedom);
  const known = freedom > 0 ? terms : [];
  const uncertainties = known.map(
    (term, i) => [term, scatterDeg * (magnifications[i] as number)] as const,
  );
  return { model, leftOut, uncertaintiesDeg: Object.fromEntries(uncertainties), residuals };
}

/** It is compared with the model that the geometry has in use. */
export function pointingReport(
  { model, leftOut, uncertaintiesDeg, residuals }: PointingFit,
  peaks: readonly Peak[],
  geometry: Geometry,
  beamwidthDeg: number,
): Report {
  const before = geometry.model;
  const labels = labelsOf(geometry);
  const [errorsDeg, residualsDeg] = [
    errorsOf(geometry, before, peaks).map(sizeDeg),
    residuals.map(sizeDeg),
  ];
  const termFigure = (term: PointingTerm): Figure => {
    const uncertainty = uncertaintiesDeg[term];
    const value = leftOut.includes(term) && model[term] === 0 ? null : model[term];
    return {
      ...figure(term, labels[term], value, '°'),
      uncertainty: uncertainty && rounded(uncertainty),
    };
  };
  const notes = [];
  if (leftOut.length > 0) {
    const names = leftOut.map((term) => labels[term].toLowerCase()).join(', ');
    notes.push(
      `Left out, since these peaks cannot determine them: ${names}. ` +
        'The model holds near the peaks; add some at other azimuths and elevations.',
    );
  }
  if (Object.keys(uncertaintiesDeg).length === 0) {
    notes.push('There are no more measurements than terms, so the residuals prove nothing.');
  }
  if (rms(residualsDeg) > POOR_FIT_BEAMS * beamwidthDeg) {
    const worst = residualsDeg.indexOf(Math.max(...residualsDeg));
    notes.push(
      `The fit is poor, and worst at peak ${worst + 1} (${peaks[worst]?.source}). ` +
        'Check the clock, the orbit data, and that each peak was on the right source.',
    );
  }
  const byPeak = (valuesDeg: number[]): [number, number][] =>
    valuesDeg.map((deg, i) => plotPoint(i + 1, deg));
  const plot = (
    title: string,
    series: Report['plots'][number]['series'],
  ): Report['plots'][number] => ({
    title,
    xLabel: 'Peak',
    yLabel: 'Degrees on the sky',
    series,
  });
  return {
    figures: [
      ...POINTING_TERMS.map(termFigure),
      figure('peaks', 'Peaks', peaks.length, ''),
      figure('errorBeforeDeg', 'RMS error before', rms(errorsDeg), '°'),
      figure('residualDeg', 'RMS residual', rms(residualsDeg), '°'),
    ],
    notes,
    plots: [
      plot('Pointing error', [
        { name: 'With this model', points: byPeak(residualsDeg) },
        { name: 'Before', points: byPeak(errorsDeg) },
      ]),
      plot('Residuals', [
        { name: 'Cross-elevation', points: byPeak(residuals.map((r) => r.crossElDeg)) },
        { name: 'Elevation', points: byPeak(residuals.map((r) => r.elDeg)) },
      ]),
    ],
  };
}
