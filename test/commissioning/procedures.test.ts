import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { simRig } from '../support/rig.js';

const SKY = {
  a: [150, 30],
  b: [210, 25],
  c: [100, 12],
  d: [280, 55],
  e: [20, 40],
  f: [330, 15],
  g: [170, 72],
};
const MISALIGNED = {
  ...{ azOffsetDeg: 0.35, elOffsetDeg: -0.25, tiltNorthDeg: 0.15, tiltEastDeg: -0.2 },
  ...{ collimationDeg: 0.15, skewDeg: 0.1, sagDeg: 0.1 },
};

/** A 3.7 m X-band dish, whose beam is 0.69°, at noon in spring. */
function bench({ antenna = {}, plant = {}, station = {}, sky = { a: SKY.a } } = {}) {
  const drive = { accelerationDegS2: 6, backlashDeg: 0.01, encoderStepDeg: 0.005 };
  const satellite = ([azDeg, elDeg]) => ({ orbit: 'drifting', azDeg, elDeg });
  return simRig({
    mode: 'manual',
    start: '2027-05-01T10:00:00Z',
    station: {
      station: { id: 'site', latitudeDeg: 48.73, longitudeDeg: 21.25 },
      devices: { servo: { driver: 'modbus-servo' }, beacon: { driver: 'level-line' } },
      antennas: {
        dish: {
          ...{ rotator: 'servo', receiver: 'beacon', diameterM: 3.7, frequencyMHz: 8200 },
          lockThresholdDbm: -100,
          azimuth: { minDeg: -270, maxDeg: 270, speedDegS: 6 },
          elevation: { minDeg: 0, maxDeg: 90, speedDegS: 6 },
          stow: { azDeg: 0, elDeg: 90 },
          ...antenna,
        },
      },
      ...station,
    },
    plant: {
      sun: { fluxSfu: 260 },
      satellites: Object.fromEntries(Object.entries(sky).map(([id, at]) => [id, satellite(at)])),
      antennas: { dish: { azimuth: drive, elevation: drive, scintillationDb: 0.2, ...plant } },
    },
  });
}

const view = (rig) =>
  rig.station.queries.find(({ name }) => name === 'commissioning').run({ antenna: 'dish' });
const send = (rig, type, fields = {}) =>
  rig.command({ type: `commission-${type}`, antenna: 'dish', ...fields });

async function ending(rig) {
  while (view(rig).run.state === 'running') await rig.advance(1);
  return view(rig).run;
}

async function measure(rig, procedure, fields) {
  expect(await send(rig, procedure, fields)).toEqual({ ok: true });
  const { reason, report } = await ending(rig);
  expect(reason).toBeNull();
  const values = Object.fromEntries(report.figures.map(({ name, value }) => [name, value]));
  return { ...report, ...values };
}

async function blindErrorDeg(rig, azDeg, elDeg) {
  await rig.command({ type: 'point', antenna: 'dish', azDeg, elDeg });
  await rig.advance(70);
  return separationDeg(rig.truth().beam(), { azDeg, elDeg });
}

describe('pointing model', () => {
  it('brings blind pointing within 10 % of the beam, once accepted and after a restart', async () => {
    const rig = await bench({ sky: SKY, plant: { misalignment: MISALIGNED } });
    const report = await measure(rig, 'pointing', { targets: [...Object.keys(SKY), 'sun'] });
    expect(report.errorBeforeDeg).toBeGreaterThan(0.5);
    expect(report.notes).toEqual([]);
    expect(await blindErrorDeg(rig, 120, 45)).toBeGreaterThan(0.4);
    expect(await send(rig, 'accept')).toEqual({ ok: true });
    await rig.restart();
    await rig.advance(2);
    for (const [azDeg, elDeg] of [
      [120, 45],
      [60, 8],
      [245, 20],
      [310, 80],
    ]) {
      expect(await blindErrorDeg(rig, azDeg, elDeg)).toBeLessThan(0.069);
    }
    await rig.command({ type: 'track', antenna: 'dish', target: 'b' });
    await rig.advance(70);
    expect(rig.antenna().levelDbm).toBeGreaterThan(-81);
    expect(await send(rig, 'clear')).toMatchObject({
      error: { message: expect.stringContaining('stop it') },
    });
  });

  it('leaves out what one peak cannot determine, says so, and adds later peaks to it', async () => {
    const rig = await bench({ sky: { a: SKY.a, d: SKY.d }, plant: { misalignment: MISALIGNED } });
    const first = await measure(rig, 'pointing', { targets: ['a'] });
    expect(first).toMatchObject({ peaks: 1, tiltNorthDeg: null, sagDeg: null });
    expect(first.notes[0]).toContain(
      'tilt to the north, tilt to the east, collimation, sag, axis skew',
    );
    await send(rig, 'accept');
    expect(await blindErrorDeg(rig, ...SKY.a)).toBeLessThan(0.03);
    expect(await measure(rig, 'pointing', { targets: ['d'] })).toMatchObject({ peaks: 2 });
  });

  it('does not take a sidelobe for the peak', async () => {
    const rig = await bench({ plant: { misalignment: { elOffsetDeg: 1.75 } } });
    await send(rig, 'pointing', { targets: ['a'], searchDeg: 0.7 });
    expect(await ending(rig)).toMatchObject({ state: 'stopped', report: null });
  });
});

