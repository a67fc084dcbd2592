import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { geoLook } from '../../src/sky/geo.js';
import { simRig } from '../support/rig.js';
import { shipRig, withDish } from './at-sea.js';

const SITE = { id: 'site', latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 0 };
const FROM_ZERO = { minDeg: 0, maxDeg: 180, offsetDeg: -90, speedDegS: 6 };
const WIDE = { minDeg: -100, maxDeg: 100, speedDegS: 6 };
const XEYN = { geometry: 'x-y', x: FROM_ZERO, y: FROM_ZERO };
const XSYE = { ...XEYN, orientation: 'xsye' };
const EQUATORIAL = { geometry: 'hour-angle', hourAngle: WIDE, declination: { speedDegS: 6 } };
const POLAR = {
  geometry: 'polar',
  hourAngle: { minDeg: -60, maxDeg: 55, speedDegS: 3 },
  polar: { pivotsMm: [750, 300], extendsTo: 'west' },
  tracking: { searchRadiusDeg: 15 },
};
const JACK = { polar: { jack: { fixedArmM: 0.75, movingArmM: 0.3, angleAtZeroDeg: 80 } } };
const LONGITUDES = { east: 62, south: 19.2, west: -22, other: 42 };
const TARGETS = Object.fromEntries(
  Object.entries(LONGITUDES).map(([id, geoLongitudeDeg]) => [id, { geoLongitudeDeg }]),
);

/** A 1° beam, at noon in spring. */
const bench = (antenna, plant = {}, more = {}) =>
  simRig({
    mode: 'manual',
    start: '2027-05-01T10:00:00Z',
    station: {
      station: SITE,
      devices: { servo: { driver: 'modbus-servo' }, beacon: { driver: 'level-line' } },
      antennas: {
        dish: {
          rotator: 'servo',
          receiver: 'beacon',
          beamwidthDeg: 1,
          frequencyMHz: 11_700,
          lockThresholdDbm: -95,
          ...antenna,
        },
      },
      targets: { ...TARGETS, moon: { body: 'moon' } },
    },
    plant: { antennas: { dish: { scintillationDb: 0.1, ...plant } }, ...more },
  });

const send = (rig, type, fields) => rig.command({ type, antenna: 'dish', ...fields });
const refusal = async (rig, type, fields) => (await send(rig, type, fields)).error?.message;
const dish = (rig) => rig.station.antennas.get('dish');
const offDeg = (rig, id) => separationDeg(rig.truth().beam(), geoLook(SITE, LONGITUDES[id]));
const ask = (rig, query) =>
  rig.station.queries.find(({ name }) => name === query).run({ antenna: 'dish' });

async function lockOn(rig, target, mode = 'step') {
  expect(await send(rig, 'track', { target, mode })).toEqual({ ok: true });
  for (let s = 0; s < 400 && !dish(rig).controller.status.locked; s++) await rig.advance(1);
  await rig.advance(40);
  expect(dish(rig).basis).toBe('beacon');
}

async function commission(rig, procedure, fields) {
  expect(await send(rig, `commission-${procedure}`, fields)).toEqual({ ok: true });
  while (ask(rig, 'commissioning').run.state === 'running') await rig.advance(1);
  const { reason, report } = ask(rig, 'commissioning').run;
  expect(reason).toBeNull();
  expect(await send(rig, 'commission-accept')).toEqual({ ok: true });
  return Object.fromEntries(report.figures.map(({ name, value }) => [name, value]));
}

async function blindErrorDeg(rig, target) {
  await send(rig, 'track', { target });
  await rig.advance(45);
  return offDeg(rig, target);
}

