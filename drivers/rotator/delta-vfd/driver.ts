import { z } from 'zod';
import { BoresightError, hasCode } from '../../../src/core/errors.js';
import { InputError } from '../../../src/core/validate.js';
import type { RotatorCapabilities, SetPoint } from '../../../src/equipment/rotator.js';
import { defineDriver, type Driver, type DriverContext } from '../../driver.js';
import { ModbusClient, modbusOptions } from '../../modbus/client.js';
import {
  checkPosition,
  checkSetPoint,
  DRIVE_FAULT_POINT,
  faultsOf,
  onEveryAxis,
  positionPoints,
} from '../common.js';
import { degOf, rangeOf, resolutionOf, scaleShape } from '../scale.js';
import { Drive } from './drive.js';
import { frequencyHzFor, loopShape } from './loop.js';

/** The encoder's turns, then its count within the turn. */
const ENCODER_REGISTER = 0x0002;

const unit = z.int().min(1).max(247);
const axisSchema = z.strictObject({
  driveAddress: unit.describe("The drive's Modbus unit number"),
  encoderAddress: unit.describe("The encoder's Modbus unit number"),
  countsPerTurn: z.int().min(16).max(65_536).describe('Counts in one turn of the encoder'),
  ...scaleShape,
  ...loopShape,
});

const options = {
  azimuth: axisSchema.describe('The azimuth drive and encoder'),
  elevation: axisSchema.optional().describe('The elevation drive and encoder, if there are any'),
  driveTimeoutS: z
    .number()
    .min(1)
    .max(10)
    .default(2)
    .describe('A drive stops by itself after this long with no request'),
  framing: modbusOptions.framing,
  timeoutMs: modbusOptions.timeoutMs,
};

type Options = z.output<z.ZodObject<typeof options>>;
type AxisOptions = z.output<typeof axisSchema>;

class InverterAxis {
  readonly drive: Drive;
  deg = NaN;
  readAtMs = 0;
  fault = '';
  frequencyHz = 0;
  private readonly encoder: ModbusClient;

  constructor(
    private readonly context: DriverContext<Options>,
    readonly settings: AxisOptions,
    readonly name: 'az' | 'el',
  ) {
    const { bus, options } = context;
    this.drive = new Drive(new ModbusClient(bus, { ...options, address: settings.driveAddress }));
    this.encoder = new ModbusClient(bus, { ...options, address: settings.encoderAddress });
  }

  async readEncoder(): Promise<void> {
    const data = await this.encoder.read('holding', ENCODER_REGISTER, 2, { priority: 'poll' });
    const { countsPerTurn } = this.settings;
    if (data.readUInt16BE(2) >= countsPerTurn) {
      throw new BoresightError('protocol', 'an encoder counts past countsPerTurn');
    }
    this.deg = degOf(data.readUInt16BE(0) * countsPerTurn + data.readUInt16BE(2), this.settings);
    this.readAtMs = this.context.bus.answeredRequestMs;
  }

  steer(goal: SetPoint | null, givenAtMs: number): Promise<void> {
    if (goal === null) {
      this.frequencyHz = 0;
      return this.drive.run(0);
    }
    const rateDegS = goal[`${this.name}RateDegS`] ?? 0;
    const wantedDeg = goal[`${this.name}Deg`] + (rateDegS * (this.readAtMs - givenAtMs)) / 1000;
    const isRunning = this.frequencyHz !== 0;
    this.frequencyHz = frequencyHzFor(this.settings, wantedDeg - this.deg, rateDegS, isRunning);
    return this.drive.run(this.frequencyHz);
  }
}

