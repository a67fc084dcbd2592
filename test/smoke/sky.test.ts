import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, describe, it } from 'vitest';
import { reference, tleOf } from '../sky/orbits.js';
import { boresight, scratchFolder, startBoresight } from '../support/program.js';

const folder = scratchFolder();
afterAll(folder.remove);

const sets = reference.satellites.map(({ name, tle }) => `${name}\n${tle.join('\n')}\n`).join('');
const FILE = folder.write('sats.txt', `${sets}BROKEN\n1 00009U 26999A   26355.00000000\n`);
const SITE = '--site=48.73,21.25,250';
const [view] = reference.satellites[0].views;

const json = async (...args) => JSON.parse((await boresight(...args, '--json')).stdout);

describe.concurrent('the commands for the sky and the link', () => {
  it('look', async ({ expect }) => {
    const [{ at, azDeg, elDeg }] = view.looks;
    const args = ['look', SITE, '--elements', FILE, '--sat', 'leo 51', '--at', at];
    const look = await json(...args);
    expect(look).toMatchObject({
      azDeg: expect.closeTo(azDeg, 3),
      elDeg: expect.closeTo(elDeg, 3),
    });
    expect((await json(...args, '--refraction')).elDeg - elDeg).toBeCloseTo(0.24, 1);
  });

  it('passes', async ({ expect }) => {
    const args = ['passes', SITE, '--elements', FILE, '--from', view.from];
    const passes = await json(...args);
    const times = passes.map(({ aos }) => aos ?? '');
    expect(times).toEqual(times.toSorted());
    expect(passes.filter(({ sat }) => sat === 90001)).toHaveLength(view.passes.length);
    expect(passes.find(({ sat }) => sat === 90005)).toMatchObject({ aos: null, los: null });
    const { stdout, stderr } = await boresight(...args);
    expect(stdout).toMatch(/90001 +LEO 51 +2026-12-21 07:30:09 +2026-12-21 07:38:07 +7:58 +8.0°/);
    expect(stderr).toMatch(/sats.txt:17: BROKEN/);
  });

  it('passes, of a station and of a feed that is asked once', async ({
    expect,
    onTestFinished,
  }) => {
    let requests = 0;
    const server = createServer((_, response) => response.end(tleOf(++requests, 'FED')));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const url = `http://127.0.0.1:${server.address().port}/gp`;
    const station = { id: 'test', latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 250 };
    const config = JSON.stringify({ station, catalogue: { own: 'sats.txt', feed: url } });
    const env = { ...process.env, XDG_CACHE_HOME: folder.path };
    const passes = async (...args) => {
      const run = startBoresight(['passes', '--from', view.from, '--json', ...args], { env });
      return JSON.parse((await run.exited).stdout);
    };
    const listed = await passes(SITE, '--elements', FILE, '--elements', url);
    expect(listed.map(({ name }) => name)).toEqual(expect.arrayContaining(['FED', 'LEO 51']));
    expect(await passes('-c', folder.write('station.yaml', config))).toEqual(listed);
    expect(requests).toBe(1);
  });

  it('passes, of enough objects for threads', async ({ expect }) => {
    const many = Array.from({ length: 200 }, (_, at) =>
      tleOf(at + 1, null, { meanAnomalyDeg: at }),
    );
    const args = ['passes', SITE, '--elements', folder.write('many.tle', many.join(''))];
    args.push('--from', view.from, '--hours=720', '--min-el=80', '--json');
    const all = await boresight(...args);
    const one = JSON.parse((await boresight(...args, '--sat=177')).stdout);
    expect(all.stderr).toContain('Searched 100 % of 200 objects');
    expect(one.length).toBeGreaterThan(0);
    expect(JSON.parse(all.stdout).filter(({ sat }) => sat === 177)).toEqual(one);
  });

  it('outages', async ({ expect }) => {
    const outages = await json(
      'outages',
      SITE,
      '--geo=19.2',
      '--beamwidth-deg=1',
      '--from=2027-01-01',
    );
    expect(outages[0].start).toMatch(/^2027-03-01T10:5/);
  });

  it('link', async ({ expect }) => {
    expect(await json('link', 'antenna', '--diameter-m=1', '--frequency-mhz=1500')).toEqual({
      gainDbi: expect.closeTo(21.7, 1),
      beamwidthDeg: expect.closeTo(14, 1),
    });
    const { stdout } = await boresight('link', 'budget', 'config/link-budget.yaml');
    expect(stdout).toMatch(/Margin +\d\.\d\d +dB/);
  });

  it.for([
    [['look', '--site=49,52,21,25,210', '--geo=0'], /decimal points/],
    [['look', SITE], /exactly one of/],
    [['look', SITE, '--elements', FILE, '--sat=9'], /sats.txt:17/],
    [['look', SITE, '--elements', FILE, '--sat=90001', '--at=2060-01-01'], /decayed/],
    [['link', 'path', '--range-km=1', '--frequency-mhz=1.5GHz'], /--frequency-mhz/],
  ])('refuses %j', async ([args, cause], { expect }) => {
    const result = await boresight(...args);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  });
});
