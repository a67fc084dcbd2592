// What others are told of the platform.
import { expect, test } from 'vitest';
import { ModemSession } from '../../src/api/openamip/session.js';
import { renderSnapshot } from '../../src/cli/client/render.js';
import { recordedRig } from '../support/recorded-rig.js';
import { simRig } from '../support/rig.js';

const STEAMING = {
  mode: 'program',
  events: [],
  station: { devices: { mru: { driver: 'nmea' } }, platform: { position: 'mru' } },
  plant: { platform: { headingDeg: 0, speedMS: 10 } },
};

test('the position is logged at the start, through and at the end of a carrier', async ({
  onTestFinished,
}) => {
  const { station } = STEAMING;
  const ship = await recordedRig('drift', {
    ...STEAMING,
    station: {
      ...station,
      devices: { ...station.devices, hpa: { driver: 'comtech' } },
      targets: { bird: { uplinkMHz: 14250 } },
      chains: { uplink: { antenna: 'dish', amplifier: 'hpa', maxPointingErrorDeg: 1 } },
    },
  });
  onTestFinished(() => ship.close());
  await ship.advance(120);
  expect((await ship.ask('position-log')).entries).toEqual([]);
  await ship.command({ type: 'transmit', chain: 'uplink', on: true });
  await ship.advance(400);
  await ship.command({ type: 'stow', antenna: 'dish' });
  await ship.advance(5);
  const log = await ship.ask('position-log');
  expect(log.entries.map(({ event, satellite }) => [event, satellite])).toEqual([
    ['start', 'bird'],
    ['on-air', 'bird'],
    ['end', 'bird'],
  ]);
  expect(log.entries.map(({ frequencyMHz }) => frequencyMHz)).toEqual([14250, 14250, 14250]);
  const [start, middle, end] = log.entries;
  expect([start.until, middle.until]).toEqual([middle.time, end.time]);
  expect((middle.latitudeDeg - start.latitudeDeg) * 111_200).toBeCloseTo(3000, -2);
  const [heading, row] = ship.queryNamed('position-log').table(log);
  expect(Object.fromEntries(heading.map((key, at) => [key, row[at]]))).toEqual(start);
  expect((await ship.ask('position-log', { from: ship.now() })).entries).toEqual([]);
  await expect(ship.ask('position-log', { chain: 'uplnk' })).rejects.toThrow(/uplink/);
});

test('a modem and ctl get the live position, and hear at once when it is lost', async () => {
  const rig = await simRig('drift', { ...STEAMING, mode: 'manual' });
  await rig.advance(30);
  const heard = [];
  const client = { send: (line) => heard.push(line.trim().split(' ').slice(1).map(Number)) };
  const session = new ModemSession(rig.station, rig.station.antennas.get('dish'), {}, client);
  session.onLine('W 3600');
  const { latitudeDeg, longitudeDeg } = rig.plant.platform.position();
  const near = (value, digits) => expect.closeTo(value, digits);
  expect(heard).toEqual([
    [1, near(latitudeDeg, 3), near(longitudeDeg, 3), 0, near(210, -1), 0, near(10, 0), 0, 0, 0],
  ]);
  expect(renderSnapshot(rig.station.snapshot())).toMatch(/under way +48\.73\d\d +21\.2500 +10\.0/);
  rig.signals('mru').set('fix', false);
  await rig.advance(65);
  expect(renderSnapshot(rig.station.snapshot())).toMatch(/platform +mru has given no position/);
  rig.signals('mru').set('fix', true);
  await rig.advance(3);
  expect(heard.map(([valid]) => valid)).toEqual([1, 0, 1]);
});

test.each([
  [1, true],
  [20, false],
])('a sensor at %d Hz is too coarse for a limit of 0.3°: %s', async (rateHz, isCoarse) => {
  const rig = await simRig('ship', {
    mode: 'manual',
    events: [],
    station: { chains: { uplink: { maxPointingErrorDeg: 0.3 } } },
    plant: { devices: { mru: { options: { sensor: { rateHz } } } } },
  });
  await rig.advance(25);
  expect(rig.activeAlarms().includes('platform.attitude-coarse')).toBe(isCoarse);
});
