import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readEnvelope } from '../../../drivers/snmp/envelope.js';
import { PDU, TAG } from '../../../drivers/snmp/library.js';
import { refuseIfMissing } from '../../../drivers/snmp/writer.js';
import { OCTETS, pack, packPdu, packVarbind, packWhole } from '../../../hil/emulators/snmp/ber.js';
import { parseConfig } from '../../../src/assembly/config/load.js';
import { createStation } from '../../../src/assembly/station.js';
import { packagePath } from '../../../src/core/package-files.js';
import { scratchFolder } from '../../support/program.js';
import { simRig } from '../../support/rig.js';
import { BASE, polled, profileFile, snmpBench, USER, useSecrets } from './support.js';

const UPS = { profile: 'ups-rfc1628', communityEnv: 'READ' };
const PDU_STRIP = { profile: 'apc-pdu', communityEnv: 'READ' };
const setsIn = (sent) => sent.filter((bytes) => readEnvelope(bytes).pduType === PDU.set);

describe('reading and setting', () => {
  test.each([
    { version: 1, communityEnv: 'READ', writeCommunityEnv: 'WRITE' },
    { version: '2c', communityEnv: 'READ' },
    {},
    { user: 'anna' },
    { user: 'anna', auth: 'md5', authPasswordEnv: 'AUTH' },
    USER,
    { ...USER, privacy: 'aes256' },
    { ...USER, privacy: 'aes256-cisco' },
    { ...USER, auth: 'sha512' },
  ])('works with %j', async (login) => {
    const signals = { currentA: 1.4, outlet2: true };
    const bench = await polled({ profile: 'apc-pdu', ...login }, { signals });
    expect(bench.device.values).toMatchObject({ ...signals, outlet1: false, unread: '' });
    await bench.set('outlet1', true);
    expect([bench.signals.get('outlet1'), bench.device.values.outlet1]).toEqual([true, true]);
  });

  test('an outlet is switched by its command, whose codes are the reverse of its state', async () => {
    const { set, sent } = await polled(PDU_STRIP);
    await set('outlet3', true);
    const command = packVarbind('1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.3', packWhole(1));
    expect(setsIn(sent)[0].includes(command)).toBe(true);
  });

  test('the modem takes its units, and CW is 0', async () => {
    const { set, sent, device } = await polled({ profile: 'newtec-modem' });
    await set('frequencyMHz', 2149.999999);
    await set('txLevelDbm', -12.3);
    await set('cw', true);
    const modulator = '1.3.6.1.4.1.5835.5.2.1000.1';
    const wanted = [
      packVarbind(`${modulator}.6.0`, packWhole(2_149_999_999, 66)),
      packVarbind(`${modulator}.11.0`, packWhole(-123)),
      packVarbind(`${modulator}.13.0`, packWhole(0)),
    ];
    expect(wanted.filter((bytes) => !Buffer.concat(sent).includes(bytes))).toEqual([]);
    expect(device.values).toMatchObject({ frequencyMHz: 2149.999999, txLevelDbm: -12.3, cw: true });
  });

  test('codes for "no value" are null, and points of one OID agree', async () => {
    const signals = { chargePct: -1, minutesLeft: 0, inputV: 2369, onBattery: true };
    const { device } = await polled(UPS, { signals });
    const unknown = { chargePct: null, minutesLeft: null, inputV: null };
    expect(device.values).toMatchObject({ ...unknown, onBattery: true, source: 'battery' });
  });

  test('version 3 goes on for hours of simulated time, between polls longer than its window', async () => {
    const { clock, device, signals } = await polled({
      ...USER,
      profile: 'ups-rfc1628',
      pollMs: 600_000,
    });
    signals.set('chargePct', 55);
    await clock.advance(3 * 3_600_000);
    expect([device.online, device.values.chargePct]).toEqual([true, 55]);
  });

  test('a request that is too big is split', async () => {
    const { device } = await polled(PDU_STRIP, { emulator: { mostOids: 2 } });
    expect(Object.values(device.values)).not.toContain(null);
  });

  test('a trap prompts a poll, and a storm of them only a few', async () => {
    const bench = await polled({ ...UPS, pollMs: 60_000 }, { emulator: { traps: true } });
    bench.signals.set('onBattery', true);
    await bench.clock.advance(100);
    expect(bench.device.values.onBattery).toBe(true);
    bench.sent.length = 0;
    for (let pct = 1; pct <= 100; pct++) {
      bench.signals.set('chargePct', pct);
      await bench.clock.advance(10);
    }
    await bench.clock.advance(300);
    expect(bench.device.values.chargePct).toBe(100);
    expect(bench.sent.length).toBeLessThanOrEqual(6);
  });

  test('a device that answers each request with a trap is not flooded, and no timer is left', async () => {
    const started = vi.spyOn(globalThis, 'setTimeout');
    const cleared = vi.spyOn(globalThis, 'clearTimeout');
    const { clock, device, wire, sent } = await polled(UPS);
    const trap = pack(0x30, packWhole(1), pack(OCTETS), packPdu(PDU.trap, 1, []));
    wire.tamper = (_, reply) => reply(trap);
    await clock.advance(60_000);
    expect(sent.length).toBeLessThan(130);
    expect(started.mock.calls.length - cleared.mock.calls.length).toBeLessThanOrEqual(4);
    await device.stop();
    expect(cleared.mock.calls.length).toBe(started.mock.calls.length);
  });

  test('the profile in the manual works', async () => {
    const manual = readFileSync(packagePath('docs/snmp.md'), 'utf8');
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    const profile = folder.write('rack.yaml', /```yaml\n(version: 1.*?)```/s.exec(manual)[1]);
    const { device, set } = await polled({ profile }, { signals: { temperatureC: 21.3 } });
    await set('limitC', 45);
    expect(device.values).toMatchObject({
      temperatureC: 21.3,
      door: 'shut',
      fan: false,
      limitC: 45,
    });
  });
});

