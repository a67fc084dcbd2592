import { describe, expect, it, onTestFinished } from 'vitest';
import { MemoryLine } from '../../drivers/transport/memory.js';
import { Bridge } from '../../src/api/mqtt/bridge.js';
import { parseConfig } from '../../src/assembly/config/load.js';
import { createStation } from '../../src/assembly/station.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { attachEmulator } from '../drivers/emulated.js';
import { scratchFolder } from '../support/program.js';

const thermometer = (port, more = {}) => ({
  driver: 'room-thermometer',
  port,
  pollMs: 500,
  ...more,
});
const BASE = {
  station: { id: 's', latitudeDeg: 48, longitudeDeg: 21 },
  devices: {
    rotor: { driver: 'easycomm2', port: 'r' },
    hpa: { driver: 'comtech', port: 'h' },
    io: { driver: 'waveshare-io', port: 'bus', address: 9 },
    room: thermometer('a'),
  },
  antennas: {
    dish: {
      rotator: 'rotor',
      beamwidthDeg: 4,
      azimuth: { minDeg: 0, maxDeg: 360, speedDegS: 6 },
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 },
    },
  },
  chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
  site: { doorOpen: 'io.input1' },
};

function configWith(devices = {}, more = {}) {
  const all = Object.entries({ ...BASE.devices, ...devices }).filter(([, device]) => device);
  return parseConfig({ ...BASE, ...more, devices: Object.fromEntries(all) });
}

/** Each port but `dead` has a thermometer at address 1, and `m` has a modem. */
async function running(devices, more, baseDir = '.') {
  const clock = new SimClock();
  const log = [];
  const transportFor = (port, settings) => {
    const line = new MemoryLine(clock, settings, port);
    const [driver, options] =
      port === 'm' ? ['comtech-modem', {}] : ['room-thermometer', { profile: 'room-thermometer' }];
    if (port !== 'dead') attachEmulator(driver, { clock, line, options });
    const open = async (events) => {
      const connection = await line.transport.open(events);
      log.push(`open ${port} ${settings.baud}`);
      const close = (why) => (why === 'done' && log.push(`close ${port}`), connection.close(why));
      return { ...connection, close };
    };
    return { ...line.transport, open };
  };
  const station = createStation(configWith(devices, more), { clock, transportFor, baseDir });
  const retained = new Map();
  const publish = (topic, payload, { retain }) =>
    retain && (payload === '' ? retained.delete(topic) : retained.set(topic, payload));
  new Bridge(station, { isReady: () => true, publish }, 1);
  station.start();
  onTestFinished(() => clock.settle(station.stop()));
  await clock.advance(5000);
  log.length = 0;
  const edit = async (...changes) => {
    station.reconfigure(configWith(...changes));
    await clock.advance(5000);
  };
  return { clock, station, log, retained, edit, devices: () => station.snapshot().devices };
}

