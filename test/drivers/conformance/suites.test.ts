import { describe, expect, it } from 'vitest';
import { restrained, verifyDevice } from '../../../drivers/conformance/index.js';
import { builtInDrivers } from '../../../drivers/index.js';
import { receiverDrivers } from '../../../drivers/receiver/index.js';
import { rfDrivers } from '../../../drivers/rf/index.js';
import { rotatorDrivers } from '../../../drivers/rotator/index.js';
import { onEmulator } from '../rotator/bench.js';

const ROTATORS = [...rotatorDrivers.map(({ name }) => name), 'modbus-servo'];
const RECEIVERS = [...receiverDrivers.map(({ name }) => name), 'modbus-receiver'];

const verify = ({ clock, device }, more = {}) =>
  clock.settle(verifyDevice({ clock, device, allowed: ['motion', 'settings'], ...more }), 600_000);
const failures = (results) => results.filter(({ outcome }) => outcome === 'failed');

it.each([
  ...[...ROTATORS, ...RECEIVERS].map((driver) => [driver, {}, {}]),
  ['easycomm2', {}, { dialect: 'satnogs' }],
  ['easycomm2', {}, { dialect: 'k3ng' }],
  ['easycomm2', { splitQueries: true }, { dialect: 'k3ng' }],
  ['easycomm2', { azimuthOnly: true }, {}],
  ['easycomm3', { errors: 'satnogs' }, { dialect: 'satnogs' }],
  ['gs232a', {}, { dialect: 'k3ng' }],
  ['gs232b', { reportsBearing: true }, { dialect: 'k3ng' }],
  ['gs232b', {}, { dialect: 'silent' }],
  ['gs232b', { azimuthOnly: true }, {}],
  ['rot2prog', {}, { pulsesPerDeg: 1 }],
  ['rot2prog', {}, { pulsesPerDeg: 4 }],
  ['md01', { hundredths: true }, { logLines: true }],
  ['lbrx', { address: 'B', frequencyParameter: 'freq' }, {}],
])('%s %j conforms, against an emulator with %j', async (driver, options, settings) => {
  const results = await verify(onEmulator(driver, options, settings));
  expect(failures(results)).toEqual([]);
  expect(results.filter(({ outcome }) => outcome === 'passed').length).toBeGreaterThan(1);
});

it.each(ROTATORS)('%s is left to run as it was, unless motion is allowed', async (driver) => {
  const definition = restrained(
    builtInDrivers.find(({ name }) => name === driver),
    [],
  );
  const bench = onEmulator(driver, {}, {}, definition);
  bench.mount.az.run(0.1);
  expect(failures(await verify(bench, { allowed: [] }))).toEqual([]);
  expect([bench.mount.az.motorRateDegS(), bench.mount.el.motorStarts()]).toEqual([0.1, 0]);
});

it.each(rfDrivers.map((definition) => [definition.name, definition]))(
  '%s is only read, unless settings are allowed',
  async (driver, definition) => {
    const bench = onEmulator(driver, {}, {}, restrained(definition, []));
    const changed = [];
    bench.signals.onChange((name) => changed.push(name));
    expect(failures(await verify(bench, { allowed: [] }))).toEqual([]);
    await bench.clock.advance(10_000);
    expect(changed).toEqual([]);
  },
);

describe('the suite fails', () => {
  const firstFailure = async (bench, more) => failures(await verify(bench, more))[0]?.detail;

  it('a device that is silent', async () => {
    const bench = onEmulator('gs232b');
    bench.line.setState('cut');
    expect(await firstFailure(bench)).toContain('no answer');
  });

  it('an axis that is jammed', async () => {
    const bench = onEmulator('easycomm2');
    bench.mount.el.setJammed(true);
    expect(await firstFailure(bench)).toContain('it stays at');
  });

  it('an axis that runs the wrong way, and stops it', async () => {
    const bench = onEmulator('easycomm2');
    bench.mount.az.moveTo = () => bench.mount.az.run(-2);
    expect(await firstFailure(bench)).toContain('ran away');
    await bench.clock.advance(1000);
    expect(bench.mount.az.motorRateDegS()).toBe(0);
    expect(bench.mount.az.trueDeg()).toBeGreaterThan(92);
  });

  it('a controller that ignores a stop', async () => {
    const bench = onEmulator('easycomm2');
    bench.mount.az.stop = bench.mount.el.stop = () => undefined;
    expect(await firstFailure(bench)).toMatch(/moved on|all the way/);
  });

  it('a receiver that is slower than its config says', async () => {
    expect(await firstFailure(onEmulator('level-line', { sampleMs: 20 }))).toContain('expected');
  });

  it('a step that the travel cannot hold, and moves nothing', async () => {
    const bench = onEmulator('easycomm2');
    const travel = { azimuth: { minDeg: 95, maxDeg: 105 }, elevation: { minDeg: 0, maxDeg: 90 } };
    expect(await firstFailure(bench, { travel })).toContain('smaller step');
    expect(bench.mount.az.motorStarts()).toBe(0);
  });
});