it('finds north on a mount that was bolted down anyhow', async () => {
  const rig = await bench({
    sky: {},
    plant: { misalignment: { azOffsetDeg: -117.3, elOffsetDeg: 0.9 } },
  });
  const report = await measure(rig, 'north');
  expect(report.azOffsetDeg).toBeCloseTo(-117.3, 1);
  expect(report.elOffsetDeg).toBeCloseTo(0.9, 1);
  await send(rig, 'accept');
  expect(await blindErrorDeg(rig, 0, 20)).toBeLessThan(0.069);
});

// The margins are those of an Airy pattern under 47.8 dBi, at its first lobe beyond 1°.
it.each([
  [0.6, 0.1],
  [0.8, -3.9],
])(
  'measures a true beamwidth of %d° within 5 %, and its sidelobes',
  async (beamwidthDeg, marginDb) => {
    const rig = await bench({ plant: { beamwidthDeg } });
    const report = await measure(rig, 'pattern', { target: 'a' });
    for (const plane of ['az', 'el']) {
      expect(Math.abs(report[`${plane}BeamwidthDeg`] / beamwidthDeg - 1)).toBeLessThan(0.05);
      expect(Math.abs(report[`${plane}SidelobeDb`] + 17.6)).toBeLessThan(1);
      expect(Math.abs(report[`${plane}MarginDb`] - marginDb)).toBeLessThan(1);
    }
    if (marginDb < -1) expect(report.notes.join()).toContain('exceed 29 − 25 log θ');
  },
);

it.each([
  [3.7, 8200, 25],
  [9, 11_700, 36],
  [1.2, 4200, 12],
])(
  'measures the G/T of %d m at %d MHz within 0.5 dB',
  async (diameterM, frequencyMHz, gOverTDbK) => {
    const plant = { gOverTDbK, misalignment: { elOffsetDeg: 0.2 } };
    const rig = await bench({ sky: {}, antenna: { diameterM, frequencyMHz }, plant });
    const report = await measure(rig, 'g-over-t', { fluxSfu: 260 });
    expect(Math.abs(report.gOverTDbK - gOverTDbK)).toBeLessThan(0.5);
  },
);

it('measures the true speed and backlash of each axis', async () => {
  const axis = (speedDegS, backlashDeg) => ({ speedDegS, backlashDeg, encoderStepDeg: 0.005 });
  const rig = await bench({ plant: { azimuth: axis(4, 0.08), elevation: axis(6, 0.02) } });
  const report = await measure(rig, 'axes');
  expect(report.azSpeedUpDegS).toBeCloseTo(4, 1);
  expect(report.elSpeedDownDegS).toBeCloseTo(6, 1);
  expect(report.azBacklashDeg).toBeCloseTo(0.08, 2);
  expect(report.elBacklashDeg).toBeCloseTo(0.02, 2);
  expect(report.notes[0]).toBe('azimuth.speedDegS is 6; make it 4.0.');
});

it('starts over a result that has not been accepted only when told to discard it', async () => {
  const rig = await bench();
  await measure(rig, 'axes');
  expect((await send(rig, 'axes')).error.message).toMatch(/has not been accepted/);
  expect(view(rig).run.state).toBe('finished');
  expect(await send(rig, 'axes', { discard: true })).toEqual({ ok: true });
});

