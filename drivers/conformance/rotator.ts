import { sleep } from '../../src/core/clock.js';
import { hasCode } from '../../src/core/errors.js';
import type { DeviceWith } from '../../src/equipment/device.js';
import type { AxisAngles } from '../../src/equipment/rotator.js';
import { type Bench, type Check, collect, ensure, eventually } from './suite.js';

type Unit = DeviceWith<'rotator'>;

const DEFAULT_STEP_DEG = 10;
const USUAL_TRAVEL = { azimuth: { minDeg: 0, maxDeg: 360 }, elevation: { minDeg: 0, maxDeg: 90 } };
const LONGEST_MOVE_MS = 120_000;
/** An axis that comes no nearer for this long has ended its move. */
const STILL_MS = 8000;
/** Relay controllers stop up to this far from their target, by design. */
const DEAD_BAND_DEG = 3;

const withoutFeedback = ({ rotator }: Unit): string | false =>
  !rotator.capabilities.hasFeedback && 'the protocol has no read-back';

const shown = ({ azDeg, elDeg }: AxisAngles): string =>
  `${azDeg.toFixed(2)}°, ${elDeg.toFixed(2)}°`;

const apartDeg = (a: AxisAngles, b: AxisAngles): number =>
  Math.max(Math.abs(a.azDeg - b.azDeg), Math.abs(a.elDeg - b.elDeg));

function positionOf({ values, rotator, offlineReason }: Unit): AxisAngles {
  const { azDeg } = values;
  const elDeg = rotator.capabilities.hasElevation ? values.elDeg : 0;
  ensure(azDeg != null, offlineReason ?? 'it reports no position');
  ensure(elDeg != null, 'it reports no elevation; if it has none, set azimuthOnly');
  return { azDeg, elDeg };
}

/** A step toward the middle of the travel, so that it runs into no end stop. */
function stepFrom(from: AxisAngles, bench: Bench<Unit>): AxisAngles {
  const { device, stepDeg = DEFAULT_STEP_DEG, travel = USUAL_TRAVEL } = bench;
  const step = (deg: number, name: keyof typeof travel): number => {
    const { minDeg, maxDeg } = travel[name];
    if (minDeg === maxDeg) return deg;
    ensure(2 * stepDeg <= maxDeg - minDeg, `the ${name} travel is too short; use a smaller step`);
    return deg + (deg < (minDeg + maxDeg) / 2 ? stepDeg : -stepDeg);
  };
  return {
    azDeg: step(from.azDeg, 'azimuth'),
    elDeg: device.rotator.capabilities.hasElevation ? step(from.elDeg, 'elevation') : from.elDeg,
  };
}

const toleranceDeg = ({ device, stepDeg = DEFAULT_STEP_DEG }: Bench<Unit>): number =>
  Math.max(device.rotator.capabilities.resolutionDeg, Math.min(DEAD_BAND_DEG, stepDeg / 3));

/** No mount watches over this move, so it gives up as soon as an axis strays or stalls. */
async function moveUntil(bench: Bench<Unit>, to: AxisAngles, leftDeg: number): Promise<void> {
  const { device, clock } = bench;
  let nearest = { azDeg: Infinity, elDeg: Infinity };
  let progressAtMs = clock.monotonicMs();
  const hasArrived = (): boolean => {
    ensure(!bench.signal?.aborted, 'interrupted');
    const now = positionOf(device);
    for (const axis of ['azDeg', 'elDeg'] as const) {
      const offDeg = Math.abs(now[axis] - to[axis]);
      ensure(offDeg <= nearest[axis] + 2 * toleranceDeg(bench), `it ran away from ${shown(to)}`);
      if (offDeg >= nearest[axis]) continue;
      nearest = { ...nearest, [axis]: offDeg };
      progressAtMs = clock.monotonicMs();
    }
    const stillMs = clock.monotonicMs() - progressAtMs;
    ensure(stillMs < STILL_MS, `sent to ${shown(to)}, it stays at ${shown(now)}`);
    return apartDeg(now, to) <= leftDeg;
  };
  ensure(!bench.signal?.aborted, 'interrupted');
  await device.rotator.moveTo(to);
  await eventually(clock, LONGEST_MOVE_MS, hasArrived, `it did not reach ${shown(to)} in time`);
}