describe('a device that carries no traffic', () => {
  it('is added, with a limit on it, and shares a bus without reopening it', async () => {
    const { station, log, edit, devices, retained } = await running();
    const limits = { hot: { point: 'devices.shed.temperatureC', high: 20, delayS: 0 } };
    await edit({ shed: thermometer('bus') }, { limits });
    expect(devices().shed).toMatchObject({ online: true, temperatureC: 21 });
    expect(station.alarms.list().map(({ id }) => id)).toContain('limits.hot');
    expect(JSON.parse(retained.get('boresight/s/device/shed')).temperatureC).toBe(21);
    expect(log).toEqual([]);
  });

  it('is removed, with its points, its alarm, its topics and its port', async () => {
    const { station, log, edit, devices, retained } = await running({ room: thermometer('dead') });
    const topics = () => [...retained.keys()].filter((topic) => topic.includes('room'));
    expect(topics()).toEqual(['boresight/s/device/room', 'boresight/s/alarm/room.offline']);
    await edit({ room: null });
    expect(Object.keys(devices())).toEqual(['rotor', 'hpa', 'io']);
    expect(station.alarms.ids()).not.toContain('room.offline');
    expect([topics(), log]).toEqual([[], ['close dead']]);
  });

  it('has its port closed before that is opened with new settings, and keeps its limit', async () => {
    const limits = { cold: { point: 'devices.room.temperatureC', low: 30, delayS: 0 } };
    const { station, log, edit } = await running(
      { room: thermometer('a', { address: 2 }) },
      { limits },
    );
    await edit({ room: thermometer('a', { baud: 19_200 }) }, { limits });
    expect(log).toEqual(['close a', 'open a 19200']);
    const active = station.alarms
      .list()
      .filter((alarm) => alarm.active)
      .map(({ id }) => id);
    expect([active.includes('limits.cold'), active.includes('room.offline')]).toEqual([
      true,
      false,
    ]);
  });

  it('takes an edit of its profile at the next reload', async () => {
    const folder = scratchFolder();
    onTestFinished(() => folder.remove());
    const room = thermometer('a', { profile: './p.yaml' });
    folder.write('p.yaml', 'points: { a: { register: 0 } }');
    const { edit, devices } = await running({ room }, {}, folder.path);
    folder.write('p.yaml', 'points: { other: { register: 0 } }');
    await edit({ room });
    expect(Object.keys(devices().room)).toEqual(['online', 'driver', 'problem', 'other']);
  });

  it('survives being added and removed before it has started', async () => {
    const { station, clock, log } = await running();
    const many = Object.fromEntries(
      [...Array(20).keys()].map((n) => [`t${n}`, thermometer(`p${n}`)]),
    );
    station.reconfigure(configWith(many));
    await clock.advance(10);
    station.reconfigure(configWith());
    await clock.advance(1000);
    const count = (word) => log.filter((line) => line.startsWith(word)).length;
    expect([count('open'), count('close')]).toEqual([8, 8]);
  });
});

it.each([
  [
    { rotor: { driver: 'easycomm3', port: 'r' } },
    {},
    /rotor.driver: changing this needs a restart: rotor is a rotator/,
  ],
  [
    { hpa: { driver: 'comtech', port: 'h2' } },
    {},
    /hpa.port: .*hpa is used by chains.uplink.amplifier/,
  ],
  [{ io: null }, {}, /devices.io: removing it needs a restart: io is used by/],
  [
    { rx: { driver: 'level-line', port: 'x' } },
    {},
    /devices.rx: adding it needs a restart: rx is a receiver/,
  ],
  [{ x: thermometer('bus', { baud: 1200 }) }, {}, /x.baud: 1200 here, but io/],
  [{ x: thermometer('x', { profile: 'none' }) }, {}, /x.profile: .*neither a path/],
  [
    {},
    { limits: { a: { point: 'devices.room.temperatureC', high: 1 } } },
    /limits.a.point: .*remove this limit/,
  ],
  [{}, { schedule: { none: { targets: {} } } }, /schedule.none/],
])('an edit with %j %j is refused whole', async (bad, more, words) => {
  const { station, clock, log, devices } = await running();
  const before = devices();
  const next = configWith({ room: null, shed: thermometer('b'), ...bad }, more);
  expect(() => station.reconfigure(next)).toThrow(words);
  await clock.advance(500);
  expect([devices().room, Object.keys(devices())]).toEqual([before.room, Object.keys(before)]);
  expect(log.filter((line) => / [ab]\b/.test(line))).toEqual([]);
});

it('warns that nothing mutes a modem, and turns its carrier off past the rate limit', async () => {
  const { station, clock, devices } = await running({
    modem: { driver: 'comtech-modem', model: 'cdm-625', port: 'm' },
  });
  expect(station.warnings.join()).toMatch(/modem is in no chain, so nothing will mute it/);
  const source = { channel: 'http', name: 'ann', role: 'operator' };
  const set = (point, value) =>
    station.gate.submit({ type: 'set', device: 'modem', point, value }, source);
  await clock.settle(set('carrierOn', true));
  expect(devices().modem.carrierOn).toBe(true);
  expect(() => station.reconfigure(configWith())).toThrow(/devices.modem: .*is transmitting/);
  const flood = Array.from({ length: 500 }, () => set('txLevelDbm', -20));
  expect(await clock.settle(set('carrierOn', false))).toMatchObject({ ok: true });
  expect(devices().modem.carrierOn).toBe(false);
  expect((await clock.settle(Promise.all(flood))).at(-1)).toMatchObject({ ok: false });
  station.reconfigure(configWith());
  expect(devices().modem).toBeUndefined();
});
