import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SnmpClient } from '../../drivers/snmp/client.js';
import { readEnvelope } from '../../drivers/snmp/envelope.js';
import { rawOf } from '../../drivers/snmp/field.js';
import { PDU, TAG } from '../../drivers/snmp/library.js';
import { readLogin } from '../../drivers/snmp/login.js';
import { walk } from '../../drivers/snmp/walk.js';
import { Bus } from '../../drivers/transport/bus.js';
import {
  OCTETS,
  pack,
  packOid,
  packPdu,
  packVarbind,
  packWhole,
} from '../../hil/emulators/snmp/ber.js';
import { parseConfig } from '../../src/assembly/config/load.js';
import { packagePath } from '../../src/core/package-files.js';
import { SnmpAgent } from '../../src/snmp/agent.js';
import { checkSnmp } from '../../src/snmp/check.js';
import { PROVISIONAL_ENTERPRISE } from '../../src/snmp/config.js';
import { mibText } from '../../src/snmp/mib.js';
import { startNotifier } from '../../src/snmp/notifier.js';
import { TrapListener } from '../../src/snmp/trap-listener.js';
import { MibView } from '../../src/snmp/view.js';
import { damaged } from '../drivers/snmp/damage.js';
import { BASE, datagramLine, SECRETS, USER, useSecrets } from '../drivers/snmp/support.js';
import { simRig } from '../support/rig.js';

const ATTEMPTS = { timeoutMs: 100, retries: 0 };
const PEER = '192.0.2.1';
const indexOf = (text) => [...Buffer.from(text)].join('.');
const message = (community, type, oids = [`${BASE}.1.1.1.0`], first = 0, second = 0) => {
  const pdu = packPdu(
    type,
    7,
    oids.map((oid) => packVarbind(oid, pack(TAG.null))),
    first,
    second,
  );
  return pack(0x30, packWhole(1), pack(OCTETS, Buffer.from(community)), pdu);
};
const GOOD = message(SECRETS.READ, PDU.get);

async function served(allow) {
  useSecrets();
  const ups = { driver: 'snmp', profile: 'ups-rfc1628', port: `udp://${PEER}:161`, pollMs: 60_000 };
  const rig = await simRig('drift', { mode: 'manual', station: { devices: { ups } } });
  const { station, clock } = rig;
  const view = new MibView(station, clock, BASE);
  const secrets = { community: SECRETS.READ, user: readLogin(USER, '.').user };
  const agent = new SnmpAgent(station, view, secrets, allow);
  const line = datagramLine(clock);
  const requests = [];
  line.attach((datagram) => {
    requests.push(datagram);
    const reply = agent.receive(datagram, PEER);
    if (reply) line.reply(reply);
  });
  const bus = new Bus(line.transport, clock);
  bus.start();
  await clock.advance(1);
  const clientOf = (keys) => new SnmpClient(bus, clock, readLogin(keys, '.'));
  const walked = async (keys) => {
    const found = {};
    for await (const each of walk(clientOf(keys), '1.3.6', ATTEMPTS)) found[each.oid] = rawOf(each);
    return found;
  };
  const read = (keys = { communityEnv: 'READ' }) => clock.settle(walked(keys));
  return { rig, station, clock, view, agent, requests, clientOf, read };
}