function create(context: DriverContext<Options>): Driver {
  const { bus, clock, options } = context;
  const { azimuth, elevation } = options;
  const az = new InverterAxis(context, azimuth, 'az');
  const el = elevation && new InverterAxis(context, elevation, 'el');
  const axes = el ? [az, el] : [az];
  const addresses = axes.flatMap(({ settings }) => [
    settings.driveAddress,
    settings.encoderAddress,
  ]);
  if (new Set(addresses).size < addresses.length) {
    throw InputError.at([], 'each drive and each encoder needs an address of its own');
  }
  // An axis takes two reads and up to two writes.
  const cycleMs = Math.max(100, Math.ceil(3.5 * axes.length * (20 * bus.byteMs + 10 + bus.gapMs)));
  const capabilities: RotatorCapabilities = {
    resolutionDeg: Math.max(
      resolutionOf(azimuth, elevation),
      ...axes.map(({ settings }) => settings.toleranceDeg),
    ),
    hasElevation: el !== undefined,
    hasPolarisation: false,
    hasFeedback: true,
    takesRate: true,
    pollMs: cycleMs,
    commandMs: cycleMs,
    azRangeDeg: rangeOf(azimuth, 0, 2 ** 32),
    elRangeDeg: elevation ? rangeOf(elevation, 0, 2 ** 32) : [0, 0],
  };
  let goal: SetPoint | null = null;
  let givenAtMs = 0;
  let reportedAtMs = -Infinity;
  /** Until the time-outs are armed, the loop only reads. */
  let armed = false;

  const halt = (): Promise<void> => onEveryAxis(axes, ({ drive }) => drive.stop());
  const stop = (): Promise<void> => {
    goal = null;
    return halt();
  };

  async function cycle(): Promise<void> {
    for (const axis of axes) axis.fault = await axis.drive.readFault();
    for (const axis of axes) await axis.readEncoder();
    const position = el ? { azDeg: az.deg, elDeg: el.deg } : { azDeg: az.deg };
    checkPosition(position, capabilities);
    const driveFault = faultsOf(az.fault, el?.fault);
    if (driveFault !== '') goal = null;
    reportedAtMs = clock.monotonicMs();
    context.report({ ...position, driveFault }, (az.readAtMs + (el ?? az).readAtMs) / 2);
    if (armed) await onEveryAxis(axes, (axis) => axis.steer(goal, givenAtMs));
  }

  context.onConnect(async () => {
    armed = false;
    await stop();
    for (const { drive } of axes) await drive.armTimeout(options.driveTimeoutS);
    armed = true;
  });
  context.poll(cycleMs, () =>
    cycle().catch(async (error: unknown) => {
      if (hasCode(error, 'superseded')) return;
      // Without a fresh position the loop is blind, so the motors stop.
      if (armed) await halt().catch(() => undefined);
      throw error;
    }),
  );

  const offlineAfterMs = Math.max(1500, 3 * cycleMs);
  return {
    points: { ...positionPoints(el !== undefined), driveFault: DRIVE_FAULT_POINT },
    offlineAfterMs,
    rotator: {
      capabilities,
      moveTo: (to) =>
        new Promise((resolve) => {
          checkSetPoint(to, capabilities);
          if (!Number.isFinite((to.azRateDegS ?? 0) + (to.elRateDegS ?? 0))) {
            throw new BoresightError('out-of-range', 'a rate must be a number');
          }
          if (
            !armed ||
            bus.problem !== null ||
            clock.monotonicMs() - reportedAtMs > offlineAfterMs
          ) {
            throw new BoresightError('offline', `${context.id} is offline`);
          }
          goal = to;
          givenAtMs = clock.monotonicMs();
          resolve();
        }),
      stop,
      resetFault: () => onEveryAxis(axes, ({ drive }) => drive.resetFault()),
    },
  };
}

export const deltaVfd = defineDriver({
  name: 'delta-vfd',
  summary: 'Delta inverters with Modbus absolute encoders; the position loop is closed here',
  checkedAgainst: 'our emulator only',
  line: { stopBits: 2 },
  // The manuals of the VFD-M and VFD-EL ask for more than 10 ms.
  gapMs: 12,
  options,
  create,
});
