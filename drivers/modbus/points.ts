import type { Readings } from '../../src/equipment/device.js';
import type { DriverContext } from '../driver.js';
import {
  inOrder,
  type LateValues,
  type PointDriver,
  type Writing,
} from '../profile/point-driver.js';
import { inTurn, loggingRefusal, patience } from '../profile/polling.js';
import type { Priority } from '../transport/bus.js';
import { ModbusClient, type ModbusOptions, READ_DATA_AT, WRITE_DATA_AT } from './client.js';
import type { Field } from './field.js';
import type { ModbusProfile } from './profile.js';
import { type Block, blocksOf, specsOf } from './register-map.js';
import { writeField } from './write-field.js';

type Write = (values: LateValues, sending: Writing) => Promise<void>;

export interface ModbusLayout {
  readonly profile: ModbusProfile;
  readonly fields: readonly Field[];
  /** The reads of one poll. */
  readonly polled: readonly Block[];
  readonly pollMs: number;
  /** Registers side by side are written in one request, whatever the profile says of function 16. */
  readonly joinsWrites?: boolean;
}

/** The length of the request that writes a block. */
export const writeBytes = ({ count }: Block): number => WRITE_DATA_AT + 2 * count + 2;

const shareAnAddress = (a: Field, b: Field): boolean =>
  a.table === b.table && a.register < b.register + b.size && b.register < a.register + a.size;

/** Registers that lie side by side share a request, if the device has function 16. */
function writesOf(fields: readonly Field[], hasFunction16: boolean): Block[] {
  const lastOf = (block: Block): number =>
    Math.max(...block.fields.map((field) => fields.indexOf(field)));
  return blocksOf(fields, 0)
    .flatMap((block) => {
      const joined = hasFunction16 || block.fields.some(({ size }) => size > 1);
      if (block.table === 'holding' && joined) return block;
      return block.fields.flatMap((field) => blocksOf([field], 0));
    })
    .sort((a, b) => lastOf(a) - lastOf(b));
}

/** Polls and sets the points of one Modbus unit. */
export function modbusPoints(
  context: DriverContext<ModbusOptions>,
  { profile, fields, polled, pollMs, joinsWrites = profile.writeFunction === 16 }: ModbusLayout,
): PointDriver {
  const { options, bus, report, poll } = context;
  const client = new ModbusClient(bus, options);
  const byName = new Map(fields.map((field) => [field.name, field]));
  const fieldOf = (point: string): Field => byName.get(point) as Field;
  const blockOf = (point: string): Block | undefined =>
    polled.find((block) => block.fields.includes(fieldOf(point)));

  const readerOf = (block: Block, priority: Priority): (() => Promise<void>) => {
    const { table, first, count } = block;
    const readings: Readings = {};
    const take = (reply: Buffer, atMs: number): void => {
      for (const field of block.fields)
        readings[field.name] = field.read(reply, READ_DATA_AT, first);
      report(readings, atMs);
    };
    return client.reader(table, first, count, take, { priority });
  };
  poll(pollMs, inTurn(polled.map((block) => loggingRefusal(context, readerOf(block, 'poll')))));

  const reader: PointDriver['reader'] = (points) => {
    const blocks = [...new Set(points.flatMap((point) => blockOf(point) ?? []))];
    return (sending) => inOrder(blocks, sending, (block) => readerOf(block, sending.priority)());
  };
  const writerOf = (block: Block, written: readonly Field[]): Write => {
    const transitMs = writeBytes(block) * bus.byteMs;
    const places = block.fields.map((field) => ({ field, index: written.indexOf(field) }));
    const [{ field: only, index: onlyAt }] = places as [(typeof places)[number]];
    if (block.count === 1) {
      return (values, sending) =>
        writeField(client, profile, only, values(transitMs)[onlyAt] ?? null, sending);
    }
    const write = client.writer(block.first, block.count);
    return (values, sending) =>
      write((request) => {
        const all = values(transitMs);
        for (const { field, index } of places) {
          field.write(request, WRITE_DATA_AT, block.first, all[index] ?? null);
        }
      }, sending);
  };
  /** A pulse reaches the point that it turns on, too. */
  const reachOf = (point: string): Field[] =>
    [point, fieldOf(point).point.pulses].flatMap((name) => byName.get(name ?? '') ?? []);

  return {
    points: specsOf(fields),
    pollMs,
    answerMs: options.timeoutMs,
    ...(polled.length > 0
      ? patience(pollMs, options.timeoutMs, polled.length)
      : { offlineAfterMs: Infinity }),
    source: (point) => (blockOf(point) ? 'asked' : 'none'),
    words(point) {
      const { names } = fieldOf(point).point;
      return names && Object.values(names);
    },
    overlaps: (a, b) =>
      reachOf(a).some((one) => reachOf(b).some((other) => shareAnAddress(one, other))),
    reader,
    writer(points) {
      const written = points.map(fieldOf);
      const writes = writesOf(written, joinsWrites).map((block) => writerOf(block, written));
      if (writes.length === 1) return writes[0] as Write;
      return (values, sending) => inOrder(writes, sending, (write) => write(values, sending));
    },
    async set(point, value, { urgent }) {
      const field = fieldOf(point);
      await writeField(client, profile, field, value, {
        priority: urgent ? 'urgent' : 'command',
        // A pulse that still waited would close the relay again, just after it was opened.
        replaces: field.point.pulses ?? point,
      });
      // The write has been confirmed, so a read that fails is left to the next poll.
      await Promise.allSettled([reader([point])({ priority: 'poll' })]);
    },
  };
}
