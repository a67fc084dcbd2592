import { z } from 'zod';
import { BoresightError } from '../../../src/core/errors.js';
import { parseDecimal } from '../../../src/core/text.js';
import type { RotatorCapabilities, SetPoint } from '../../../src/equipment/rotator.js';
import { defineDriver } from '../../driver.js';
import { inOrder } from '../../profile/point-driver.js';
import { inTurn, patience } from '../../profile/polling.js';
import { type Sending, URGENT } from '../../rf/rf-switch.js';
import { checkPosition, checkSetPoint, positionPoints } from '../../rotator/common.js';
import { AcuSession, angleOf } from './session.js';
import { STATUS_POINTS, statusOf } from './status.js';

const AXES = [
  { key: 'azDeg', name: 'azimuth', position: 'apos', target: 'atar' },
  { key: 'elDeg', name: 'elevation', position: 'epos', target: 'etar' },
  { key: 'polDeg', name: 'polarisation', position: 'ppos', target: 'ptar' },
] as const;
/** One parameter beside the position is read this often, each in its turn. */
const DETAIL_MS = 700;
/** The ACU rounds a target. A larger difference means that it limited it. */
const ECHO_TOLERANCE_DEG = 0.006;
const NOT_TRACKING = ['OFF', 'NONE'];

/** It writes only in `moveTo` and `stop`, so an ACU that steers by itself can be watched. */
export const satNmsAcu = defineDriver({
  name: 'sat-nms-acu',
  summary: 'SatService sat-nms ACU, driven or only watched, by serial port or HTTP',
  checkedAgainst: 'our emulator only',
  options: {
    address: z
      .string()
      .regex(/^[A-G]$/, 'give one capital letter, A to G')
      .optional()
      .describe('Its address in the framed serial protocol; leave out for plain lines'),
    polarisation: z.boolean().default(false).describe('The polarisation axis is fitted'),
    signedAzimuth: z.boolean().default(false).describe('It gives 180 to 360° as -180 to 0°'),
    resolutionDeg: z.number().min(0.001).max(1).default(0.01).describe('Its pointing hysteresis'),
    pollMs: z.int().min(100).max(2000).default(400).describe('Time between positions'),
    timeoutMs: z.int().min(50).max(5000).default(500).describe('How long its answer may take'),
  },
  create({ options, bus, clock, poll, report }) {
    const { polarisation, signedAzimuth, pollMs } = options;
    const session = new AcuSession(bus, options);
    const axes = AXES.slice(0, polarisation ? 3 : 2);
    const capabilities: RotatorCapabilities = {
      resolutionDeg: options.resolutionDeg,
      hasElevation: true,
      hasPolarisation: polarisation,
      hasFeedback: true,
      takesRate: false,
      pollMs,
      commandMs: 2 * pollMs,
      azRangeDeg: signedAzimuth ? [0, 360] : [-360, 720],
      elRangeDeg: [-90, 180],
    };

    const polled = [...axes.map(({ position }) => position), 'ibit'];
    poll(pollMs, async () => {
      const askedAtMs = clock.monotonicMs();
      const values = await session.readAll(polled);
      const [azDeg = NaN, elDeg, polDeg] = axes.map(({ position }) =>
        angleOf(position, values[position]),
      );
      const position = { azDeg: signedAzimuth && azDeg < 0 ? azDeg + 360 : azDeg, elDeg };
      checkPosition(position, capabilities);
      const atMs = session.isWeb ? bus.answeredRequestMs : (askedAtMs + bus.answeredRequestMs) / 2;
      report(
        { ...position, ...(polarisation && { polDeg }), ...statusOf(values, polarisation) },
        atMs,
      );
    });

    let trackingMode: string | undefined;
    const azLimitsDeg = { amin: -Infinity, amax: Infinity };
    const takeMode = (mode: string | undefined): void => {
      trackingMode = mode ?? 'NONE';
      report({ trackingMode });
    };
    const details = [
      async () => takeMode(await session.optional('tmod')),
      ...(['amin', 'amax'] as const).map((name) => async () => {
        azLimitsDeg[name] = parseDecimal((await session.optional(name)) ?? '') ?? azLimitsDeg[name];
      }),
      ...(session.isWeb ? [] : ['obit', 'blev', 'temp']).map((name) => async () => {
        report(statusOf({ [name]: await session.optional(name) }, polarisation));
      }),
    ];
    poll(DETAIL_MS * details.length, inTurn(details));

    const endTracking = async (sending: Sending): Promise<void> => {
      takeMode(await session.optional('tmod', 'OFF', sending));
      if (NOT_TRACKING.includes(trackingMode ?? '')) return;
      throw new BoresightError('rejected', `the ACU stays in tracking mode ${trackingMode}`);
    };

    let orders = 0;
    let stopping: Promise<void> | null = null;
    const moveTo = async (setPoint: SetPoint): Promise<void> => {
      checkSetPoint(setPoint, capabilities);
      if (polarisation && !(Math.abs(setPoint.polDeg ?? 0) <= 360)) {
        throw new BoresightError(
          'out-of-range',
          `the ACU cannot turn its feed to ${setPoint.polDeg}°`,
        );
      }
      const azDeg = setPoint.azDeg - (signedAzimuth && setPoint.azDeg > 180 ? 360 : 0);
      // It would go to its limit instead, so what is known to lie beyond is not sent.
      if (azDeg < azLimitsDeg.amin || azDeg > azLimitsDeg.amax) {
        const limits = `${azLimitsDeg.amin} to ${azLimitsDeg.amax}°`;
        throw new BoresightError('rejected', `the ACU limits azimuth to ${limits}, not ${azDeg}°`);
      }
      const order = ++orders;
      const guard = (): void => {
        if (order !== orders)
          throw new BoresightError('superseded', 'a newer request took its place');
      };
      const sending: Sending = { priority: 'command', guard };
      if (stopping) await Promise.allSettled([stopping]);
      if (!NOT_TRACKING.includes(trackingMode ?? '')) await endTracking(sending);
      for (const { key, name, target } of axes) {
        const deg = key === 'azDeg' ? azDeg : setPoint[key];
        if (deg === undefined) continue;
        const takenDeg = angleOf(target, await session.write(target, deg.toFixed(3), sending));
        if (Math.abs(takenDeg - deg) <= ECHO_TOLERANCE_DEG) continue;
        throw new BoresightError('rejected', `the ACU limited ${name} to ${takenDeg}°`);
      }
    };

    /** It has no known stop command. Each axis is sent to where a fresh reading finds it. */
    const holds = axes.map(({ position, target }) => async () => {
      const deg = angleOf(position, await session.read(position, URGENT));
      await session.write(target, deg.toFixed(3), URGENT);
    });
    const stop = (): Promise<void> => {
      orders++;
      stopping ??= inOrder([() => endTracking(URGENT), ...holds], URGENT, (step) => step()).finally(
        () => (stopping = null),
      );
      return stopping;
    };

    return {
      points: {
        ...positionPoints(true),
        ...(polarisation && { polDeg: { label: 'Polarisation axis', type: 'number', unit: '°' } }),
        ...STATUS_POINTS,
      },
      offlineAfterMs: patience(pollMs, options.timeoutMs).offlineAfterMs,
      rotator: { capabilities, moveTo, stop },
    };
  },
});
