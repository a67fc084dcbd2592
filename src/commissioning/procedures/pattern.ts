import { clamp, type Offset } from '../../core/angles.js';
import { fromDb, toDb } from '../../link/units.js';
import { fail, type Instrument, type Sample, shifted, type SignalSource } from './instrument.js';
import { checkStillThere, findPeak } from './peak.js';
import type { Outcome } from './pointing.js';
import { type Figure, figure, type Plot, plotPoint, type PlotPoint } from './report.js';
import { fitLinear } from './statistics.js';

const STEPS_A_BEAM = 10;
/** The peak is measured again after this many points, to follow drift and to notice a loss. */
const POINTS_A_CHECK = 10;
/** Gain times both beamwidths, for a dish of usual efficiency. */
const GAIN_SQUARE_DEG = 29_000;
const CUTS = [
  {
    name: 'az',
    along: (from: Offset, deg: number) => shifted(from, deg, 0),
    key: 'crossElDeg',
  },
  {
    name: 'el',
    along: (from: Offset, deg: number) => shifted(from, 0, deg),
    key: 'elDeg',
  },
] as const;

type Cut = (typeof CUTS)[number] & { readonly label: string };

/** The cuts follow the mount's own axes, of which it may have only one. */
const cutsOf = ({ hasOneAxis, mount }: Instrument): Cut[] => {
  const { el } = mount.geometry;
  const [across, along] = CUTS;
  const cuts = [
    { ...across, label: `Cross-${el.name}` },
    { ...along, label: el.title },
  ];
  return hasOneAxis ? cuts.slice(0, 1) : cuts;
};

export interface PatternOptions {
  /** To each side of the peak. */
  readonly spanDeg?: number;
  readonly gainDbi?: number;
}

/** ITU-R S.580: it begins at 100 λ/D, or at 1° if that is more, and ends at 20°. */
export function envelopeDbi(offDeg: number, beamwidthDeg: number): number | null {
  const angleDeg = Math.abs(offDeg);
  const applies = angleDeg >= Math.max(1, (100 / 70) * beamwidthDeg) && angleDeg <= 20;
  return applies ? 29 - 25 * Math.log10(angleDeg) : null;
}

/** From a parabola through the top of a cut, which is in dB below the peak. */
export function halfPowerWidthDeg(cut: readonly PlotPoint[]): number | null {
  const top = cut.filter(([, db]) => db > -4.5);
  const xs = top.map(([deg]) => deg);
  const fit = fitLinear(
    [xs.map(() => 1), xs, xs.map((x) => x * x)],
    top.map(([, db]) => db),
  );
  const bend = fit.coefficients[2] as number;
  const spansIt = [cut[0], cut.at(-1)].every((end) => end !== undefined && end[1] < -3);
  return top.length >= 4 && bend < 0 && spansIt ? 2 * Math.sqrt(toDb(2) / -bend) : null;
}

/** The tops of the lobes beyond the first nulls that stand clear of the noise. */
export function sidelobesOf(
  cut: readonly PlotPoint[],
  widthDeg: number,
  noiseDb: number,
): PlotPoint[] {
  const reachDeg = 0.35 * widthDeg;
  return cut.filter(([deg, db], i) => {
    const inside = i > 0 && i < cut.length - 1 && Math.abs(deg) > widthDeg;
    const highest = cut.every(([x, y]) => Math.abs(x - deg) > reachDeg || y <= db);
    return inside && highest && db > noiseDb;
  });
}

async function measureCut(
  instrument: Instrument,
  source: SignalSource,
  top: Sample,
  skyDbm: number,
  spanDeg: number,
  index: number,
): Promise<PlotPoint[]> {
  const { label, along, key } = cutsOf(instrument)[index] as Cut;
  const stepDeg = Math.max(instrument.beamwidthDeg / STEPS_A_BEAM, spanDeg / 200);
  const steps = Math.floor(spanDeg / stepDeg + 1e-9);
  const signal = (levelDbm: number): number =>
    toDb(Math.max(fromDb(levelDbm) - fromDb(skyDbm), fromDb(skyDbm - 10)));
  const cut: PlotPoint[] = [];
  let before = await instrument.measure(source, top.offset);
  for (let first = -steps; first <= steps; first += POINTS_A_CHECK) {
    instrument.progress(0.2 + 0.4 * (index + (first + steps) / (2 * steps + 1)), `${label} cut`);
    const batch: Sample[] = [];
    for (let step = first; step <= steps && step < first + POINTS_A_CHECK; step++) {
      // The main lobe decides the beamwidth, so it gets the longer look.
      const share = Math.abs(step * stepDeg) < 0.7 * instrument.beamwidthDeg ? 10 : 1;
      batch.push(await instrument.measure(source, along(top.offset, step * stepDeg), share));
    }
    const after = await instrument.measure(source, top.offset);
    checkStillThere(source, top.levelDbm, after.levelDbm);
    // Only a real drift is taken out: the scatter of these short looks would do more harm.
    const driftDb = (before.levelDbm + after.levelDbm) / 2 - top.levelDbm;
    const peakDbm = signal(top.levelDbm + (Math.abs(driftDb) > 0.7 ? driftDb : 0));
    for (const { offset, levelDbm } of batch) {
      cut.push([offset[key] - top.offset[key], signal(levelDbm) - peakDbm]);
    }
    before = after;
  }
  return cut;
}