it('mutes before it moves, and lets no carrier up while it runs or after', async () => {
  const station = {
    devices: { hpa: { driver: 'comtech' } },
    chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
  };
  const rig = await simRig('drift', {
    mode: 'program',
    station,
    plant: { satellites: { bird: { startErrorHpbw: 0 } } },
  });
  const transmit = () => rig.command({ type: 'transmit', chain: 'uplink', on: true });
  const transmitting = () => rig.station.snapshot().chains.uplink.transmitting;
  await rig.advance(20);
  await transmit();
  await rig.until(transmitting);
  await send(rig, 'axes');
  expect(transmitting()).toBe(false);
  await transmit();
  await rig.until(() => transmitting() || view(rig).run.state === 'finished');
  await rig.advance(30);
  expect(transmitting()).toBe(false);
});

describe('a procedure that cannot go on', () => {
  it.each([
    ['an abort', (rig) => send(rig, 'abort'), 'aborted by scenario'],
    ['a stop', (rig) => rig.command({ type: 'stop', antenna: 'dish' }), 'stopped by scenario'],
    ['a lock-out', (rig) => rig.command({ type: 'lock-out', antenna: 'dish' }), 'lock-out'],
    ['an outage', (rig) => rig.inject({ type: 'outage' }), 'was lost'],
    [
      'a dead receiver',
      (rig) => rig.inject({ type: 'receiver', fault: 'silent' }),
      'gives no level',
    ],
    ['a jam', (rig) => rig.inject({ type: 'jam', axis: 'azimuth' }), 'azimuth axis'],
    [
      'a cut cable',
      (rig) => rig.inject({ type: 'cable', device: 'servo', state: 'cut' }),
      /offline|no longer/,
    ],
  ])('stops for %s, says why and stores nothing', async (_, upset, reason) => {
    const rig = await bench();
    await send(rig, 'pattern', { target: 'a' });
    await rig.until(() => rig.antenna().procedureProgressPct > 25);
    expect(await rig.command({ type: 'stow', antenna: 'dish' })).toMatchObject({ ok: false });
    await upset(rig);
    expect((await ending(rig)).reason).toMatch(reason);
    await rig.advance(5);
    expect(rig.truth().axes.az.motorRateDegS()).toBe(0);
    expect(rig.antenna().hold).not.toBe('procedure');
    expect(await send(rig, 'accept')).toMatchObject({ error: { code: 'refused' } });
    expect(view(rig).accepted).toEqual({});
  });

  it('stops at a limit', async () => {
    const rig = await bench({ sky: { a: [150, 3] } });
    await send(rig, 'pattern', { target: 'a', spanDeg: 5 });
    expect((await ending(rig)).reason).toContain('would pass a limit');
  });

  it('is refused a value out of range by name, and an operator', async () => {
    const rig = await bench();
    expect((await send(rig, 'g-over-t', { fluxSfu: 2.6e6 })).error.message).toContain('fluxSfu');
    const operator = { channel: 'http', name: 'op', role: 'operator' };
    const result = await rig.station.gate.submit(
      { type: 'commission-axes', antenna: 'dish' },
      operator,
    );
    expect(result.error.code).toBe('forbidden');
  });
});

it('shows the expected level, and alarms only on a lasting shortfall', async () => {
  const rig = await simRig('teleport', {
    mode: 'program',
    station: {
      antennas: { dish: { expectedLevel: { receiveGainDb: 26.9, shortfallS: 120 } } },
      targets: { bird: { geoLongitudeDeg: 16, beaconEirpDbw: 10 } },
    },
    plant: {
      satellites: { bird: { orbit: 'as-configured' } },
      antennas: { dish: { azimuth: { startDeg: 187 }, elevation: { startDeg: 34 } } },
    },
  });
  await rig.advance(30);
  // 40 dBm − 205.5 dB of path + 58.6 dBi + 26.9 dB.
  expect(rig.antenna().expectedLevelDbm).toBeCloseTo(-80, 0);
  rig.inject({ type: 'fade', depthDb: 6, durationS: 60, rampS: 1 });
  await rig.advance(200);
  expect(rig.activeAlarms()).toEqual([]);
  const end = rig.inject({ type: 'fade', depthDb: 6, rampS: 1 });
  await rig.advance(150);
  expect(rig.antenna().shortfallDb).toBeCloseTo(6, 0);
  expect(rig.activeAlarms()).toEqual(['dish.level-shortfall']);
  end();
  await rig.until(() => rig.activeAlarms().length === 0, 60);
});
