import { z } from 'zod';
import { hasCode } from '../../src/core/errors.js';
import type { RotatorCapabilities } from '../../src/equipment/rotator.js';
import { defineDriver } from '../driver.js';
import {
  azimuthOnlyOption,
  checkPosition,
  checkSetPoint,
  MOTION,
  positionPoints,
} from './common.js';
import { askHamlib } from './hamlib.js';

/** A stop that has no answer by then is sent again, and that one is given the whole time-out. */
const FIRST_STOP_MS = 500;

export const rotctld = defineDriver({
  name: 'rotctld',
  summary: "Any rotator behind Hamlib's rotctld",
  checkedAgainst: "Hamlib's rotctld with its dummy rotator",
  options: {
    azimuthOnly: azimuthOnlyOption,
    resolutionDeg: z.number().min(0.01).max(10).default(0.1).describe('The step of that rotator'),
    pollMs: z.number().min(50).max(5000).default(250).describe('Time between position queries'),
    timeoutMs: z.number().min(100).max(20_000).default(1500).describe('The wait for an answer'),
  },
  create({ bus, options, poll, report, heard }) {
    const { azimuthOnly, resolutionDeg, pollMs, timeoutMs } = options;
    const capabilities: RotatorCapabilities = {
      resolutionDeg,
      hasElevation: !azimuthOnly,
      hasPolarisation: false,
      hasFeedback: true,
      takesRate: false,
      pollMs,
      commandMs: pollMs,
      azRangeDeg: [-360, 720],
      elRangeDeg: [-90, 210],
    };

    poll(pollMs, async () => {
      const [azDeg = NaN, elDeg] = await askHamlib(bus, 'p', 2, { timeoutMs, priority: 'poll' });
      const position = azimuthOnly ? { azDeg } : { azDeg, elDeg };
      checkPosition(position, capabilities);
      report(position, bus.answeredRequestMs);
    });

    return {
      points: positionPoints(!azimuthOnly),
      offlineAfterMs: pollMs + timeoutMs,
      rotator: {
        capabilities,
        async moveTo(setPoint) {
          checkSetPoint(setPoint, capabilities);
          const elDeg = azimuthOnly ? 0 : setPoint.elDeg;
          const command = `P ${setPoint.azDeg.toFixed(2)} ${elDeg.toFixed(2)}`;
          await askHamlib(bus, command, 0, { timeoutMs, replaces: MOTION });
        },
        async stop() {
          const send = (waitMs: number): Promise<unknown> =>
            askHamlib(bus, 'S', 0, { timeoutMs: waitMs, priority: 'urgent', replaces: MOTION });
          await send(Math.min(timeoutMs, FIRST_STOP_MS)).catch((error: unknown) => {
            if (!hasCode(error, 'timeout')) throw error;
            return send(timeoutMs);
          });
          heard();
        },
      },
    };
  },
});