describe.each([
  ['xeyn', XEYN, 'step'],
  ['xsye', XSYE, 'conical'],
  ['hour angle', EQUATORIAL, 'intelligent'],
])('%s', (_, keys, mode) => {
  const misalignment = { azOffsetDeg: 0.7, elOffsetDeg: -0.5, tiltEastDeg: 0.2 };

  it(`finds and holds a beacon in ${mode} mode, and exports it as azimuth and elevation`, async () => {
    const rig = await bench(keys, { misalignment: { bySeedDeg: 0.8 } });
    await lockOn(rig, 'east', mode);
    expect(offDeg(rig, 'east')).toBeLessThan(0.15);
    const { text } = ask(rig, 'measured-angles');
    const [azDeg, elDeg] = [1, 2].map((n) => Number(text.match(`ANGLE_${n} = \\S+ (\\S+)`)[1]));
    expect(text).toContain('ANGLE_TYPE = AZEL');
    expect(separationDeg({ azDeg, elDeg }, dish(rig).controller.status.estimate)).toBeLessThan(0.1);
  });

  it('fits a pointing model', async () => {
    const rig = await bench(keys, { misalignment });
    expect(await blindErrorDeg(rig, 'other')).toBeGreaterThan(0.4);
    await commission(rig, 'pointing', { targets: ['east', 'south', 'west'], dwellS: 0.3 });
    await send(rig, 'stop');
    expect(await blindErrorDeg(rig, 'other')).toBeLessThan(0.1);
  });
});

describe('X-Y', () => {
  it('takes directions and axis angles, and names its own axes when it refuses', async () => {
    const rig = await bench({ ...XEYN, x: { ...FROM_ZERO, maxDeg: 150 }, stowAxesDeg: [90, 90] });
    await send(rig, 'point', { azDeg: 90, elDeg: 60 });
    await rig.advance(20);
    expect(dish(rig).mount.status.axes).toEqual({
      azDeg: expect.closeTo(120, 1),
      elDeg: expect.closeTo(90, 1),
    });
    await send(rig, 'point-axes', { firstDeg: 90, secondDeg: 130 });
    await rig.advance(15);
    expect(separationDeg(rig.truth().beam(), { azDeg: 0, elDeg: 50 })).toBeLessThan(0.05);
    await send(rig, 'stow');
    await rig.advance(15);
    expect(rig.truth().beam().elDeg).toBeCloseTo(90, 1);
    expect(await refusal(rig, 'point', { azDeg: 90, elDeg: 10 })).toMatch(/needs X 170°/);
    expect(await refusal(rig, 'point-axes', { firstDeg: 90, secondDeg: 181 })).toMatch(/^Y 181°/);
    expect(await refusal(rig, 'point-axes', { firstDeg: 90 })).toMatch(/X, then Y/);
    expect(ask(rig, 'antennas')[0].axes.map(({ title }) => title)).toEqual(['X', 'Y']);
  });

  it('warns of a travel from 0° to 180° that has no offset', async () => {
    const rig = await bench({ ...XEYN, y: { minDeg: 0, maxDeg: 180 } });
    expect(rig.station.warnings).toEqual([expect.stringMatching(/dish\.y: .*offsetDeg: -90/)]);
  });

  it('names the axis that stalls', async () => {
    const rig = await bench(XEYN);
    await rig.advance(5);
    rig.inject({ type: 'jam', axis: 'elevation' });
    expect(await send(rig, 'point-axes', { firstDeg: 90, secondDeg: 60 })).toEqual({ ok: true });
    await rig.advance(40);
    expect(dish(rig).fault).toMatch(/the Y axis stands/);
  });

  it('plans for the keyhole on the north horizon, and for none at the zenith', async () => {
    const { mount } = dish(await bench({ ...XEYN, x: { ...FROM_ZERO, speedDegS: 1.5 } }));
    const gapsOf = (path) =>
      mount.plan((utcMs) => path((utcMs - 4e12) / 1000), 4e12, 4e12 + 200_000).gaps;
    const overhead = (s) => ({ azDeg: s < 100 ? 270 : 90, elDeg: 90 - 0.8 * Math.abs(s - 100) });
    expect(gapsOf(overhead)).toEqual([]);
    expect(gapsOf((s) => ({ azDeg: 0.3 * (s - 100), elDeg: 2 }))).toContainEqual(
      expect.objectContaining({ reason: 'the X axis cannot turn fast enough' }),
    );
  });

  it('finds north on a pedestal that was set down turned', async () => {
    const rig = await bench(XEYN, { misalignment: { azOffsetDeg: 0 } }, { sun: { fluxSfu: 2000 } });
    const { mount } = dish(rig);
    // A wrong model in use makes the Sun turn up elsewhere, as a turned pedestal would.
    mount.pointingModel = mount.geometry.turnedBy(25);
    const { zeroBearingDeg } = await commission(rig, 'north', { spanDeg: 90, dwellS: 0.3 });
    expect(Math.abs(zeroBearingDeg)).toBeLessThan(0.3);
    expect(await blindErrorDeg(rig, 'south')).toBeLessThan(0.2);
  });
});

