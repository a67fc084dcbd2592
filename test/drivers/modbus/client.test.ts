import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ModbusClient } from '../../../drivers/modbus/client.js';
import { rtuFraming, tcpFraming } from '../../../drivers/modbus/framing.js';
import { Bus } from '../../../drivers/transport/bus.js';
import { MemoryLine } from '../../../drivers/transport/memory.js';
import { ModbusUnit } from '../../../hil/emulators/modbus/unit.js';
import { SimClock } from '../../../src/core/sim-clock.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** Each register below 0x3000 holds its own address. */
const bank = {
  read: (_table, address) => (address < 0x3000 ? address : undefined),
  write: () => {},
};

async function link(framing = 'rtu', address = 1) {
  const clock = new SimClock();
  const line = new MemoryLine(clock, { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1 });
  const bus = new Bus(line.transport, clock);
  const sent = [];
  const mishaps = [];
  const reply = (bytes, delayMs = 10) => line.reply(bytes, delayMs);
  const send = (bytes) => (mishaps.length > 0 ? mishaps.shift()(bytes, reply) : reply(bytes));
  const unit = new ModbusUnit({ options: { address, framing }, send }, bank);
  line.attach((bytes) => unit.receive(bytes));
  bus.onWrite((bytes) => sent.push(bytes));
  bus.start();
  await clock.advance(0);
  const client = new ModbusClient(bus, { address, framing, timeoutMs: 100 });
  const read = (register) =>
    clock.settle(client.read('holding', register, 1)).then(
      (data) => data.readUInt16BE(),
      ({ code }) => code,
    );
  return { clock, bus, client, sent, mishaps, read };
}

describe('the bytes of a request', () => {
  it.each([
    [1, (client) => client.read('holding', 0x2102, 2), '01 03 21 02 00 02 6F F7'],
    [2, (client) => client.read('holding', 0, 1), '02 03 00 00 00 01 84 39'],
    [1, (client) => client.read('discrete', 0, 8), '01 02 00 00 00 08 79 CC'],
    [1, (client) => client.writeCoil(0, true), '01 05 00 00 FF 00 8C 3A'],
    [1, (client) => client.writeCoilValue(0x200, 7), '01 05 02 00 00 07 8D B0'],
    [1, (client) => client.writeRegister(0x2000, 0x12), '01 06 20 00 00 12 02 07'],
  ])('match the published example %#', async (address, request, bytes) => {
    const { clock, client, sent } = await link('rtu', address);
    // A first read shows that the line does not echo.
    await clock.settle(client.read('holding', 0, 1));
    await clock.settle(request(client));
    expect(sent.slice(1)).toEqual([hex(bytes)]);
  });
});

describe.each(['rtu', 'tcp'])('a %s client', (framing) => {
  it('gives an exception in words', async () => {
    const { clock, client } = await link(framing);
    await expect(clock.settle(client.read('input', 0x4000, 1))).rejects.toMatchObject({
      code: 'rejected',
      message: expect.stringMatching(/16384.*Illegal data address/),
    });
  });

  it('finds the answer after noise, one byte at a time', async () => {
    const { read, mishaps } = await link(framing);
    mishaps.push((bytes, reply) =>
      [0, 1, 3, 0xff, 1, ...bytes].forEach((byte) => reply(Buffer.of(byte))),
    );
    expect(await read(77)).toBe(77);
  });

  it('never takes a late answer for a later request, however late', async () => {
    for (let lateMs = 110; lateMs < 1500; lateMs += 23) {
      const { read, mishaps } = await link(framing);
      mishaps.push((bytes, reply) => reply(bytes, lateMs));
      expect(await read(1)).toBe('timeout');
      let answer;
      for (let register = 2; register < 14; register++) {
        answer = await read(register);
        expect([register, 'timeout', 'protocol'], `${lateMs} ms late`).toContain(answer);
      }
      expect(answer).toBe(13);
    }
  });

  it('goes on after an answer that is lost or cut off', async () => {
    const { read, mishaps } = await link(framing);
    mishaps.push(() => {});
    expect([await read(1), await read(2)]).toEqual(['timeout', 2]);
    mishaps.push((bytes, reply) => reply(bytes.subarray(0, -1)));
    expect([await read(3), await read(4)]).toEqual(['protocol', 4]);
  });

  it('keeps concurrent reads apart', async () => {
    const { clock, client } = await link(framing);
    const reads = [5, 6, 7].map((register) => client.read('holding', register, 1));
    expect(await clock.settle(Promise.all(reads))).toEqual(['0005', '0006', '0007'].map(hex));
  });

  it('has a parser and an emulator that survive any bytes', () => {
    const request = hex('01 03 00 00 00 01 84 0A');
    const parser = framing === 'rtu' ? rtuFraming : tcpFraming();
    const unit = new ModbusUnit({ options: { framing }, send: () => {} }, bank);
    const bytes = fc.array(fc.oneof(fc.nat(3), fc.nat(16), fc.nat(255)), {
      maxLength: 60,
      size: 'max',
    });
    const property = fc.property(bytes, (noise) => {
      unit.receive(Buffer.from(noise));
      try {
        parser.unwrap(request, Buffer.from(noise));
      } catch (error) {
        expect(error.code).toBe('protocol');
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe('an RTU line', () => {
  it('believes no answer with a wrong bit', async () => {
    const { read, mishaps } = await link();
    for (let bit = 0; bit < 56; bit++) {
      mishaps.push((bytes, reply) =>
        reply(bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit % 8)) : byte))),
      );
      expect([await read(1), await read(2)]).toEqual(['protocol', 2]);
    }
  });

  it('has an emulator that ignores a write with a wrong CRC', () => {
    const written = [];
    const unit = new ModbusUnit(
      { options: {}, send: () => {} },
      { write: (...write) => void written.push(write) },
    );
    unit.receive(hex('01 06 20 00 00 12 02 08'));
    unit.receive(hex('01 06 20 00 00 01 43 CA'));
    expect(written).toEqual([['holding', 0x2000, [1]]]);
  });

  it('refuses the broadcast address', async () => {
    await expect(link('rtu', 0)).rejects.toThrow(/1 to 247/);
  });
});
