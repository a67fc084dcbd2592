import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { restrained, verifyDevice } from '../../../drivers/conformance/index.js';
import { builtInDrivers } from '../../../drivers/index.js';
import { simRig } from '../../support/rig.js';
import { onEmulator } from '../rotator/bench.js';
import { profileRunner } from './support.js';

const run = profileRunner();
const example = (name) => parse(readFileSync(`config/profiles/example-${name}.yaml`, 'utf8'));
const changed = (profile, role, keys, points = {}) => ({
  ...profile,
  points: { ...profile.points, ...points },
  roles: { [role]: { ...profile.roles[role], ...keys } },
});
const rw = (register, more) => ({ register, access: 'read-write', ...more });
const set = (send) => ({ send, reply: 'OK' });

const AMPLIFIER = example('amplifier');
const POSITIONER = example('positioner');
const LINE_AMPLIFIER = {
  protocol: 'line',
  queries: [
    { send: 'ST?', reply: 'ST={state},{bits:4}' },
    { send: 'A?', reply: 'A={attenuationDb}' },
  ],
  points: {
    state: { type: 'text', names: { S: 'standby', T: 'transmit', F: 'fault' } },
    bits: { radix: 16 },
    on: { type: 'action', set: set('AMP ON') },
    off: { type: 'action', set: set('AMP OFF') },
    attenuationDb: { min: 0, max: 20, decimals: 1, set: set('A{value}') },
  },
  roles: {
    amplifier: {
      rfOn: { point: 'state', isNot: ['standby', 'fault'] },
      fault: { point: 'state', is: 'fault' },
      referenceLocked: { point: 'bits', bit: 9, invert: true },
      mute: 'off',
      unmute: 'on',
    },
  },
};
const ONE_COIL = {
  protocol: 'modbus',
  points: { muted: rw(0, { table: 'coil' }) },
  roles: { amplifier: { rfOn: 'not muted' } },
};
const PLC = {
  protocol: 'modbus',
  points: {
    azDeg: { table: 'input', register: 0, scale: 0.01 },
    elDeg: { table: 'input', register: 50, scale: 0.01 },
    azSetDeg: rw(0, { scale: 0.01, min: 0, max: 360 }),
    elSetDeg: rw(9, { scale: 0.01, min: 0, max: 90 }),
    order: rw(5, { names: { 0: 'halt', 1: 'run' } }),
  },
  roles: { rotator: { go: { order: 'run' }, stop: { order: 'halt' } } },
};
const CONVERTER = {
  protocol: 'modbus',
  points: {
    lo: rw(0, { type: 'uint64', scale: 1e-6, min: 950, max: 1750 }),
    enabled: rw(0, { table: 'coil' }),
  },
  roles: { converter: { frequencyMHz: 'lo', muted: 'not enabled' } },
};
const MODEM = {
  protocol: 'line',
  queries: [{ send: 'S?', reply: ['TX {tx} {modulated} {txLevelDbm}', 'RX {lost} {ebN0Db}'] }],
  points: {
    tx: { type: 'boolean', set: set('TX {value}') },
    modulated: { type: 'boolean', set: set('MOD {value}') },
    txLevelDbm: { min: -40, max: 0, set: set('LVL {value}') },
    lost: { type: 'boolean' },
    ebN0Db: {},
  },
  roles: { modem: { carrierOn: 'tx', cw: 'not modulated', rxLocked: 'not lost' } },
};

async function started(profile) {
  const bench = run(profile);
  await bench.clock.advance(2000);
  return bench;
}