describe('a network that loses and delays', () => {
  test('one lost datagram costs no reading', async () => {
    const { clock, device, wire } = await polled(UPS);
    let count = 0;
    wire.tamper = (bytes, reply) => ++count % 2 === 0 && reply(bytes);
    const seen = new Set();
    device.onReading(() => seen.add(device.values.chargePct));
    await clock.advance(60_000);
    expect([...seen]).toEqual([0]);
  });

  test('an ordinary set is sent once, and an urgent one again', async () => {
    const { set, sent, wire } = await polled(PDU_STRIP);
    wire.tamper = () => undefined;
    await expect(set('outlet1', true)).rejects.toThrow(/may have taken effect/);
    expect(setsIn(sent)).toHaveLength(1);
    await expect(set('outlet1', false, { urgent: true })).rejects.toMatchObject({
      code: 'timeout',
    });
    expect(setsIn(sent)).toHaveLength(3);
  });

  test('a set waits for no poll, and the late answer to that poll does not undo it', async () => {
    const bench = await polled(PDU_STRIP, { signals: { outlet1: true } }, 1900);
    let held;
    bench.wire.tamper = (bytes, reply) => (held ? reply(bytes) : (held = bytes));
    await bench.clock.advance(200);
    const startMs = bench.clock.monotonicMs();
    await bench.set('outlet1', false, { urgent: true });
    expect(bench.clock.monotonicMs() - startMs).toBeLessThan(50);
    bench.line.reply(held);
    await bench.clock.advance(100);
    expect(bench.device.values.outlet1).toBe(false);
  });

  test.each([UPS, { ...USER, profile: 'ups-rfc1628' }])(
    'a silent device is taken back',
    async (given) => {
      const { clock, device, line } = await polled(given);
      line.setState('cut');
      await clock.advance(60_000);
      expect([device.online, device.values.chargePct]).toEqual([false, null]);
      line.setState('connected');
      await clock.advance(5000);
      expect([device.online, device.values.chargePct]).toEqual([true, 0]);
    },
  );

  test('an answer that is not signed is not believed by a user with a password', async () => {
    const oid = `${BASE}.1.0`;
    const bench = await polled({ ...USER, profile: profileFile({ level: { oid } }) });
    bench.wire.tamper = (bytes, reply) => {
      const { id, engineId } = readEnvelope(bytes);
      const [engine, none, zero] = [pack(OCTETS, engineId), pack(OCTETS), packWhole(0)];
      const header = [packWhole(id), packWhole(1500), pack(OCTETS, Buffer.of(0)), packWhole(3)];
      const security = pack(
        0x30,
        engine,
        zero,
        zero,
        pack(OCTETS, Buffer.from('anna')),
        none,
        none,
      );
      const pdu = packPdu(PDU.response, 1, [packVarbind(oid, packWhole(7))]);
      const parts = [pack(0x30, ...header), pack(OCTETS, security), pack(0x30, engine, none, pdu)];
      const unsigned = pack(0x30, packWhole(3), ...parts);
      expect(readEnvelope(unsigned)).toMatchObject({ id, security: 0 });
      reply(unsigned);
    };
    await bench.clock.advance(2000);
    expect(bench.device.values.level).toBe(0);
  });
});

