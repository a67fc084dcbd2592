import { describe, expect, it, onTestFinished } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { createTarget } from '../../src/sky/create-target.js';
import { EPOCH_MS, SITE, tleOf } from '../sky/orbits.js';
import { scratchFolder } from '../support/program.js';
import { simRig } from '../support/rig.js';
import { restartOn } from '../support/stored.js';

const NAMES = ['AO-07', 'ISS (ZARYA)', 'ISS DEB', 'NOAA 18', 'NOAA 19', 'SWISSCUBE'];
const setsOf = (names, first = 101, changes = {}) =>
  names
    .map((name, at) => tleOf(first + at, name, { meanAnomalyDeg: 50 * at, ...changes }))
    .join('');

async function station(keys = {}) {
  const folder = scratchFolder();
  onTestFinished(() => folder.remove());
  const catalogue = { main: folder.write('main.tle', setsOf(NAMES)) };
  const start = new Date(EPOCH_MS).toISOString();
  const rig = await simRig('amateur', { mode: 'manual', start, station: { catalogue, ...keys } });
  const antenna = rig.bench.scoredAntennaId;
  const query = (name, fields = {}) =>
    rig.clock.settle(Promise.resolve(rig.station.queries.find((q) => q.name === name).run(fields)));
  return { rig, query, track: (target) => rig.command({ type: 'track', antenna, target }) };
}

describe('the catalogue', () => {
  it('tracks an object by name or number, and goes on after a restart', async () => {
    const { rig, track, query } = await station();
    for (const [typed, id] of [
      ['ao7', '101'],
      [105, '105'],
      ['iss', '102'],
    ]) {
      expect(await track(typed)).toEqual({ ok: true });
      expect(rig.antenna().target).toBe(id);
    }
    await rig.restart(1);
    await rig.advance(3);
    expect(rig.antenna().target).toBe('102');
    expect(rig.station.snapshot().targets['102'].name).toBe('ISS (ZARYA)');
    expect((await query('targets')).map(({ id }) => id)).toContain('102');
  });

  it('does not guess', async () => {
    const { track } = await station();
    expect((await track('NOAA')).error.message).toContain('NOAA 18 (104), NOAA 19 (105)');
    expect((await track('cube')).error).toMatchObject({
      code: 'not-found',
      message: expect.stringContaining('SWISSCUBE'),
    });
  });

  it('lets a declared target stand for its object', async () => {
    const { rig, track } = await station({ targets: { oscar: { sat: 'AO-7' } } });
    await track(101);
    expect(rig.antenna().target).toBe('oscar');
  });

  it('is searched, and gives targets to add', async () => {
    const { rig, query } = await station();
    const [found, ...others] = await query('target-search', { text: 'iss' });
    expect([found, ...others].map(({ sat }) => sat)).toEqual([102, 103, 106]);
    await rig.command({ type: 'add-target', target: 'station', sat: found.sat, from: found.from });
    await rig.restart(1);
    expect(rig.station.targets.get('station').target.lookAt(EPOCH_MS)).not.toBeNull();
  });

  it('opens version 1 of the pasted texts', async () => {
    const { rig, query } = await station();
    await restartOn(rig, 'pasted-elements');
    expect((await query('catalogue')).map(({ source }) => source)).toEqual(['main', 'mail']);
  });

  it('keeps pasted text, and takes the elements whose epoch is nearest', async () => {
    const { rig, track, query } = await station();
    const old = setsOf(['AO-07'], 101, { epochUtcMs: EPOCH_MS - 864e5 });
    const pasted = await rig.command({ type: 'add-elements', text: old + setsOf(['NEW'], 900) });
    expect(pasted.data).toEqual({ source: 'pasted-101-and-1', objects: 2, remarks: null });
    await rig.restart(1);
    expect(await track('new')).toEqual({ ok: true });
    expect(rig.station.targets.get('101').target.elementsAt(EPOCH_MS).epochUtcMs).toBe(EPOCH_MS);

    await rig.advance(2);
    await rig.command({ type: 'remove-elements', source: pasted.data.source });
    expect((await query('catalogue')).map(({ source }) => source)).toEqual(['main']);
    await rig.until(() => rig.activeAlarms().includes('900.elements-unread'), 70);
    expect(rig.antenna().target).toBe('900');
    for (const bad of [{ text: 'hello' }, { text: old, source: 'main' }]) {
      expect((await rig.command({ type: 'add-elements', ...bad })).ok).toBe(false);
    }
  });
});

it.each([
  ['mars', 'Mars'],
  ['jupiter', 'Jupiter'],
])('points at %s', async (body, name) => {
  const { Equator, Horizon, Observer } = await import('astronomy-engine');
  const observer = new Observer(SITE.latitudeDeg, SITE.longitudeDeg, SITE.altitudeM);
  const { ra, dec } = Equator(name, new Date(EPOCH_MS), observer, true, true);
  const { azimuth, altitude } = Horizon(new Date(EPOCH_MS), observer, ra, dec);
  const look = createTarget(body, { body }, SITE, '.').lookAt(EPOCH_MS);
  expect(separationDeg(look, { azDeg: azimuth, elDeg: altitude })).toBeLessThan(0.001);
});
