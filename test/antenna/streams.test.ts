// Positions that another program sends, on a G-5500.
import { describe, expect, it, onTestFinished } from 'vitest';
import { Random } from '../../src/core/random.js';
import { randomLowOrbit, tleOf } from '../sky/orbits.js';
import { scratchFolder } from '../support/program.js';
import { drawPass, replayOnBoresight, rigFor, rotctldOf } from './gpredict.js';

const azimuthAt = ({ target }, utcMs) => target.lookAt(utcMs).azDeg;

/** The first pass from a seed on that goes from east to west through north. */
function northCrossing(seed) {
  for (; ; seed++) {
    const pass = drawPass(seed);
    const [from, to] = [pass.aosUtcMs, pass.losUtcMs].map((utcMs) => azimuthAt(pass, utcMs));
    const top = azimuthAt(pass, pass.maxElUtcMs);
    if (from < 180 && to > 200 && (top < from || top > to)) return pass;
  }
}

function catalogueWith({ tle }, length = 50) {
  const folder = scratchFolder();
  onTestFinished(() => folder.remove());
  const random = new Random(7);
  const others = Array.from({ length }, (_, at) => tleOf(at + 1, null, randomLowOrbit(random)));
  return { catalogue: { all: folder.write('all.tle', others.join('') + tle) } };
}

async function served(pass, station) {
  const { clock, rig } = rigFor(pass, station);
  onTestFinished(() => clock.settle(rig.stop()));
  await clock.settle(rig.start());
  await clock.advance(1000);
  const ask = rotctldOf(rig.station, clock);
  return {
    ask,
    send: async (azDeg, elDeg, waitS) => {
      expect(await ask(`P ${azDeg} ${elDeg}`)).toBe('RPRT 0\n');
      await clock.advance(1000 * waitS);
    },
    state: () => rig.station.snapshot().antennas.yagi,
  };
}

const PASS = northCrossing(1);

describe('with no catalogue', () => {
  it('takes a negative azimuth as a bearing, and answers in kind', async () => {
    const { send, ask, state } = await served(PASS);
    await send(-118.39, 29.75, 60);
    expect(state().axisAzDeg).toBe(242);
    expect(await ask('p')).toBe('-118.00\n30.00\n');
    expect(await ask('P -181 0')).toBe('RPRT -1\n');
  });

  it('goes on into the overlap, and unwinds only at its end', async () => {
    const { send, ask, state } = await served(PASS);
    await send(358, 20, 70);
    for (const azDeg of [359, 0, 1]) await send(azDeg, 20, 1);
    await send(4, 20, 5);
    expect([state().axisAzDeg, await ask('p')]).toEqual([364, '4.00\n20.00\n']);
    for (const azDeg of [30, 60, 88]) await send(azDeg, 20, 7);
    expect(state().axisAzDeg).toBe(448);
    await send(95, 20, 70);
    expect(state().axisAzDeg).toBe(95);
  });

  it('turns over for a high pass that would run past the end of the overlap', async () => {
    expect(await replayOnBoresight(drawPass(78))).toMatchObject({ unwinds: false, refused: 0 });
  });

  it('begins the next pass afresh, and obeys a client that names its wraps', async () => {
    const { send, state } = await served(PASS);
    await send(355, 9, 70);
    for (const [azDeg, elDeg] of [
      [5, 4],
      [8, 0],
      [20, 0],
    ])
      await send(azDeg, elDeg, 70);
    expect(state().axisAzDeg).toBe(20);
    await send(380, 10, 70);
    await send(21, 10, 70);
    expect(state().axisAzDeg).toBe(21);
  });
});

describe('with the catalogue', () => {
  it('keeps a pass whose last step is long, though a search takes seconds', async () => {
    const pass = drawPass(7);
    const { peakDeg } = await replayOnBoresight(pass, catalogueWith(pass, 8000));
    expect(peakDeg).toBeLessThan(8);
  });

  it("takes Gpredict's pass across north whole, which it otherwise cannot", async () => {
    const planned = await replayOnBoresight(PASS, catalogueWith(PASS), true);
    expect(planned).toMatchObject({ recognised: '99000', refused: 0, unwinds: false });
    expect(planned.peakDeg).toBeLessThan(8);
    // It sends each second while it reads back something that it does not expect.
    expect(planned.sent).toBeLessThan(250);
    expect((await replayOnBoresight(PASS)).unwinds).toBe(true);
  });

  it('turns over unseen by the client, and leaves the plan for a position off the path', async () => {
    const { send, ask, state } = await served(PASS, catalogueWith(PASS));
    const aosDeg = azimuthAt(PASS, PASS.aosUtcMs);
    await send(aosDeg.toFixed(2), 0, 90);
    expect(state()).toMatchObject({ recognised: '99000', axisElDeg: 180 });
    expect((await ask('p')).split('\n', 2).map(Number)).toEqual([expect.closeTo(aosDeg, -0.3), 0]);
    await send(Math.round(aosDeg) + 8, 6, 10);
    expect(state()).toMatchObject({ recognised: null, azDeg: Math.round(aosDeg) + 8, elDeg: 6 });
  });

  it('does not go on without a client that has fallen silent', async () => {
    const { send, state } = await served(PASS, catalogueWith(PASS));
    const aosDeg = azimuthAt(PASS, PASS.aosUtcMs);
    await send(aosDeg.toFixed(2), 0, 500);
    expect(state()).toMatchObject({
      recognised: null,
      azDeg: expect.closeTo(aosDeg, -0.3),
      elDeg: 0,
    });
  });
});