it.each([
  ['a Modbus amplifier', AMPLIFIER, 7],
  ['a line amplifier', LINE_AMPLIFIER, 7],
  ['an amplifier that is one coil', ONE_COIL, 5],
  ['a line rotator', POSITIONER, 7],
  ['a Modbus rotator whose axes are read apart', PLC, 6],
  ['a voltage receiver', example('agc-receiver'), 2],
  ['a converter', CONVERTER, 4],
  ['a modem', MODEM, 9],
])('%s conforms', async (_name, profile, passes) => {
  const { clock, device, signals } = run(profile);
  if (profile === CONVERTER) signals.set('muted', true);
  const allowed = ['motion', 'settings', 'rf'];
  const results = await clock.settle(verifyDevice({ clock, device, allowed }), 600_000);
  expect(results.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
  expect(results.filter(({ outcome }) => outcome === 'passed')).toHaveLength(passes);
});

describe('a profile is refused', () => {
  const amplifier = (keys, points) => changed(AMPLIFIER, 'amplifier', keys, points);
  const line = (keys, points) => changed(LINE_AMPLIFIER, 'amplifier', keys, points);
  const plc = (keys, points) => changed(PLC, 'rotator', keys, points);
  const listed = { settings: ['fanSpeed', 'x'] };
  const pulse = { table: 'coil', register: 9, access: 'write', type: 'uint16', min: 0, max: 9 };

  it.each([
    [amplifier({ rfOn: undefined }), /rfOn: missing; a unit whose mute cannot be read back/],
    [amplifier({ rfOn: 'transmit' }), /rfOn: nothing asks for transmit; .*cannot be read back/],
    [{ ...LINE_AMPLIFIER, queries: [{ reply: '{state},{bits}' }] }, /nothing asks for state/],
    [amplifier({ rfOn: 'outptu' }), /rfOn: .*did you mean "output"/],
    [line({ rfOn: { point: 'state', is: 'transmit' } }), /rfOn: list the values that mean off/],
    [line({ rfOn: { point: 'state', isNot: 'stanby' } }), /did you mean "standby"/],
    [line({ fault: 'state' }), /fault: say which word of state is healthy/],
    [amplifier({ mute: undefined }), /mute: missing/],
    [amplifier({ mute: { transmit: true } }), /mute: this writes what unmute writes/],
    [amplifier({ mute: { transmit: 0 } }), /mute.transmit: .*true or false/],
    [amplifier({ reset: 'transmit' }), /reset: this writes what unmute writes/],
    [changed(ONE_COIL, 'amplifier', { mute: 'not muted', unmute: 'muted' }), /mute: .*RF is on/],
    [amplifier({}, { powerW: { register: 9 } }), /forwardPowerDbm: powerW has no unit/],
    [amplifier({ settings: [] }), /points.fanSpeed: setting it might turn RF on/],
    [amplifier({ settings: ['transmit'] }), /the role itself writes transmit/],
    [amplifier(listed, { x: rw(0, { table: 'coil' }) }), /points.x: .*what transmit writes/],
    [amplifier(listed, { x: { ...pulse, pulses: 'transmit' } }), /points.x: .*what transmit/],
    [
      line({ settings: ['x'] }, { x: { type: 'text', set: set('AMP {value}') } }),
      /what o\w+ writes/,
    ],
    [{ ...AMPLIFIER, pollMs: 5000 }, /pollMs: .*too seldom/],
    [amplifier({}, { rfOn: { table: 'coil', register: 7 } }), /another point called rfOn/],
    [amplifier({}, { powerW: { register: 9, unit: 'dBW' } }), /in dBW, but dBm is needed/],
    [plc({ stop: undefined }), /stop: missing/],
    [plc({ stop: { order: 'run' } }), /stop: this writes what go writes/],
    [plc({ elSetDeg: 'elDeg' }), /elSetDeg: elDeg cannot be set/],
    [plc({}, { jog: rw(20, { table: 'coil' }) }), /points.jog: setting it might move it/],
    [plc({ settings: ['x'] }, { x: rw(4, { type: 'uint32', min: 0, max: 9 }) }), /what order/],
    [changed(MODEM, 'modem', { carrierOn: 'lost' }), /carrierOn: lost cannot be set/],
    [{ ...PLC, roles: { rotater: {} } }, /did you mean "rotator"/],
  ])('case %#', (profile, words) => {
    expect(() => run(profile)).toThrow(words);
    expect(() => run(profile)).toThrow(/mine.yaml:\d+: /);
  });
});

describe.each([
  ['Modbus', AMPLIFIER, ['attenuationDb', 'fanSpeed']],
  ['line', LINE_AMPLIFIER, ['attenuationDb']],
])('a %s amplifier', (_name, profile, settable) => {
  it('can be set only where that cannot key it', async () => {
    const { device, clock, signals } = await started(profile);
    const names = Object.keys(device.points);
    expect(names.filter((name) => device.points[name].settable).sort()).toEqual(settable);
    for (const name of [...names, ...Object.keys(profile.points)]) {
      await clock.settle(Promise.allSettled([device.set(name, true), device.set(name, 1)]));
    }
    expect(signals.get('radiating')).toBe(false);
  });

  it('mutes ahead of settings that wait', async () => {
    const { device, clock, signals } = await started(profile);
    await clock.settle(device.amplifier.unmute());
    const order = [];
    signals.onChange((name) => order.push(name));
    const settings = [1, 2, 3].map((db) => device.set('attenuationDb', db));
    await clock.settle(Promise.allSettled([...settings, device.amplifier.mute()]));
    expect(order.indexOf('radiating')).toBeLessThan(order.lastIndexOf('attenuationDb'));
    expect(order.indexOf('radiating')).toBeGreaterThan(-1);
  });

  it('does not confirm a mute that the unit ignored', async () => {
    const { device, clock, signals } = await started(profile);
    await clock.settle(device.amplifier.unmute());
    signals.set('stuckOn', true);
    await clock.settle(device.amplifier.mute());
    expect(device.values.rfOn).toBe(true);
  });

  it('counts as on while only a fault holds it off', async () => {
    const { device, clock, signals } = await started(profile);
    await clock.settle(device.amplifier.unmute());
    signals.set('fault', 'fan');
    await clock.advance(1000);
    expect(device.values).toMatchObject({ rfOn: true, fault: expect.stringMatching(/fan|fault/) });
    await clock.settle(device.amplifier.mute());
    expect(device.values.rfOn).toBe(false);
  });
});

describe('a rotator', () => {
  it('gives both axes in one reading, and lets nothing set its targets', async () => {
    const { device, clock } = await started(PLC);
    const positions = [];
    device.onReading((readings) => 'azDeg' in readings && positions.push({ ...readings }));
    await clock.advance(1000);
    expect(positions).toEqual(Array(5).fill({ azDeg: 100, elDeg: 30 }));
    expect(Object.values(device.points).filter(({ settable }) => settable)).toEqual([]);
  });

  it('sends no go after a stop that came between the writes of a move', async () => {
    const { device, clock, mount } = await started(PLC);
    for (let waitMs = 0; waitMs < 200; waitMs += 10) {
      const move = device.rotator.moveTo({ azDeg: 200, elDeg: 60 }).catch(() => undefined);
      await clock.advance(waitMs);
      await clock.settle(Promise.all([device.rotator.stop(), move]));
      await clock.advance(2000);
      expect(mount.az.motorRateDegS()).toBe(0);
    }
  });

  it('passes over one impossible position, and knows none if they go on', async () => {
    const { device, clock, mount } = await started(PLC);
    mount.el.encoderDeg = () => 600;
    await clock.advance(250);
    expect(device.values.elDeg).toBe(30);
    await clock.advance(600);
    expect(device.values).toMatchObject({ azDeg: null, elDeg: null });
  });

  it('with no set-points is only watched', async () => {
    const { azDeg, elDeg } = PLC.points;
    const { device } = await started({
      ...PLC,
      points: { azDeg, elDeg },
      roles: { rotator: null },
    });
    expect(device.values).toEqual({ azDeg: 100, elDeg: 30 });
    expect(device.rotator.capabilities.watchOnly).toBe(true);
    await expect(device.rotator.moveTo({ azDeg: 1, elDeg: 1 })).rejects.toThrow(/no set-points/);
  });

  it('is only read by verify, unless motion is allowed', async () => {
    const definition = restrained(
      builtInDrivers.find(({ name }) => name === 'line'),
      [],
    );
    const options = { profile: 'example-positioner' };
    const { clock, device, wire } = onEmulator('line', options, {}, definition);
    await clock.settle(verifyDevice({ clock, device, allowed: [] }), 600_000);
    expect(new Set(wire.sent.map(String))).toEqual(new Set(['$POS*4C\r\n']));
  });
});

it.each([
  [6, -125, 10],
  [-40, -20, 0],
])(
  'a receiver at %d dB a volt gives a level until it saturates',
  async (dbPerV, dbmAtZeroV, saturatesAtV) => {
    const levelDbm = { volts: 'agcV', dbPerV, dbmAtZeroV, saturatesAtV };
    const bench = await started(changed(example('agc-receiver'), 'receiver', { levelDbm }));
    expect(bench.device.values).toMatchObject({ levelDbm: -80, agcV: (-80 - dbmAtZeroV) / dbPerV });
    bench.beacon.levelDbm = -10;
    await bench.clock.advance(300);
    expect(bench.device.values).toMatchObject({ levelDbm: null, fault: 'its input is saturated' });
  },
);

it('a station of profiles alone tracks, transmits, and mutes on a fault', async () => {
  const rig = await simRig('profiles');
  await rig.advance(600);
  const { checks } = rig.bench.results();
  expect(checks.length).toBeGreaterThan(8);
  expect(checks.filter(({ passed }) => !passed)).toEqual([]);
});
