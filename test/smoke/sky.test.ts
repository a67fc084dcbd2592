import { afterAll, describe, it } from 'vitest';
import { reference } from '../sky/orbits.js';
import { boresight, scratchFolder } from '../support/program.js';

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