describe('mistakes are named, with their remedy and without a secret', () => {
  test.each([
    [{ communityEnv: 'WRONG' }, { communityEnv: 'READ' }, /no answer; check .* the community/],
    [{ ...USER, user: 'bob' }, USER, /does not know this user; check user/],
    [{ ...USER, authPasswordEnv: 'WRONG' }, USER, /check auth and its password/],
    [{ ...USER, privacyPasswordEnv: 'WRONG' }, USER, /check privacy and its password/],
    [{ user: 'anna' }, USER, /check auth and privacy/],
  ])('%j', async (login, emulator, problem) => {
    const { clock, device } = snmpBench({ profile: 'ups-rfc1628', ...login }, { emulator });
    const reasons = new Set();
    device.onStatus(() => reasons.add(device.offlineReason));
    await clock.advance(60_000);
    expect([...reasons]).toEqual([expect.stringMatching(problem)]);
    expect(device.offlineReason).not.toContain('secret-');
  });

  test.each([1, '2c'])(
    'a wrong OID or type spoils no other point, in version %s',
    async (version) => {
      const real = { good: { oid: `${BASE}.1.0` }, name: { oid: `${BASE}.2.0`, type: 'text' } };
      const profile = profileFile({
        bare: { oid: `${BASE}.1` },
        extra: { oid: `${BASE}.9.0`, optional: true },
        good: real.good,
        name: { oid: real.name.oid },
      });
      const plant = {
        emulator: { profile: profileFile(real) },
        signals: { good: 5, name: 'rack 1' },
      };
      const { device, warnings } = await polled({ profile, version }, plant, 10_000);
      expect(device.values).toMatchObject({ good: 5, bare: null, name: null, extra: null });
      expect(device.values.unread).toMatch(/^bare: it has no .*\.0 added\. name: .*"type: text"$/);
      expect(warnings).toHaveLength(2);
    },
  );

  test.each([1, '2c'])(
    'a profile for another device leaves it offline, in version %s',
    async (version) => {
      const { clock, device } = snmpBench({ ...UPS, version }, { emulator: PDU_STRIP });
      const states = new Set();
      device.onStatus(() => states.add(device.online));
      await clock.advance(20_000);
      expect([...states]).toEqual([false]);
      expect(device.offlineReason).toMatch(/none of the profile's OIDs/);
    },
  );

  const limit = { oid: `${BASE}.1.0`, access: 'read-write', min: 0, max: 60 };
  test.each([
    ['2c', { syntax: 'gauge' }, {}, /WrongType.*try "syntax: gauge"/],
    [1, { syntax: 'gauge' }, {}, /BadValue.*try "syntax: gauge"/],
    ['2c', { max: 10 }, {}, /WrongValue.*check min, max and scale/],
    ['2c', {}, { writeCommunityEnv: 'WRITE' }, /NoAccess.*writeCommunityEnv/],
  ])('a set that version %s refuses for %j %j', async (version, real, keys, problem) => {
    const emulator = { ...keys, profile: profileFile({ limit: { ...limit, ...real } }) };
    const { set } = await polled({ version, profile: profileFile({ limit }) }, { emulator });
    await expect(set('limit', 45)).rejects.toThrow(problem);
  });

  const build = (keys) => () => {
    useSecrets();
    const station = { id: 's', latitudeDeg: 0, longitudeDeg: 0 };
    const unit = { driver: 'snmp', port: 'udp://127.0.0.1:1', profile: 'ups-rfc1628', ...keys };
    createStation(parseConfig({ station, devices: { unit } }));
  };

  test.each([
    [{ port: 'tcp://127.0.0.1:1' }, /unit.port: .*write udp:/],
    [{ port: 'udp://127.0.0.1' }, /write udp:\/\/HOST:PORT/],
    [{ community: 'x' }, /did you mean "communityEnv"/],
    [{ communityEnv: 'NO_SUCH_VARIABLE' }, /communityEnv: NO_SUCH_VARIABLE is not set/],
    [{ communityEnv: 'hunter2' }, /communityEnv: this variable is not set/],
    [{ version: 3 }, /user: missing/],
    [{ ...USER, version: 1 }, /only version 3 has users/],
    [{ ...USER, communityEnv: 'READ' }, /not both/],
    [{ user: 'anna', privacyPasswordEnv: 'PRIVACY' }, /authPasswordEnv: missing/],
    [{ profile: 'example-ups' }, /takes a snmp profile/],
  ])('in the config: %j', (keys, problem) => expect(build(keys)).toThrow(problem));

  test.each([
    [{ oid: 'sysUpTime.0' }, /unit.yaml:1: points.p.oid: give an OID in numbers/],
    [{ oid: `${BASE}.4294967296` }, /give an OID in numbers/],
    [{ type: 'boolean' }, /whenTrue: missing/],
    [{ whenTrue: 1, access: 'read-write' }, /whenFalse: missing/],
    [{ whenTrue: 1, whenFalse: [0, 1] }, /whenTrue has this value too/],
    [{ access: 'write' }, /needs a min/],
    [{ access: 'write', syntax: 'gauge', min: -1, max: 1 }, /does not fit an SNMP gauge/],
  ])('in a profile: %j', (point, problem) => {
    expect(build({ profile: profileFile({ p: { oid: `${BASE}.1.0`, ...point } }) })).toThrow(
      problem,
    );
  });
});

test('a scenario emulates it without its community, the same way each time', async () => {
  const run = async () => {
    const ups = { driver: 'snmp', profile: 'ups-rfc1628', communityEnv: 'NO_SUCH_VARIABLE' };
    const rig = await simRig('drift', { mode: 'manual', station: { devices: { ups } } });
    const times = [];
    rig.station.devices.get('ups').onReading((_, atMs) => times.push(atMs));
    rig.inject({ type: 'signal', device: 'ups', name: 'onBattery', value: true });
    await rig.advance(30);
    expect(rig.station.snapshot().devices.ups).toMatchObject({ online: true, onBattery: true });
    return times;
  };
  expect(await run()).toEqual(await run());
});

test('a set that is answered with "no such instance" and no error status is refused', () => {
  const answer = (type) => () => refuseIfMissing('pdu', [{ oid: '1.3.6.1.9', type, value: null }]);
  expect(answer(TAG.noSuchInstance)).toThrow(/pdu has no 1.3.6.1.9/);
  expect(answer(TAG.integer)).not.toThrow();
});
