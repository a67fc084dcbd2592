import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SnmpClient } from '../../../drivers/snmp/client.js';
import { draftProfile } from '../../../drivers/snmp/draft.js';
import { readEnvelope } from '../../../drivers/snmp/envelope.js';
import { rawOf, SnmpField } from '../../../drivers/snmp/field.js';
import { PDU, TAG } from '../../../drivers/snmp/library.js';
import { snmpProfileSchema } from '../../../drivers/snmp/profile.js';
import { walk } from '../../../drivers/snmp/walk.js';
import { OCTETS, pack, packPdu, packVarbind, packWhole } from '../../../hil/emulators/snmp/ber.js';
import { validate } from '../../../src/core/validate.js';
import { parseYaml } from '../../../src/core/yaml-file.js';
import { damaged } from './damage.js';
import { BASE, polled, USER } from './support.js';

const response = (id, varbinds, version = 1) =>
  pack(
    0x30,
    packWhole(version),
    pack(OCTETS, Buffer.from('public')),
    packPdu(PDU.response, id, varbinds),
  );
const fieldOf = (keys) => {
  const { points } = validate(snmpProfileSchema, {
    points: { p: { oid: `${BASE}.1.0`, ...keys } },
  });
  return new SnmpField('p', points.p);
};
const bytes = fc.uint8Array({ maxLength: 300 }).map((array) => Buffer.from(array));

test('a whole message is read, and no part of one, nor one with more after it', () => {
  fc.assert(
    fc.property(fc.integer(), bytes, (id, text) => {
      const whole = response(id, [packVarbind(`${BASE}.1.0`, pack(OCTETS, text))]);
      expect(readEnvelope(whole)).toMatchObject({ id, name: 'public', pduType: PDU.response });
      expect(whole[readEnvelope(whole).pduAt]).toBe(PDU.response);
      const parts = [...whole.keys()].map((length) => whole.subarray(0, length));
      expect([...parts, Buffer.concat([whole, Buffer.of(0)])].filter(readEnvelope)).toEqual([]);
    }),
    { numRuns: 50 },
  );
});

test.each([{ version: 1 }, {}, { user: 'anna' }, USER])(
  'no datagram throws, with %j',
  async (login) => {
    const { clock, device, wire, emulator, sent } = await polled({
      ...login,
      profile: 'ups-rfc1628',
    });
    const changes = fc.sample(damaged, 200);
    wire.tamper = (answer, reply) => reply(changes.pop()?.(answer) ?? answer);
    while (changes.length > 0) await clock.advance(10_000);
    wire.tamper = () => undefined;
    for (const change of fc.sample(damaged, 300)) emulator.receive(change(sent.at(-1)));
    wire.tamper = null;
    await clock.advance(70_000);
    expect(device.values).toMatchObject({ chargePct: 0, unread: '' });
  },
);

test('a malformed answer changes nothing, and the true one behind it is taken', async () => {
  const plant = { signals: { chargePct: 80 } };
  const { clock, device, wire, sent } = await polled({ profile: 'ups-rfc1628' }, plant);
  const before = { ...device.values };
  wire.tamper = (answer, reply) => {
    for (const length of answer.keys()) reply(answer.subarray(0, length));
    reply(answer, 1);
  };
  const seen = [];
  device.onReading(() => seen.push({ ...device.values }));
  await clock.advance(4000);
  expect(seen).toEqual([before, before]);
  expect(sent).toHaveLength(3);
});

test('a number that is set reads back within half a step', () => {
  const scales = fc.constantFrom(1, 0.1, 0.01, -0.5, 1e-6);
  fc.assert(
    fc.property(scales, fc.double({ min: -2000, max: 2000, noNaN: true }), (scale, value) => {
      const field = fieldOf({ scale, offset: 3, access: 'read-write', min: -2000, max: 2000 });
      const back = field.decode(rawOf(field.encode(value)));
      expect(Math.abs(back - value)).toBeLessThanOrEqual(Math.abs(scale) / 2 + 1e-9);
    }),
  );
});

test.each([
  [TAG.counter64, '00ffffffffff', 2 ** 40 - 1],
  [TAG.opaque, '9f78043dcccccd', 0.1],
  [TAG.string, Buffer.from(' -23.5\0').toString('hex'), -23.5],
])('type %d with %s is the number %d', (type, hex, value) => {
  expect(fieldOf({}).decode(rawOf({ type, value: Buffer.from(hex, 'hex') }))).toBe(value);
});

test('any text from a device stays text, in a point and in a draft', () => {
  const text = fc.oneof(
    bytes,
    fc.string({ unit: 'binary' }).map((each) => Buffer.from(each)),
  );
  fc.assert(
    fc.property(text, fc.constantFrom(TAG.string, TAG.opaque), (value, type) => {
      const varbind = { oid: `${BASE}.1.0`, type, value };
      expect(fieldOf({ type: 'text' }).decode(rawOf(varbind))).not.toMatch(/\p{Cc}/u);
      const draft = parseYaml(
        draftProfile(value.toString(), [varbind]),
        'draft',
        snmpProfileSchema,
      );
      expect(Object.keys(draft.value.points)).toEqual(['p1_0']);
    }),
  );
});

test('a draft of more values than a profile holds is still a profile', () => {
  const found = [...Array(300).keys()].map((n) => ({ oid: `${BASE}.${n}.0`, type: 2, value: n }));
  const { points } = parseYaml(draftProfile('many', found), 'draft', snmpProfileSchema).value;
  expect(Object.keys(points)).toHaveLength(256);
});

test.each([0, 1])(
  'a walk finds each value once, and refuses a circle, on wire version %d',
  async (version) => {
    const { bus, clock, wire } = await polled({ profile: 'apc-pdu', pollMs: 3_600_000 });
    const client = new SnmpClient(bus, clock, { version, community: 'public' });
    const walked = async (branch) => {
      const oids = [];
      for await (const { oid } of walk(client, branch, { timeoutMs: 100, retries: 0 }))
        oids.push(oid);
      return oids;
    };
    const all = await clock.settle(walked('1.3.6.1.4.1'));
    expect(new Set(all).size).toBe(26);
    expect(await clock.settle(walked(all[0]))).toEqual([all[0]]);
    const same = [packVarbind(all[0], packWhole(1))];
    wire.tamper = (answer, reply) => reply(response(readEnvelope(answer).id, same, version));
    await expect(clock.settle(walked('1.3.6.1.4.1'))).rejects.toThrow(/circle/);
  },
);