function spanOf(
  instrument: Instrument,
  source: SignalSource,
  top: Offset,
  askedDeg?: number,
): number {
  const { beamwidthDeg } = instrument;
  const fits = (deg: number): boolean =>
    cutsOf(instrument).every(({ along }) =>
      [deg, -deg].every((end) => instrument.reaches(source, along(top, end))),
    );
  let spanDeg = askedDeg ?? Math.max(beamwidthDeg, clamp(4 * beamwidthDeg, 2, 20));
  while (askedDeg === undefined && spanDeg > beamwidthDeg && !fits(1.05 * spanDeg)) spanDeg *= 0.9;
  if (!fits(spanDeg)) fail(`a cut of ±${spanDeg.toFixed(1)}° would pass a limit of the mount`);
  return spanDeg;
}

/** Cuts through the peak in both planes, for beamwidth and sidelobes. */
export async function measurePattern(
  instrument: Instrument,
  source: SignalSource,
  options: PatternOptions,
): Promise<Outcome> {
  instrument.progress(0, `Peaking on ${source.name}`);
  const top = await findPeak(instrument, source);
  const spanDeg = spanOf(instrument, source, top.offset, options.spanDeg);
  const skyDbm = await instrument.measureBeside(source, top.offset);
  const noiseDb = skyDbm - top.levelDbm;
  const planes = cutsOf(instrument);
  const cuts: PlotPoint[][] = [];
  for (const index of planes.keys()) {
    cuts.push(await measureCut(instrument, source, top, skyDbm, spanDeg, index));
  }
  const widthsDeg = cuts.map(
    (cut) =>
      halfPowerWidthDeg(cut) ?? fail('the cuts do not span the half-power points; widen them'),
  );
  const [acrossDeg, alongDeg = acrossDeg] = widthsDeg as [number, number?];
  const gainDbi = options.gainDbi ?? toDb(GAIN_SQUARE_DEG / acrossDeg / alongDeg);
  const figures: Figure[] = [];
  const plots: Plot[] = [];
  const notes =
    options.gainDbi === undefined ? ['The peak gain is estimated from the beamwidths.'] : [];
  planes.forEach(({ name, label }, i) => {
    const [cut, widthDeg] = [cuts[i] as PlotPoint[], widthsDeg[i] as number];
    const lobes = sidelobesOf(cut, widthDeg, noiseDb);
    const marginsDb = lobes.flatMap(([deg, db]) => {
      const limitDbi = envelopeDbi(deg, widthDeg);
      return limitDbi === null ? [] : [limitDbi - gainDbi - db];
    });
    const highestDb = lobes.length > 0 ? Math.max(...lobes.map(([, db]) => db)) : null;
    const marginDb = marginsDb.length > 0 ? Math.min(...marginsDb) : null;
    figures.push(
      figure(`${name}BeamwidthDeg`, `${label} beamwidth`, widthDeg, '°'),
      figure(`${name}SidelobeDb`, `${label}, highest sidelobe`, highestDb, 'dB'),
      figure(`${name}MarginDb`, `${label}, least margin under the envelope`, marginDb, 'dB'),
    );
    const over = marginsDb.filter((db) => db < 0).length;
    if (over > 0)
      notes.push(`${label}: ${over} of ${marginsDb.length} sidelobes exceed 29 − 25 log θ.`);
    if (marginDb === null)
      notes.push(`${label}: no sidelobe stands above the noise where the envelope applies.`);
    const envelope = cut.flatMap(([deg]) => {
      const limitDbi = envelopeDbi(deg, widthDeg);
      return limitDbi === null ? [] : [plotPoint(deg, limitDbi)];
    });
    plots.push({
      title: `${label} cut`,
      xLabel: 'Angle from the peak (°)',
      yLabel: 'Gain (dBi)',
      series: [
        { name: 'Measured', points: cut.map(([deg, db]) => plotPoint(deg, gainDbi + db)) },
        { name: '29 − 25 log θ', points: envelope },
      ],
    });
  });
  figures.push(
    figure('gainDbi', 'Peak gain', gainDbi, 'dBi'),
    figure('noiseFloorDb', 'Noise floor', noiseDb, 'dB'),
  );
  return { report: { figures, notes, plots } };
}
