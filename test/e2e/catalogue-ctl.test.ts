// The catalogue's commands of `ctl`, against a daemon.
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { randomLowOrbit, tleOf } from '../sky/orbits.js';
import { boresight, startBoresight, until } from '../support/program.js';
import { stateOf, workspace } from './api-support.js';

const random = new Random(1);
const tle = (sat, name) => tleOf(sat, name, { ...randomLowOrbit(random), epochUtcMs: Date.now() });

async function served(onTestFinished) {
  const space = workspace(onTestFinished);
  space.folder.write('all.tle', tle(101, 'FOX 1A') + tle(102, 'FOX 1B') + tle(103, 'HARE'));
  const station = await space.configure({
    station: { id: 'club', latitudeDeg: 48, longitudeDeg: 21 },
    mqtt: false,
    catalogue: { all: 'all.tle', lost: 'nothing.tle' },
    targets: { balloon: { moving: true } },
  });
  await space.run(station);
  const words = ['ctl', '--url', station.url];
  const ctl = (...more) => boresight(...words, ...more);
  await until('the catalogue', async () => /^all +3 /m.test((await ctl('catalogue')).stdout));
  return { space, station, words, ctl };
}

test('ctl lists, searches, pastes and removes', async ({ onTestFinished }) => {
  const { space, words, ctl } = await served(onTestFinished);
  const found = await ctl('search', 'fox', '1b');
  expect(found.stdout).toMatch(/^102 +FOX 1B +\S+ +catalogue$/m);
  expect(found.stdout).not.toContain('HARE');
  expect((await ctl('search', 'stoat')).stdout).toContain('Nothing');

  const file = space.folder.write('new.tle', tle(104, 'STOAT'));
  expect((await ctl('add-elements', file)).status).toBe(0);
  const piped = startBoresight([...words, 'add-elements', '-', 'launch']);
  piped.child.stdin.end(tle(105, 'OTTER'));
  expect(await piped.exited).toMatchObject({ status: 0, stderr: '' });
  const { stdout } = await ctl('catalogue');
  expect(stdout).toMatch(/^lost +0 +\S*nothing\.tle +\S+/m);
  expect(stdout).toMatch(/^pasted-104 +1 +pasted/m);
  expect(stdout).toMatch(/^launch +1 +pasted/m);

  expect((await ctl('remove-elements', 'launch')).status).toBe(0);
  expect(JSON.parse((await ctl('--json', 'search', 'otter')).stdout)).toEqual([]);
  const configured = await ctl('remove-elements', 'all');
  expect([configured.status, configured.stderr]).toEqual([1, expect.stringContaining('config')]);
  const junk = await ctl('add-elements', space.folder.write('junk.txt', 'no orbit here'));
  expect(junk.status).not.toBe(0);
});

test('ctl moves a target to the west and south', async ({ onTestFinished }) => {
  const { station, ctl } = await served(onTestFinished);
  expect(await ctl('move-target', 'balloon', '-33.9', '-70.7', '12000')).toMatchObject({
    status: 0,
  });
  const { targets } = await until('the position', async () => {
    const state = await stateOf(station);
    return JSON.stringify(state.targets).includes('-70.7') && state;
  });
  expect(targets.balloon).toMatchObject({ latitudeDeg: -33.9, altitudeM: 12_000 });
  expect((await ctl('move-target', 'balloon', '91', '0', '0')).status).toBe(2);
});