async function thenStop<T>({ device }: Bench<Unit>, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } finally {
    await device.rotator.stop();
  }
}

const settle = ({ clock, device }: Bench<Unit>): Promise<void> =>
  sleep(clock, 2000 + 2 * device.rotator.capabilities.pollMs);

export const rotatorChecks: readonly Check<Unit>[] = [
  {
    name: 'reports a position',
    skip: withoutFeedback,
    async run({ device, clock }) {
      // A unit may come online by answering something else first.
      await eventually(clock, 2000, () => device.values.azDeg != null, 'it reports no position');
      return shown(positionOf(device));
    },
  },
  {
    name: 'answers at the rate that its driver expects',
    skip: withoutFeedback,
    async run(bench) {
      const { pollMs } = bench.device.rotator.capabilities;
      const forMs = Math.max(2000, 5 * pollMs);
      const readings = await collect(bench, 'azDeg', forMs);
      const seen = `${readings.length} readings in ${(forMs / 1000).toFixed(1)} s`;
      ensure(!readings.includes(null), 'its position was lost meanwhile');
      ensure(readings.length >= forMs / pollMs / 3, `only ${seen}`);
      return seen;
    },
  },
  {
    name: 'has no drive fault',
    skip: ({ points }) => !points.driveFault && 'the protocol reports none',
    run: ({ device, clock }) =>
      eventually(
        clock,
        2000,
        () => device.values.driveFault === '',
        () => device.values.driveFault ?? 'its fault is not reported',
      ),
  },
  {
    name: 'refuses a set-point that its protocol cannot carry',
    effect: 'motion',
    async run({ device }) {
      for (const azDeg of [NaN, Infinity, device.rotator.capabilities.azRangeDeg[1] + 1]) {
        const error = await device.rotator.moveTo({ azDeg, elDeg: 0 }).catch((e: unknown) => e);
        ensure(hasCode(error, 'out-of-range'), `azimuth ${azDeg} was not refused`);
      }
    },
  },
  {
    name: 'goes to a position and comes back',
    effect: 'motion',
    skip: withoutFeedback,
    run: (bench) =>
      thenStop(bench, async () => {
        const from = positionOf(bench.device);
        const to = stepFrom(from, bench);
        await moveUntil(bench, to, toleranceDeg(bench));
        await settle(bench);
        const reached = positionOf(bench.device);
        ensure(apartDeg(reached, to) <= toleranceDeg(bench), `it overshot to ${shown(reached)}`);
        await moveUntil(bench, from, toleranceDeg(bench));
        await settle(bench);
        return `sent to ${shown(to)}, it read ${shown(reached)}`;
      }),
  },
  {
    name: 'stops, and drops a set-point that was waiting',
    effect: 'motion',
    skip: withoutFeedback,
    run: (bench) =>
      thenStop(bench, async () => {
        const { device } = bench;
        const from = positionOf(device);
        const to = stepFrom(from, bench);
        await moveUntil(
          bench,
          to,
          apartDeg(from, to) - device.rotator.capabilities.resolutionDeg / 2,
        );
        const waiting = [to, to].map((again) =>
          device.rotator.moveTo(again).catch(() => undefined),
        );
        await Promise.all([device.rotator.stop(), ...waiting]);
        await settle(bench);
        const stopped = positionOf(device);
        await settle(bench);
        const driftDeg = apartDeg(stopped, positionOf(device));
        ensure(driftDeg <= toleranceDeg(bench) / 2, `it moved on by ${driftDeg.toFixed(2)}°`);
        const short = apartDeg(stopped, to) > device.rotator.capabilities.resolutionDeg;
        ensure(short, 'it went all the way; if it is just fast, try a larger step');
        await moveUntil(bench, from, toleranceDeg(bench));
        await settle(bench);
        return `stopped at ${shown(stopped)}`;
      }),
  },
];
