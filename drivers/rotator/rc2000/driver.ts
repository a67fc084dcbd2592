import { z } from 'zod';
import type { RotatorCapabilities } from '../../../src/equipment/rotator.js';
import { defineDriver } from '../../driver.js';
import type { Exchange } from '../../transport/bus.js';
import { checkSetPoint, DRIVE_FAULT_POINT, faultsOf, MOTION, positionPoints } from '../common.js';
import { countOf, degOf, rangeOf, resolutionOf, scaleShape } from '../scale.js';
import * as codec from './codec.js';

const POLL_MS = 250;

export const rc2000 = defineDriver({
  name: 'rc2000',
  summary: 'Research Concepts RC2000 controller on an elevation-over-azimuth mount',
  checkedAgainst: 'our emulator only',
  line: { dataBits: 7, parity: 'even' },
  options: {
    address: z.int().min(49).max(111).default(49).describe('Its bus address'),
    azimuth: z.strictObject(scaleShape).describe('How its azimuth counts lie'),
    elevation: z.strictObject(scaleShape).describe('How its elevation counts lie'),
  },
  create({ bus, options: { address, azimuth, elevation }, poll, report }) {
    const capabilities: RotatorCapabilities = {
      resolutionDeg: resolutionOf(azimuth, elevation),
      hasElevation: true,
      hasPolarisation: false,
      hasFeedback: true,
      takesRate: false,
      pollMs: POLL_MS,
      commandMs: 500,
      azRangeDeg: rangeOf(azimuth, 0, codec.HIGHEST_COUNT),
      elRangeDeg: rangeOf(elevation, 0, codec.HIGHEST_COUNT),
    };
    const send = (request: Buffer, how: Partial<Exchange<codec.Status>>): Promise<codec.Status> =>
      bus.exchange({
        ...how,
        request,
        parse: (received) => codec.parseStatus(received, request),
        timeoutMs: 250 + 40 * bus.byteMs,
        unit: address,
      });

    poll(POLL_MS, async () => {
      const { az, el, alarmCode } = await send(codec.encodeAsk(address), { priority: 'poll' });
      const readings = {
        azDeg: az.count === null ? null : degOf(az.count, azimuth),
        elDeg: el.count === null ? null : degOf(el.count, elevation),
        driveFault: faultsOf(az.fault, el.fault),
        alarmCode,
      };
      report(readings, bus.answeredRequestMs);
    });

    return {
      points: {
        ...positionPoints(true),
        driveFault: DRIVE_FAULT_POINT,
        alarmCode: { label: "The controller's alarm code", type: 'number' },
      },
      rotator: {
        capabilities,
        async moveTo(to) {
          checkSetPoint(to, capabilities);
          const counts = [countOf(to.azDeg, azimuth), countOf(to.elDeg, elevation)] as const;
          await send(codec.encodeMove(address, ...counts), { replaces: MOTION });
        },
        async stop() {
          await send(codec.encodeStop(address), { priority: 'urgent', replaces: MOTION });
        },
      },
    };
  },
});