describe('the agent', () => {
  test.each([{ communityEnv: 'READ', version: 1 }, { communityEnv: 'READ' }, USER])(
    'gives the station to %j, and leaves out what is not known',
    async (login) => {
      const { rig, station, read } = await served();
      rig.signals('ups').set('chargePct', 87);
      station.alarms.define({ id: 'a.b', severity: 'major', action: '' }).set('ž'.repeat(300));
      await rig.advance(60);
      const found = await read(login);
      expect(found).toMatchObject({
        '1.3.6.1.2.1.1.5.0': 'bench',
        [`${BASE}.1.1.2.0`]: 1,
        [`${BASE}.1.2.1.7.${indexOf('dish')}`]: Math.round(rig.antenna().azDeg * 10_000),
        [`${BASE}.1.4.1.4.${indexOf('rotor')}`]: 1,
        [`${BASE}.1.5.1.3.${indexOf('a.b')}`]: 4,
        [`${BASE}.1.5.1.4.${indexOf('a.b')}`]: 'ž'.repeat(127),
        [`${BASE}.1.6.1.5.3.${indexOf('upschargePct')}`]: 87_000,
      });
      expect(Object.keys(found)).not.toContain(`${BASE}.1.6.1.5.3.${indexOf('upsminutesLeft')}`);
    },
  );

  test('the next of any OID is the first after it in a walk', async () => {
    const { view, read } = await served();
    const all = Object.keys(await read());
    const rank = (oid) => oid.replace(/\d+/g, (arc) => arc.padStart(10, '0'));
    const near = fc.tuple(
      fc.constantFrom(...all),
      fc.nat(30),
      fc.array(fc.nat(200), { maxLength: 2 }),
    );
    fc.assert(
      fc.property(near, ([known, length, more]) => {
        const oid = [...known.split('.').slice(0, length + 2), ...more].join('.');
        const next = view.next(oid);
        const wanted = all.find((other) => rank(other) > rank(oid));
        expect(next.type === TAG.endOfMibView ? undefined : next.oid).toBe(wanted);
        expect(view.get(oid).type < TAG.noSuchObject).toBe(all.includes(oid));
      }),
    );
  });

  test('refuses a set, and bounds a bulk request', async () => {
    const { agent, clock, clientOf } = await served();
    const name = [{ oid: `${BASE}.1.1.1.0`, type: TAG.string, value: 'other' }];
    const set = clientOf(USER).request((session, done) => session.set(name, done), ATTEMPTS);
    await expect(clock.settle(set)).rejects.toThrow(/NotWritable/);
    const bulk = agent.receive(message(SECRETS.READ, PDU.getBulk, [BASE], 0, 2 ** 31 - 1), PEER);
    expect(bulk.length).toBeGreaterThan(500);
    expect(bulk.length).toBeLessThan(1472);
  });

  test.each([
    { communityEnv: 'WRONG' },
    { ...USER, authPasswordEnv: 'WRONG' },
    { ...USER, privacyPasswordEnv: 'WRONG' },
    { user: 'anna', authPasswordEnv: 'AUTH' },
    { user: 'anna' },
    { user: '' },
  ])('gives nothing to %j, and logs no secret', async (login) => {
    const { read, station } = await served();
    const warn = vi.spyOn(station.log, 'warn');
    await expect(read(login)).rejects.toThrow(/check/);
    expect(JSON.stringify(warn.mock.calls)).not.toContain('secret-');
  });

  test('keeps to its allow-list and its rate', async () => {
    const { agent, clock } = await served(['192.0.2.0/24']);
    expect(agent.receive(GOOD, '198.51.100.1')).toBeUndefined();
    const answered = Array.from({ length: 2100 }, () => agent.receive(GOOD, PEER)).filter(Boolean);
    expect(answered).toHaveLength(2001);
    expect(agent.receive(GOOD, '192.0.2.2')).toBeDefined();
    await clock.advance(10);
    expect(agent.receive(GOOD, PEER)).toBeDefined();
  });

  test('shuts out for a minute an address that guesses, but not one that knew the secret', async () => {
    const { agent, clock } = await served();
    const [guesser, mistaken] = ['192.0.2.2', '192.0.2.3'];
    agent.receive(GOOD, PEER);
    for (let guess = 0; guess < 6; guess++) {
      for (const address of [PEER, guesser]) agent.receive(message(`g${guess}`, PDU.get), address);
      agent.receive(message('the same', PDU.get), mistaken);
    }
    const served3 = () =>
      [PEER, guesser, mistaken].map((from) => Boolean(agent.receive(GOOD, from)));
    expect(served3()).toEqual([true, false, true]);
    await clock.advance(60_000);
    expect(served3()).toEqual([true, true, true]);
  });

  test('survives damaged requests, and answers none that is malformed', async () => {
    const { agent, clock, requests, read } = await served();
    const before = Object.keys(await read(USER));
    const seeds = [
      GOOD,
      message(SECRETS.READ, PDU.getBulk, [BASE, BASE], 1, 9),
      requests[0],
      requests[1],
    ];
    for (const [index, change] of fc.sample(damaged, 1600).entries()) {
      const datagram = change(seeds[index % seeds.length]);
      const reply = agent.receive(datagram, PEER);
      if (readEnvelope(datagram) === null) expect(reply).toBeUndefined();
      else if (reply) expect(readEnvelope(reply)).not.toBeNull();
    }
    await clock.advance(5000);
    expect(Object.keys(await read())).toEqual(before);
  });
});

