import type { Readings } from '../../src/equipment/device.js';
import { defineDriver, type Driver, type DriverContext } from '../driver.js';
import { inTurn, loggingRefusal, patience, pollOption } from '../profile/polling.js';
import { fromProfile, profileOption } from '../profile/file.js';
import { ModbusClient, type ModbusOptions, modbusOptions, READ_DATA_AT } from './client.js';
import type { Field } from './field.js';
import { modbusProfileSchema } from './profile.js';
import { blocksOf, RegisterMap, specsOf } from './register-map.js';
import { writeField } from './write-field.js';

type Options = ModbusOptions & { readonly profile: string; readonly pollMs?: number | undefined };

/** A device that is nothing but the points of its profile. */
export function createModbusDevice(context: DriverContext<Options>): Driver {
  const { options, baseDir, bus, report, poll } = context;
  const map = fromProfile(
    options.profile,
    baseDir,
    modbusProfileSchema,
    (data) => new RegisterMap(data),
  );
  const { profile } = map;
  const pollMs = options.pollMs ?? profile.pollMs;
  const client = new ModbusClient(bus, options);
  const readable = map.fields.filter((field) => field.readable);

  const readerOf = new Map<Field, () => Promise<void>>();
  const readers = blocksOf(readable, profile.maxGap).map(({ table, first, count, fields }) => {
    const readings: Readings = {};
    const read = client.reader(table, first, count, (reply, atMs) => {
      for (const field of fields) readings[field.name] = field.read(reply, READ_DATA_AT, first);
      report(readings, atMs);
    });
    for (const field of fields) readerOf.set(field, read);
    return loggingRefusal(context, read);
  });
  poll(pollMs, inTurn(readers));

  return {
    points: specsOf(map.fields),
    ...(readers.length > 0 ? patience(pollMs) : { offlineAfterMs: Infinity }),
    async set(point, value, { urgent }) {
      const field = map.find(point) as Field;
      await writeField(client, profile, field, value, {
        priority: urgent ? 'urgent' : 'command',
        // A pulse that still waited would close the relay again, just after it was opened.
        replaces: field.point.pulses ?? point,
      });
      // The write has been confirmed, so a read that fails is left to the next poll.
      await Promise.allSettled([readerOf.get(field)?.()]);
    },
  };
}

export const modbus = defineDriver({
  name: 'modbus',
  summary: 'Any Modbus RTU or TCP device, from a profile',
  checkedAgainst: 'pymodbus, in RTU and TCP',
  options: { ...modbusOptions, profile: profileOption, pollMs: pollOption.optional() },
  create: createModbusDevice,
});