describe('polar', () => {
  it('is calibrated from step track, and keeps that over a restart', async () => {
    const rig = await bench(POLAR, JACK);
    expect(await blindErrorDeg(rig, 'other')).toBeGreaterThan(0.3);
    for (const [index, target] of ['south', 'east', 'west'].entries()) {
      await lockOn(rig, target);
      expect(await send(rig, 'calibrate-arc')).toMatchObject({ data: { satellites: index + 1 } });
    }
    await rig.restart();
    expect(await blindErrorDeg(rig, 'other')).toBeLessThan(0.15);
  });

  it('takes up a calibration in version 1 of its file', async () => {
    const rig = await bench(POLAR, JACK);
    const file = new URL('../fixtures/stored/polar-model-version-1.json', import.meta.url);
    await rig.store.write('commissioning.dish.model', JSON.parse(readFileSync(file, 'utf8')));
    await rig.restart();
    expect(await blindErrorDeg(rig, 'other')).toBeLessThan(0.15);
  });

  it('is calibrated by the pointing procedure, and cuts its pattern along the arc', async () => {
    const rig = await bench(POLAR, JACK);
    const fields = { targets: ['south', 'east', 'west'], searchDeg: 12, dwellS: 0.3 };
    expect(await commission(rig, 'pointing', fields)).toMatchObject({ peaks: 3 });
    const pattern = await commission(rig, 'pattern', {
      target: 'south',
      dwellS: 0.2,
      spanDeg: 1.2,
    });
    expect(pattern.azBeamwidthDeg).toBeCloseTo(1, 1);
    expect(await blindErrorDeg(rig, 'other')).toBeLessThan(0.15);
  });

  it('refuses what one axis cannot do, with the reason', async () => {
    const rig = await bench(POLAR, JACK);
    expect(dish(rig).controller.modes).toEqual(['program', 'step', 'intelligent']);
    expect(await refusal(rig, 'track', { target: 'south', mode: 'conical' })).toMatch(/two axes/);
    expect(await refusal(rig, 'track', { target: 'moon' })).toMatch(/only the geostationary arc/);
    expect(await refusal(rig, 'point', { azDeg: 180, elDeg: 50 })).toMatch(/north of the arc/);
    expect(await refusal(rig, 'commission-north')).toMatch(/only the arc/);
    expect(await refusal(rig, 'calibrate-arc')).toMatch(/name the target/);
    expect(await send(rig, 'calibrate-arc', { target: 'south' })).toMatchObject({ ok: true });
    expect(await refusal(rig, 'calibrate-arc', { target: 'east' })).toMatch(/another satellite/);
    await send(rig, 'track', { target: 'east' });
    expect(await refusal(rig, 'calibrate-arc')).toMatch(/not locked/);
  });
});

it('refuses power control on a polar mount', async () => {
  const polar = {
    geometry: 'polar',
    azimuth: null,
    elevation: null,
    stow: null,
    polarisation: null,
  };
  const chains = { uplink: { powerControl: { clearSkyAttenuationDb: 10, fadeRatio: 1.4 } } };
  const station = { platform: null, chains, antennas: { dish: polar } };
  await expect(shipRig('manual', { station })).rejects.toThrow(/would take that loss for rain/);
});

it('refuses procedures and polar mounts on a deck that moves', async () => {
  const rig = await shipRig('manual');
  await rig.advance(3);
  expect(await refusal(rig, 'commission-axes')).toMatch(/a deck that moves/);
  const polar = { geometry: 'polar', azimuth: null, elevation: null, stow: null };
  await expect(shipRig('manual', withDish(polar))).rejects.toThrow(/one axis cannot hold/);
});
