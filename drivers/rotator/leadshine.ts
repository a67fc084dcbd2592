import { z } from 'zod';
import { InputError } from '../../src/core/validate.js';
import type { Readings } from '../../src/equipment/device.js';
import type { RotatorCapabilities } from '../../src/equipment/rotator.js';
import { defineDriver } from '../driver.js';
import { ModbusClient, modbusOptions } from '../modbus/client.js';
import {
  checkPosition,
  checkSetPoint,
  DRIVE_FAULT_POINT,
  faultsOf,
  MOTION,
  onEveryAxis,
  positionPoints,
} from './common.js';
import { countOf, degOf, rangeOf, resolutionOf, scaleShape } from './scale.js';

const REGISTERS = { status: 0x1003, alarm: 0x2203, control: 0x1801, trigger: 0x6002, path: 0x6200 };
const STATUS = { fault: 0x01, enabled: 0x02, homed: 0x40 };
/** An absolute position, with the bit that lets one path cut in on another. */
const PATH_MODE = 0x11;
const RUN_PATH = 0x10;
const QUICK_STOP = 0x40;
const RESET_ALARM = 0x1111;
const ALARMS: Record<number, string> = {
  1: 'overcurrent',
  2: 'overvoltage',
  0x80: 'shaft lock failed',
};

const POLL = { priority: 'poll' } as const;
const POLLS_PER_STATUS = 4;

const axisSchema = z.strictObject({
  address: z.int().min(1).max(247).describe("The drive's Modbus unit number"),
  ...scaleShape,
  speedRpm: z.int().min(1).max(6000).default(300).describe("The motor's speed"),
  ramp: z.int().min(1).max(32_767).default(200).describe("Acceleration time, in the drive's unit"),
});

export const leadshine = defineDriver({
  name: 'leadshine',
  summary: 'Leadshine RS-485 stepper drives (iEM-RS, CS2RS, EM2RS), one to an axis',
  checkedAgainst: 'our emulator only',
  line: { baud: 38_400 },
  options: {
    azimuth: axisSchema.describe('The azimuth drive'),
    elevation: axisSchema.optional().describe('The elevation drive, if there is one'),
    positionRegister: z
      .int()
      .min(0)
      .max(0xfffe)
      .default(0x1014)
      .describe('The first of the two registers that hold the position'),
    requireHomed: z
      .boolean()
      .default(true)
      .describe('A drive that has not been homed since power-up is a fault'),
    framing: modbusOptions.framing,
    timeoutMs: modbusOptions.timeoutMs,
  },
  create({ bus, options, poll, report }) {
    const { azimuth, elevation } = options;
    if (azimuth.address === elevation?.address) {
      throw InputError.at(['elevation', 'address'], 'each drive needs an address of its own');
    }
    const axes = [
      { ...azimuth, point: 'azDeg' as const },
      ...(elevation ? [{ ...elevation, point: 'elDeg' as const }] : []),
    ].map((axis) => ({ ...axis, drive: new ModbusClient(bus, { ...options, ...axis }) }));
    const pollMs = Math.max(100, Math.ceil(150 * bus.byteMs));
    const capabilities: RotatorCapabilities = {
      resolutionDeg: resolutionOf(azimuth, elevation),
      hasElevation: elevation !== undefined,
      hasPolarisation: false,
      hasFeedback: true,
      takesRate: false,
      pollMs,
      commandMs: 2 * pollMs,
      azRangeDeg: rangeOf(azimuth, -(2 ** 31), 2 ** 31 - 1),
      elRangeDeg: elevation ? rangeOf(elevation, -(2 ** 31), 2 ** 31 - 1) : [0, 0],
    };

    async function faultOf(drive: ModbusClient): Promise<string> {
      const status = (await drive.read('holding', REGISTERS.status, 1, POLL)).readUInt16BE();
      if (status & STATUS.fault) {
        const alarm = (await drive.read('holding', REGISTERS.alarm, 1, POLL)).readUInt16BE();
        return ALARMS[alarm] ?? `alarm 0x${alarm.toString(16)}`;
      }
      if (!(status & STATUS.enabled)) return 'not enabled';
      return options.requireHomed && !(status & STATUS.homed) ? 'not homed since power-up' : '';
    }

    let polls = 0;
    poll(pollMs, async () => {
      const readings: Readings = {};
      if (polls++ % POLLS_PER_STATUS === 0) {
        const faults = [];
        for (const { drive } of axes) faults.push(await faultOf(drive));
        readings.driveFault = faultsOf(...faults);
      }
      const position = { azDeg: NaN };
      let atMs = 0;
      for (const axis of axes) {
        const data = await axis.drive.read('holding', options.positionRegister, 2, POLL);
        Object.assign(position, { [axis.point]: degOf(data.readInt32BE(), axis) });
        atMs += bus.answeredRequestMs / axes.length;
      }
      checkPosition(position, capabilities);
      report({ ...readings, ...position }, atMs);
    });

    return {
      points: { ...positionPoints(capabilities.hasElevation), driveFault: DRIVE_FAULT_POINT },
      rotator: {
        capabilities,
        async moveTo(to) {
          checkSetPoint(to, capabilities);
          await onEveryAxis(axes, ({ drive, point, speedRpm, ramp, ...scale }) => {
            const count = countOf(to[point], scale);
            const path = [
              PATH_MODE,
              count >>> 16,
              count & 0xffff,
              speedRpm,
              ramp,
              ramp,
              0,
              RUN_PATH,
            ];
            return drive.writeRegisters(REGISTERS.path, path, { replaces: MOTION });
          });
        },
        stop: () =>
          onEveryAxis(axes, ({ drive }) =>
            drive.writeRegister(REGISTERS.trigger, QUICK_STOP, {
              priority: 'urgent',
              replaces: MOTION,
            }),
          ),
        resetFault: () =>
          onEveryAxis(axes, ({ drive }) => drive.writeRegister(REGISTERS.control, RESET_ALARM)),
      },
    };
  },
});
