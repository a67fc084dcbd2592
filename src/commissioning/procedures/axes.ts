import { clamp } from '../../core/angles.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import { fail, type Instrument } from './instrument.js';
import type { Outcome } from './pointing.js';
import { figure, plotPoint, type PlotPoint, type Report } from './report.js';
import { fitLinear, mean } from './statistics.js';

/** Each run is as long as the configured speed covers in this time. */
const RUN_S = 10;
const APPROACHES = 3;
const SETTLE_MS = 1500;
const READ_MS = 1000;
const SPEED_TOLERANCE = 0.1;
const MOST_PLOTTED = 600;
const AXES = [
  { short: 'az', key: 'azDeg' },
  { short: 'el', key: 'elDeg' },
] as const;

/** The slope through the middle of a run, where the axis is neither starting nor braking. */
function speedOf(run: readonly PlotPoint[], fromDeg: number, toDeg: number): number {
  const middle = run.filter(
    ([, deg]) => Math.abs((deg - fromDeg) / (toDeg - fromDeg) - 0.5) <= 0.3,
  );
  if (middle.length < 3) fail('the run was too short to time; give the axis more travel');
  const timesS = middle.map(([timeS]) => timeS);
  const fit = fitLinear(
    [timesS.map(() => 1), timesS],
    middle.map(([, deg]) => deg),
  );
  return Math.abs(fit.coefficients[1] as number);
}

async function measureAxis(
  instrument: Instrument,
  { short, key }: (typeof AXES)[number],
  home: AxisAngles,
  progress: (share: number) => void,
): Promise<Report> {
  const { clock, mount } = instrument;
  const { key: name, title: label, config } = mount.geometry[short];
  const { minDeg, maxDeg, speedDegS } = config;
  const halfDeg =
    Math.min(Math.max(speedDegS * RUN_S, 20 * mount.resolutionDeg), 0.9 * (maxDeg - minDeg)) / 2;
  const middleDeg = clamp(home[key], minDeg + 1.05 * halfDeg, maxDeg - 1.05 * halfDeg);
  const startMs = clock.monotonicMs();
  const trace: PlotPoint[] = [];
  const cancel = mount.onReading(() => {
    const { axes, measuredAtMs } = mount.status;
    if (axes) trace.push([(measuredAtMs - startMs) / 1000, axes[key]]);
  });
  const run = async (toDeg: number): Promise<PlotPoint[]> => {
    const first = trace.length;
    await instrument.moveTo({ ...home, [key]: toDeg });
    await instrument.wait(SETTLE_MS);
    return trace.slice(first);
  };
  const approach = async (way: number): Promise<number> => {
    await run(middleDeg - (way * halfDeg) / 2);
    await run(middleDeg);
    const first = trace.length - 1;
    await instrument.wait(READ_MS);
    return mean(trace.slice(first).map(([, deg]) => deg));
  };
  try {
    const [lowDeg, highDeg] = [middleDeg - halfDeg, middleDeg + halfDeg];
    await run(lowDeg);
    const upDegS = speedOf(await run(highDeg), lowDeg, highDeg);
    const downDegS = speedOf(await run(lowDeg), highDeg, lowDeg);
    const playsDeg: number[] = [];
    for (let done = 0; done < APPROACHES; done++) {
      progress((done + 1) / (APPROACHES + 1));
      playsDeg.push((await approach(-1)) - (await approach(1)));
    }
    const slowerDegS = Math.min(upDegS, downDegS);
    const differs = Math.abs(slowerDegS / speedDegS - 1) > SPEED_TOLERANCE;
    const stride = Math.ceil(trace.length / MOST_PLOTTED);
    const points = trace.filter((_, i) => i % stride === 0).map(([x, y]) => plotPoint(x, y));
    return {
      figures: [
        figure(`${short}SpeedUpDegS`, `${label} speed, increasing`, upDegS, '°/s'),
        figure(`${short}SpeedDownDegS`, `${label} speed, decreasing`, downDegS, '°/s'),
        figure(`${short}BacklashDeg`, `${label} backlash`, mean(playsDeg), '°'),
      ],
      notes: differs
        ? [`${name}.speedDegS is ${speedDegS}; make it ${slowerDegS.toPrecision(2)}.`]
        : [],
      plots: [
        {
          title: label,
          xLabel: 'Time (s)',
          yLabel: 'Axis angle (°)',
          series: [{ name: 'Measured', points }],
        },
      ],
    };
  } finally {
    cancel();
  }
}

/** Times each axis both ways, and finds where it stops when it comes to one angle from each side. */
export async function measureAxes(instrument: Instrument): Promise<Outcome> {
  const { config, status, geometry } = instrument.mount;
  const present = status.axes ?? fail('the position is not known');
  const home = {
    azDeg: clamp(present.azDeg, config.azimuth.minDeg, config.azimuth.maxDeg),
    elDeg: clamp(present.elDeg, config.elevation.minDeg, config.elevation.maxDeg),
  };
  const driven = AXES.filter(({ short }) => !geometry[short].fixed);
  const reports: Report[] = [];
  for (const [index, axis] of driven.entries()) {
    const progress = (share: number): void =>
      instrument.progress(
        (index + share) / driven.length,
        `Running the ${geometry[axis.short].name} axis`,
      );
    progress(0);
    reports.push(await measureAxis(instrument, axis, home, progress));
  }
  const unseen = 'Backlash is what the position sensor sees; play beyond the sensor does not show.';
  return {
    report: {
      figures: reports.flatMap(({ figures }) => figures),
      notes: [...reports.flatMap(({ notes }) => notes), unseen],
      plots: reports.flatMap(({ plots }) => plots),
    },
  };
}