describe('notifications', () => {
  async function notified(keys) {
    const { rig, station, view, clock } = await served();
    const line = datagramLine(clock);
    const heard = [];
    line.attach((datagram) => {
      const raised = datagram.includes(packOid(`${BASE}.0.1`));
      const id = /[a-z]+\.[a-z]+/.exec(datagram.toString('latin1').split('bench')[1])[0];
      heard.push(`${id} ${raised ? 'raised' : 'cleared'}`);
      const { pduAt, pduType } = readEnvelope(datagram);
      if (pduType === PDU.inform)
        line.reply(Buffer.from(datagram).fill(PDU.response, pduAt, pduAt + 1));
    });
    const login = { version: 1, community: 'c' };
    const stop = startNotifier(station, view, [{ transport: line.transport, login, ...keys }]);
    onTestFinished(() => clock.settle(stop()));
    const alarm = (id, severity) => station.alarms.define({ id, severity, action: '' });
    return { rig, line, heard, alarm };
  }

  test('one trap for each raising and clearing that is grave enough', async () => {
    const { rig, heard, alarm } = await notified({ inform: false, minSeverity: 'major' });
    const [grave, mild] = [alarm('dish.grave', 'major'), alarm('dish.mild', 'minor')];
    grave.set('So');
    mild.set('So');
    grave.set('Otherwise');
    await rig.command({ type: 'acknowledge', alarm: 'dish.grave' });
    grave.set(null);
    await rig.advance(10);
    expect(heard).toEqual(['dish.grave raised', 'dish.grave cleared']);
  });

  test('informs wait out an outage in order, with an alarm', async () => {
    const { rig, line, heard, alarm } = await notified({ inform: true, minSeverity: 'major' });
    line.setState('cut');
    const grave = alarm('dish.grave', 'major');
    grave.set('So');
    grave.set(null);
    await rig.advance(60);
    expect(rig.activeAlarms()).toEqual(['station.snmp']);
    line.setState('connected');
    await rig.advance(40);
    expect(heard).toEqual(['dish.grave raised', 'dish.grave cleared']);
    expect(rig.activeAlarms()).toEqual([]);
  });
});

test("only a well-formed trap from a device's address has it read, and an inform is acknowledged", async () => {
  const { rig, station } = await served();
  const listener = new TrapListener(station);
  const inform = message('any', PDU.inform);
  const charge = () => station.devices.get('ups').values.chargePct;
  rig.signals('ups').set('chargePct', 40);
  expect(listener.receive(inform, '192.0.2.2')).toBeUndefined();
  expect(listener.receive(inform.subarray(0, -1), PEER)).toBeUndefined();
  expect(listener.receive(GOOD, PEER)).toBeUndefined();
  await rig.advance(1);
  expect(charge()).toBe(0);
  expect(listener.receive(inform, PEER)).toEqual(message('any', PDU.response));
  await rig.advance(0.2);
  expect(charge()).toBe(40);
});

describe('the config', () => {
  const check = (snmp) => {
    useSecrets();
    vi.stubEnv('USUAL', 'public');
    return checkSnmp(
      parseConfig({ station: { id: 's', latitudeDeg: 0, longitudeDeg: 0 }, snmp }),
      '.',
    );
  };

  test.each([
    [{}, /snmp.communityEnv: missing/],
    [{ communityEnv: 'NO_SUCH_VARIABLE' }, /NO_SUCH_VARIABLE is not set/],
    [{ user: 'anna' }, /authPasswordEnv: missing/],
    [{ communityEnv: 'USUAL', host: '0.0.0.0' }, /no secret; choose another/],
    [{ communityEnv: 'READ', enterprise: 32473.7 }, /enterprise: .*in quotes/],
    [{ ...USER, traps: [{ host: 'noc', inform: false }] }, /traps.0.inform: version 3/],
  ])('refuses %j', (snmp, problem) => expect(() => check(snmp)).toThrow(problem));

  test('warns of a community beyond loopback', () => {
    expect(check({ communityEnv: 'USUAL' })).toEqual([]);
    expect(check({ ...USER, host: '0.0.0.0' })).toEqual([]);
    expect(check({ communityEnv: 'READ', host: '0.0.0.0' })).toEqual([
      expect.stringMatching(/plain text/),
    ]);
  });
});

test('the shipped MIB is the one that "boresight snmp mib" prints', () => {
  const shipped = readFileSync(packagePath('config/BORESIGHT-MIB.txt'), 'utf8');
  expect(shipped).toBe(`${mibText(PROVISIONAL_ENTERPRISE)}\n`);
});
