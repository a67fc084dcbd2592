import { z } from 'zod';
import { BoresightError } from '../../src/core/errors.js';
import { InputError } from '../../src/core/validate.js';
import type { Readings } from '../../src/equipment/device.js';
import type { SetPoint } from '../../src/equipment/rotator.js';
import { defineDriver } from '../driver.js';
import { pollOption } from '../profile/polling.js';
import { fromProfile, profileOption } from '../profile/file.js';
import { ModbusClient, modbusOptions, READ_DATA_AT, WRITE_DATA_AT } from './client.js';
import type { Field } from './field.js';
import { type ModbusProfile, modbusProfileSchema } from './profile.js';
import { type Block, RegisterMap, specsOf } from './register-map.js';
import { writeField } from './write-field.js';

const COMMANDS = ['stop', 'move', 'reset'];
/** A write's header and checksum, and its answer. */
const WRITE_OVERHEAD_BYTES = 9;
const WRITE_REPLY_BYTES = 8;

interface ServoMap {
  readonly profile: ModbusProfile;
  readonly status: Block;
  readonly order: Block;
  readonly command: Field;
  readonly timeout: Field;
  readonly az: Field;
  readonly el: Field;
  readonly azRate: Field;
  readonly elRate: Field;
  readonly pol: Field | undefined;
}

function servoMap(profile: ModbusProfile, polarisation: boolean): ServoMap {
  const map = new RegisterMap(profile);
  const written = (name: string): Field => map.need(name, 'number', 'write');
  const command = map.need('command', 'text', 'write');
  if (!COMMANDS.every((name) => command.spec.choices?.includes(name))) {
    throw InputError.at(['points', 'command', 'names'], `give codes for ${COMMANDS.join(', ')}`);
  }
  const order = {
    command,
    timeout: written('commTimeoutMs'),
    az: written('azSetDeg'),
    el: written('elSetDeg'),
    azRate: written('azRateDegS'),
    elRate: written('elRateDegS'),
  };
  const angles = polarisation ? ['azDeg', 'elDeg', 'polDeg'] : ['azDeg', 'elDeg'];
  const status = angles.map((name) => map.need(name, 'number', 'read'));
  return {
    ...order,
    profile,
    pol: polarisation ? written('polSetDeg') : undefined,
    order: map.together(Object.values(order), 0),
    status: map.together([...status, map.need('driveFault', 'text', 'read')], Infinity),
  };
}

const rangeOf = ({ spec }: Field): [number, number] => [spec.min ?? 0, spec.max ?? 0];

function checkRange({ name, spec: { min = 0, max = 0 } }: Field, value: number): void {
  if (value >= min && value <= max) return;
  throw new BoresightError('out-of-range', `${name} takes ${min} to ${max}, not ${value}`);
}

export const modbusServo = defineDriver({
  name: 'modbus-servo',
  summary: 'A two-axis servo drive or PLC that takes position and rate',
  checkedAgainst: 'our emulator; the Modbus client against pymodbus',
  line: { baud: 115_200 },
  options: {
    ...modbusOptions,
    profile: profileOption.default('servo-drive'),
    pollMs: pollOption.max(500).default(100),
    resolutionDeg: z.number().min(1e-5).max(1).default(0.001).describe('The step of the encoders'),
    polarisation: z.boolean().default(false).describe('The drive has a polarisation axis'),
    commTimeoutMs: z
      .int()
      .min(200)
      .max(10_000)
      .default(1500)
      .describe('The drive stops by itself after this long with no request'),
  },
  create({ options, baseDir, bus, clock, report, poll, onConnect }) {
    const { pollMs, commTimeoutMs } = options;
    if (commTimeoutMs < 3 * pollMs) {
      throw InputError.at(['commTimeoutMs'], `must be at least 3 × pollMs, which is ${3 * pollMs}`);
    }
    const map = fromProfile(options.profile, baseDir, modbusProfileSchema, (profile) =>
      servoMap(profile, options.polarisation),
    );
    const { status, order } = map;
    const client = new ModbusClient(bus, options);

    const readings: Readings = {};
    poll(
      pollMs,
      client.reader(status.table, status.first, status.count, (reply, atMs) => {
        for (const field of status.fields) {
          readings[field.name] = field.read(reply, READ_DATA_AT, status.first);
        }
        report(readings, atMs);
      }),
    );

    const transitMs = (WRITE_OVERHEAD_BYTES + 2 * order.count) * bus.byteMs;
    let wanted: SetPoint = { azDeg: 0, elDeg: 0 };
    let wantedAtMs = 0;
    const sendSetPoint = client.writer(
      order.first,
      order.count,
      (request) => {
        const { azDeg, elDeg, azRateDegS = 0, elRateDegS = 0 } = wanted;
        const lateS = (clock.monotonicMs() + transitMs - wantedAtMs) / 1000;
        map.command.write(request, WRITE_DATA_AT, order.first, 'move');
        // Armed by the write that starts the motion, so a drive that restarts cannot lose it.
        map.timeout.write(request, WRITE_DATA_AT, order.first, commTimeoutMs);
        map.az.write(request, WRITE_DATA_AT, order.first, azDeg + azRateDegS * lateS);
        map.el.write(request, WRITE_DATA_AT, order.first, elDeg + elRateDegS * lateS);
        map.azRate.write(request, WRITE_DATA_AT, order.first, azRateDegS);
        map.elRate.write(request, WRITE_DATA_AT, order.first, elRateDegS);
      },
      { replaces: 'motion' },
    );

    let sentPolDeg: number | undefined;
    let orders = 0;
    const turnFeed = async (pol: Field, polDeg: number): Promise<void> => {
      const mine = orders;
      await sendSetPoint();
      if (orders !== mine) throw new BoresightError('superseded', 'a newer request took its place');
      sentPolDeg = undefined;
      await writeField(client, map.profile, pol, polDeg, { replaces: 'motion' });
      if (orders === mine) sentPolDeg = polDeg;
    };
    const stop = (): Promise<void> => {
      orders++;
      sentPolDeg = undefined;
      const urgently = { priority: 'urgent', replaces: 'motion' } as const;
      return writeField(client, map.profile, map.command, 'stop', urgently);
    };
    // Our polls would otherwise keep alive a moving set-point that an earlier run left behind.
    onConnect(stop);

    return {
      points: specsOf(status.fields),
      offlineAfterMs: Math.min(1500, commTimeoutMs),
      rotator: {
        capabilities: {
          resolutionDeg: options.resolutionDeg,
          hasElevation: true,
          hasPolarisation: options.polarisation,
          hasFeedback: true,
          takesRate: true,
          pollMs,
          commandMs: Math.max(50, 2 * (transitMs + WRITE_REPLY_BYTES * bus.byteMs)),
          azRangeDeg: rangeOf(map.az),
          elRangeDeg: rangeOf(map.el),
        },
        async moveTo(setPoint) {
          const { polDeg } = setPoint;
          checkRange(map.az, setPoint.azDeg);
          checkRange(map.el, setPoint.elDeg);
          checkRange(map.azRate, setPoint.azRateDegS ?? 0);
          checkRange(map.elRate, setPoint.elRateDegS ?? 0);
          const turns = map.pol && polDeg !== undefined && polDeg !== sentPolDeg;
          if (turns) checkRange(map.pol, polDeg);
          orders++;
          wanted = setPoint;
          wantedAtMs = clock.monotonicMs();
          await (turns ? turnFeed(map.pol, polDeg) : sendSetPoint());
        },
        stop,
        resetFault: () => writeField(client, map.profile, map.command, 'reset'),
      },
    };
  },
});
