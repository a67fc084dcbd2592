import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, uplinkRig, withChain } from './uplink.js';

// The satellite is due south, where the skew is 0.
const TURNING = {
  devices: { rotor: { driver: 'modbus-servo', baud: 38_400, polarisation: true } },
  antennas: { dish: { polarisation: { minDeg: -100, maxDeg: 100 } } },
  targets: { other: { azDeg: 180, elDeg: 40 } },
};
const sending = (polarisation) => withChain({ polarisation });
const feedDeg = (rig) => rig.truth().mount.pol.trueDeg();
const order = (rig, type, keys) => rig.command({ type, antenna: 'dish', ...keys });
const near = (deg) => expect.closeTo(deg, 1);

describe('a feed that turns', () => {
  it("stands at right angles for horizontal, with the satellite's own skew, before any RF", async () => {
    const skewed = { targets: { bird: { skewDeg: -7.5 } } };
    const rig = await uplinkRig([MINIMAL, TURNING, skewed, sending('horizontal')]);
    await rig.transmit();
    await rig.until(() => rig.rf.radiating, 60);
    expect([feedDeg(rig), rig.chain().polarisation]).toEqual([near(82.5), 'horizontal']);
  });

  it('changes polarisation only off the air, and remembers that', async () => {
    const rig = await onAir([MINIMAL, TURNING, sending('vertical')]);
    const swap = { type: 'set-carrier', chain: 'uplink', polarisation: 'horizontal' };
    expect((await rig.command(swap)).error.message).toMatch(/turn the carrier off/);
    await rig.transmit(false);
    await rig.command(swap);
    await rig.restart();
    await rig.advance(25);
    expect([Math.abs(feedDeg(rig)), rig.chain().polarisation]).toEqual([near(90), 'horizontal']);
  });

  it('is nudged on the air with no break, and keeps a trim for each satellite', async () => {
    const rig = await onAir([MINIMAL, TURNING, sending('vertical')]);
    let breaks = 0;
    rig.rf.changed.add(() => breaks++);
    for (const byDeg of [2, 2, 0.2]) {
      await order(rig, 'nudge-feed', { byDeg });
      await rig.advance(2);
    }
    expect((await order(rig, 'nudge-feed', { byDeg: 3 })).error.message).toMatch(/at most 2.4°/);
    expect([breaks, feedDeg(rig), rig.antenna().feed.trimDeg]).toEqual([0, near(4.2), 4.2]);
    await order(rig, 'track', { target: 'other' });
    await rig.advance(5);
    expect(feedDeg(rig)).toEqual(near(0));
    await rig.restart();
    await rig.advance(2);
    await order(rig, 'track', { target: 'bird' });
    await rig.advance(5);
    expect(feedDeg(rig)).toEqual(near(4.2));
  });

  it('opens version 1 of its stored trims, and of the stored level', async () => {
    const rig = await uplinkRig([MINIMAL, TURNING, sending('vertical')]);
    for (const key of ['feed.dish', 'level.uplink']) {
      const file = new URL(`../fixtures/stored/carriers-version-1/${key}.json`, import.meta.url);
      await rig.store.write(key, JSON.parse(readFileSync(file, 'utf8')));
    }
    await rig.restart();
    await rig.advance(1);
    expect(rig.antenna().feed).toMatchObject({ polarisation: 'horizontal', trimDeg: -1.4 });
    expect(rig.chain().level.wantedEirpDbw).toBe(47.5);
  });

  it('inhibits while it is pointed off the skew', async () => {
    const rig = await uplinkRig([MINIMAL, TURNING]);
    await order(rig, 'point-feed', { angleDeg: 30 });
    await rig.transmit();
    await rig.advance(15);
    expect([feedDeg(rig), rig.chain().inhibits]).toEqual([near(30), ['polarisation']]);
    expect(await order(rig, 'follow-skew')).toMatchObject({ ok: true });
    await rig.until(() => rig.rf.radiating, 15);
    expect(Math.abs(feedDeg(rig))).toBeLessThan(3);
  });

  it('is pointed on an idle dish, stops with it, and does not move under a hold', async () => {
    const rig = await uplinkRig([MINIMAL, TURNING], { mode: 'manual' });
    const { azDeg, elDeg } = rig.antenna();
    expect((await order(rig, 'point-feed', { angleDeg: 120 })).error.code).toBe('out-of-range');
    await order(rig, 'point-feed', { angleDeg: 60 });
    await rig.advance(3);
    await order(rig, 'emergency-stop');
    expect((await order(rig, 'nudge-feed', { byDeg: 1 })).error.message).toMatch(/emergency-stop/);
    await order(rig, 'reset');
    await rig.advance(15);
    expect(feedDeg(rig)).toEqual(expect.closeTo(15, -1));
    expect(rig.antenna()).toMatchObject({ azDeg: near(azDeg), elDeg: near(elDeg) });
  });

  it('stays at the skew with a port for each polarisation', async () => {
    const second = {
      devices: { 'hpa-c': { driver: 'comtech' } },
      chains: { down: { antenna: 'dish', amplifier: 'hpa-c', polarisation: 'vertical' } },
    };
    const layers = [MINIMAL, TURNING, sending('horizontal'), second];
    const rig = await onAir(layers);
    expect([feedDeg(rig), rig.antenna().feed.polarisation]).toEqual([near(0), 'both']);
    const swap = { type: 'set-carrier', chain: 'down', polarisation: 'horizontal' };
    expect((await rig.command(swap)).error.message).toMatch(/wired to send vertical/);
    const single = { antennas: { dish: { feedPorts: 1 } } };
    await expect(uplinkRig([...layers, single])).rejects.toThrow(/takes two ports/);
  });
});
