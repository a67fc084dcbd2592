import { z } from 'zod';
import { BoresightError, hasCode } from '../../../src/core/errors.js';
import type { RotatorCapabilities, SetPoint } from '../../../src/equipment/rotator.js';
import { defineDriver, type Driver, type DriverContext } from '../../driver.js';
import { Asker } from '../asker.js';
import {
  azimuthOnlyOption,
  CHECKED_WITH_ROTCTL,
  checkPosition,
  checkSetPoint,
  garbled,
  MOTION,
  positionPoints,
} from '../common.js';
import * as codec from './codec.js';

interface Model {
  readonly hasElevation: boolean;
  /** Left out where the controller's menu sets it. */
  readonly resolutionDeg?: number;
  readonly ask: Buffer;
  readonly parse: (received: Buffer) => codec.Status | undefined;
  readonly encode: (to: SetPoint, pulses: readonly [number, number]) => Buffer;
  /** Silence after a move or a stop, if longer than its answer takes. */
  readonly pauseMs: number;
}

function create(context: DriverContext<unknown>, model: Model): Driver {
  const { bus } = context;
  const replyMs = codec.LONG_REPLY_BYTES * bus.byteMs;
  const sendMs = model.ask.length * bus.byteMs;
  // The answer to a move or a stop may not come, or be degrees out, so it never gives the position.
  const pauseMs = Math.max(model.pauseMs, replyMs + 50, bus.gapMs);
  const askEveryMs = Math.max(200, Math.ceil(1.2 * (sendMs + replyMs) + bus.gapMs));
  const bothMs = 2 * sendMs + replyMs + bus.gapMs + pauseMs + 50;
  const cycleMs = Math.max(askEveryMs, Math.ceil(bothMs));
  let pulses: readonly [number, number] | undefined;
  let lastPulses = '';

  const capabilities: RotatorCapabilities = {
    get resolutionDeg() {
      return model.resolutionDeg ?? 1 / Math.min(...(pulses ?? [1]));
    },
    hasElevation: model.hasElevation,
    hasPolarisation: false,
    hasFeedback: true,
    takesRate: false,
    pollMs: cycleMs,
    commandMs: cycleMs,
    azRangeDeg: [-180, 540],
    elRangeDeg: [-20, 210],
  };

  /** Set-points are scaled by it and frames have no checksum, so a change must be seen twice. */
  function learnPulses(reported: readonly [number, number]): void {
    const changed = pulses !== undefined && reported.join() !== lastPulses;
    lastPulses = reported.join();
    if (changed && lastPulses !== pulses?.join()) throw garbled();
    pulses = reported;
  }

  /** False if it was not answered, which some units never do. */
  async function sendStop(): Promise<boolean> {
    try {
      await bus.exchange({
        request: codec.STOP,
        parse: model.parse,
        timeoutMs: pauseMs,
        pauseMs: pauseMs - replyMs,
        priority: 'urgent',
        replaces: MOTION,
      });
    } catch (error) {
      if (hasCode(error, 'timeout', 'protocol')) return false;
      throw error;
    }
    context.heard();
    return true;
  }

  /** The line is too slow to wait for a reading, so a stop with no answer is sent again at once. */
  async function stop(): Promise<void> {
    if (!(await sendStop())) await sendStop();
  }

  const asker = new Asker(context);
  context.poll(askEveryMs, async () => {
    const { pulses: reported, azDeg, elDeg } = await asker.ask(model.ask, model.parse);
    const position = model.hasElevation ? { azDeg, elDeg } : { azDeg };
    checkPosition(position, capabilities);
    if (reported) learnPulses(reported);
    context.report(position, bus.answeredRequestMs);
  });

  return {
    points: positionPoints(model.hasElevation),
    offlineAfterMs: Math.max(1500, Math.ceil(1.9 * cycleMs)),
    rotator: {
      capabilities,
      async moveTo(setPoint) {
        checkSetPoint(setPoint, capabilities);
        if (model.encode === codec.encodeMove && pulses === undefined) {
          throw new BoresightError('offline', 'the controller has not yet told its resolution');
        }
        const to = model.hasElevation ? setPoint : { ...setPoint, elDeg: 0 };
        await bus.exchange({
          request: model.encode(to, pulses ?? [1, 1]),
          pauseMs,
          replaces: MOTION,
        });
      },
      stop,
    },
  };
}

const TWO_AXES = { ask: codec.ASK, parse: codec.parseStatus, encode: codec.encodeMove };

export const rot1prog = defineDriver({
  name: 'rot1prog',
  summary: 'SPID Rot1Prog, azimuth only',
  checkedAgainst: CHECKED_WITH_ROTCTL,
  line: { baud: 1200 },
  options: {},
  create: (context) =>
    create(context, {
      hasElevation: false,
      resolutionDeg: 1,
      ask: codec.ASK,
      parse: codec.parseAzimuthStatus,
      encode: ({ azDeg }) => codec.encodeAzimuthMove(azDeg),
      pauseMs: 300,
    }),
});

export const rot2prog = defineDriver({
  name: 'rot2prog',
  summary: 'SPID Rot2Prog',
  checkedAgainst: CHECKED_WITH_ROTCTL,
  line: { baud: 600 },
  options: { azimuthOnly: azimuthOnlyOption },
  create: (context) =>
    create(context, { ...TWO_AXES, hasElevation: !context.options.azimuthOnly, pauseMs: 300 }),
});

export const md01 = defineDriver({
  name: 'md01',
  summary: 'SPID MD-01 and MD-02, in their Rot2Prog mode',
  checkedAgainst: CHECKED_WITH_ROTCTL,
  // Hamlib leaves this long after each frame, and what the controller needs is not documented.
  gapMs: 300,
  options: {
    azimuthOnly: azimuthOnlyOption,
    hundredths: z
      .boolean()
      .default(false)
      .describe('Use the 0.01° commands, which newer firmware has'),
  },
  create: (context) =>
    create(context, {
      ...TWO_AXES,
      hasElevation: !context.options.azimuthOnly,
      resolutionDeg: 0.1,
      pauseMs: 0,
      ...(context.options.hundredths && {
        resolutionDeg: 0.01,
        ask: codec.ASK_FINE,
        encode: codec.encodeFineMove,
      }),
    }),
});
