import { z } from 'zod';
import { wrap360 } from '../../../src/core/angles.js';
import type { Readings } from '../../../src/equipment/device.js';
import type { Rotator, RotatorCapabilities } from '../../../src/equipment/rotator.js';
import { defineDriver, type Driver, type DriverContext } from '../../driver.js';
import type { Bus } from '../../transport/bus.js';
import { watchLines } from '../../transport/lines.js';
import { Asker } from '../asker.js';
import {
  azimuthOnlyOption,
  CHECKED_WITH_ROTCTL,
  checkPosition,
  checkSetPoint,
  DRIVE_FAULT_POINT,
  MOTION,
  positionPoints,
  reportsBearingOption,
} from '../common.js';
import * as codec from './codec.js';

const POLL_MS = 100;
const POLLS_PER_ERROR_QUERY = 10;

const readingOptions = {
  azimuthOnly: azimuthOnlyOption,
  reportsBearing: reportsBearingOption,
  splitQueries: z
    .boolean()
    .default(false)
    .describe('Ask for each axis on its own line. Never with SatNOGS firmware, which would move'),
};

type ReadingOptions = z.output<z.ZodObject<typeof readingOptions>>;

function rotatorOf(
  bus: Bus,
  level: 1 | 2 | 3,
  { azimuthOnly, reportsBearing = false }: { azimuthOnly: boolean; reportsBearing?: boolean },
): Rotator {
  // A query and its answer take about 25 bytes, and a set-point 15.
  const pollMs = Math.max(POLL_MS, Math.ceil(60 * bus.byteMs + 2 * bus.gapMs));
  const capabilities: RotatorCapabilities = {
    resolutionDeg: 0.1,
    hasElevation: !azimuthOnly,
    hasPolarisation: false,
    hasFeedback: level > 1,
    takesRate: false,
    pollMs,
    commandMs: pollMs,
    azRangeDeg: [-360, 720],
    elRangeDeg: [-90, 180],
    reportsAzModulo360: reportsBearing,
  };
  return {
    capabilities,
    async moveTo(setPoint) {
      checkSetPoint(setPoint, capabilities);
      const azDeg = reportsBearing ? wrap360(setPoint.azDeg) : setPoint.azDeg;
      const request = codec.encodeMove({ azDeg, elDeg: azimuthOnly ? 0 : setPoint.elDeg }, level);
      await bus.exchange({ request, replaces: MOTION });
    },
    stop: () => bus.exchange({ request: codec.STOP, priority: 'urgent', replaces: MOTION }),
  };
}

function createReading(
  context: DriverContext<ReadingOptions>,
  level: 2 | 3,
  errors?: codec.ErrorCoding,
): Driver {
  const { bus, options, log } = context;
  const rotator = rotatorOf(bus, level, options);
  const asker = new Asker(context);
  let lastAlarm: string | undefined;
  let polls = 0;

  const stopWatching = watchLines(context, (line) => {
    const alarm = line.includes('AL') ? codec.parseAlarm(line) : undefined;
    if (alarm === undefined || alarm === lastAlarm) return;
    lastAlarm = alarm;
    log.warn({ device: context.id, alarm }, 'the rotator controller sent an alarm');
  });

  const askSplit = async (): Promise<{ azDeg: number; elDeg?: number }> => {
    const azDeg = await asker.ask(codec.ASK_AZIMUTH, codec.parseAzimuth, { showsEcho: true });
    if (options.azimuthOnly) return { azDeg };
    return { azDeg, elDeg: await asker.ask(codec.ASK_ELEVATION, codec.parseElevation) };
  };

  // An echoed set-point would read as a position, so the queries look for an echo.
  context.poll(rotator.capabilities.pollMs, async () => {
    const position = await (options.splitQueries
      ? askSplit()
      : asker.ask(codec.ASK_BOTH, codec.parsePosition, { showsEcho: true }));
    checkPosition(position, rotator.capabilities);
    const readings: Readings = options.azimuthOnly ? { azDeg: position.azDeg } : position;
    if (lastAlarm !== undefined) readings.lastAlarm = lastAlarm;
    context.report(readings, bus.answeredRequestMs);
    if (errors === undefined || polls++ % POLLS_PER_ERROR_QUERY !== 0) return;
    const code = await asker.ask(codec.ASK_ERROR, codec.parseError);
    context.report({ driveFault: codec.describeError(code, errors) });
  });

  return {
    points: {
      ...positionPoints(!options.azimuthOnly),
      lastAlarm: { label: 'Last alarm from the controller', type: 'text' },
      ...(errors && { driveFault: DRIVE_FAULT_POINT }),
    },
    rotator,
    close: stopWatching,
  };
}

export const easycomm1 = defineDriver({
  name: 'easycomm1',
  summary: 'EasyComm I rotator, which cannot report its position',
  checkedAgainst: CHECKED_WITH_ROTCTL,
  options: { azimuthOnly: azimuthOnlyOption },
  create: ({ bus, options }) => ({
    points: {},
    offlineAfterMs: Infinity,
    rotator: rotatorOf(bus, 1, options),
  }),
});

export const easycomm2 = defineDriver({
  name: 'easycomm2',
  summary: 'EasyComm II rotator: SatNOGS, K3NG and most home-built controllers',
  checkedAgainst: CHECKED_WITH_ROTCTL,
  options: readingOptions,
  create: (context) => createReading(context, 2),
});

export const easycomm3 = defineDriver({
  name: 'easycomm3',
  summary: 'EasyComm III rotator, which also has an error register',
  checkedAgainst: CHECKED_WITH_ROTCTL,
  options: {
    ...readingOptions,
    errors: z
      .enum(['bits', 'satnogs'])
      .optional()
      .describe('Read the error register, coded as the standard or as SatNOGS firmware does'),
  },
  create: (context) => createReading(context, 3, context.options.errors),
});
