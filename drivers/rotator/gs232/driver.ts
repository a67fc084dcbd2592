import { z } from 'zod';
import type { RotatorCapabilities } from '../../../src/equipment/rotator.js';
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
  reportsBearingOption,
} from '../common.js';
import * as codec from './codec.js';

const POLL_MS = 200;
/** Some units never acknowledge, so none is awaited; this gives the others time to. */
const PAUSE_MS = 50;
/** After this many answers with no elevation, and none with one, the unit is taken to have none. */
const HALVES_BELIEVED = 3;

const options = {
  azimuthOnly: azimuthOnlyOption,
  reportsBearing: reportsBearingOption,
  feedback: z
    .boolean()
    .default(true)
    .describe('With false it is never asked where it is, and its position is reckoned'),
};

function create(context: DriverContext<z.output<z.ZodObject<typeof options>>>): Driver {
  const { bus } = context;
  const { azimuthOnly, reportsBearing, feedback } = context.options;
  const pollMs = Math.max(POLL_MS, Math.ceil(40 * bus.byteMs + 2 * bus.gapMs));
  const capabilities: RotatorCapabilities = {
    resolutionDeg: 1,
    hasElevation: !azimuthOnly,
    hasPolarisation: false,
    hasFeedback: feedback,
    takesRate: false,
    pollMs,
    commandMs: pollMs,
    azRangeDeg: [reportsBearing ? -180 : 0, 450],
    elRangeDeg: [0, 180],
    reportsAzModulo360: reportsBearing,
  };
  const asker = new Asker(context);
  let halves = 0;

  const read = async (): Promise<void> => {
    const position = await asker.ask(codec.ASK_BOTH, codec.parsePosition);
    checkPosition(position, capabilities);
    // Half of an answer looks like the whole answer of a unit that has no elevation.
    halves = position.elDeg === undefined ? halves + 1 : -Infinity;
    if (position.elDeg === undefined && halves < HALVES_BELIEVED) throw garbled();
    context.report(azimuthOnly ? { azDeg: position.azDeg } : position, bus.answeredRequestMs);
  };
  if (feedback) context.poll(pollMs, read);

  return {
    points: feedback ? positionPoints(!azimuthOnly) : {},
    offlineAfterMs: feedback ? Math.max(1500, 4 * pollMs) : Infinity,
    rotator: {
      capabilities,
      async moveTo(setPoint) {
        checkSetPoint(setPoint, capabilities);
        const request = codec.encodeMove(azimuthOnly ? { azDeg: setPoint.azDeg } : setPoint);
        await bus.exchange({ request, pauseMs: PAUSE_MS, replaces: MOTION });
      },
      stop: () =>
        bus.exchange({
          request: codec.STOP,
          pauseMs: PAUSE_MS,
          priority: 'urgent',
          replaces: MOTION,
        }),
    },
  };
}

const common = {
  checkedAgainst: CHECKED_WITH_ROTCTL,
  options,
  create,
};

export const gs232a = defineDriver({
  name: 'gs232a',
  summary: 'Yaesu GS-232A, and controllers that imitate it',
  ...common,
});

export const gs232b = defineDriver({
  name: 'gs232b',
  summary: 'Yaesu GS-232B, K3NG, and other controllers that imitate it',
  ...common,
});
