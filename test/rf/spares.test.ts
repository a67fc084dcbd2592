import { describe, expect, it } from 'vitest';
import { allOnAir, NO_LNBS, NO_SPARE_CONVERTERS, teleportRig } from './teleport.js';
import { MINIMAL, refusal, uplinkRig } from './uplink.js';

const twoForOne = (hpas = {}, ...more) =>
  allOnAir([NO_LNBS, NO_SPARE_CONVERTERS, { redundancy: { hpas } }, ...more]);
const onAir = (rig) => ['horizontal', 'vertical'].map((chain) => rig.rf(chain).radiating);
const saying = (words) => refusal('refused', expect.stringMatching(words));

describe('2:1 amplifiers', () => {
  it('give the spare to the higher priority, and tell the lower that it is lost', async () => {
    const rig = await twoForOne();
    const levelsDbm = ['horizontal', 'vertical'].map((chain) => rig.rf(chain).outputDbm);
    rig.fail('hpa-v');
    await rig.advance(1);
    expect([rig.rf('vertical').outputDbm, rig.rf('horizontal').radiatedS > 2]).toEqual([
      levelsDbm[1],
      true,
    ]);
    rig.fail('hpa-h');
    await rig.advance(1.5);
    expect([onAir(rig), rig.rf('horizontal').outputDbm]).toEqual([[true, false], levelsDbm[0]]);
    expect(rig.activeAlarms()).toContain('vertical.carrier-lost');
    expect(rig.state().chains.vertical.failover).toMatch(/the spare serves in place of hpa-h/);
    expect(rig.state().chains.horizontal.path).toEqual([
      'up-h',
      'hpa-s',
      'dish:transmit:horizontal',
    ]);
    expect(rig.state().graph.units).toMatchObject({ 'hpa-h': 'failed', 'hpa-s': 'on-line' });
    expect(rig.metrics()).toMatchObject({ switchMoves: 3, switchedUnderPower: 0 });
  });

  it.each([
    ['a lower priority', {}, 'hpa-h', 'hpa-v', [true, false]],
    ['a higher one with no pre-emption', { preempt: false }, 'hpa-v', 'hpa-h', [false, true]],
  ])('leave the spare where it is for %s', async (_, keys, first, second, wanted) => {
    const rig = await twoForOne(keys);
    rig.fail(first);
    await rig.advance(1);
    rig.fail(second);
    await rig.advance(2);
    expect([onAir(rig), rig.metrics().switchMoves]).toEqual([wanted, 1]);
    expect(await rig.changeOver(second, 'standby')).toEqual(saying(/spare serves in place of/));
  });

  it('take the spare from live traffic only once the higher priority is asked for', async () => {
    const rig = await twoForOne();
    await rig.transmit('horizontal', false);
    rig.fail('hpa-v');
    await rig.advance(1);
    rig.fail('hpa-h');
    await rig.advance(2);
    expect(onAir(rig)).toEqual([false, true]);
    expect(await rig.transmit('horizontal')).toEqual({ ok: true });
    await rig.advance(1.5);
    expect([onAir(rig), rig.metrics().switchedUnderPower]).toEqual([[true, false], 0]);
  });

  it('keep a lower priority on the air on its own unit, if that has recovered', async () => {
    const rig = await twoForOne();
    const mend = rig.fail('hpa-v');
    await rig.advance(1);
    mend();
    await rig.command({ type: 'set', device: 'hpa-s', point: 'attenuationDb', value: 18 });
    rig.fail('hpa-h');
    await rig.advance(2);
    expect([onAir(rig), rig.signals('hpa-v').get('attenuationDb')]).toEqual([[true, true], 15]);
  });

  it('ride out a fault that is shorter than the fault delay', async () => {
    const rig = await twoForOne({ faultDelayS: 4 });
    const mend = rig.fail('hpa-h');
    await rig.advance(3.5);
    mend();
    await rig.advance(2);
    expect([onAir(rig), rig.metrics().switchMoves]).toEqual([[true, true], 0]);
    rig.fail('hpa-h');
    expect(await rig.until(() => rig.inPlaceOf('hpa-h') === 'hpa-s', 6)).toBeGreaterThan(4);
  });

  it('return a unit by itself once, so that one which keeps failing does not flap', async () => {
    const rig = await twoForOne({ returnAfterS: 1 });
    for (let round = 0; round < 3; round++) {
      const mend = rig.fail('hpa-h');
      await rig.advance(1.5);
      mend();
      await rig.advance(2.5);
    }
    expect([onAir(rig), rig.metrics().switchMoves]).toEqual([[true, true], 3]);
    expect(await rig.changeOver('hpa-h', 'main')).toEqual({ ok: true });
    await rig.advance(1);
    expect([onAir(rig), rig.state().redundancy.hpas.available]).toEqual([[true, true], true]);
  });

  it('carry on with the spare across a restart, and can still pre-empt', async () => {
    const held = { holdCarrierOnShutdown: true };
    const rig = await twoForOne({}, { chains: { horizontal: held, vertical: held } });
    rig.fail('hpa-v');
    await rig.advance(2);
    let drops = 0;
    rig.rf('vertical').changed.add(() => drops++);
    await rig.restart(1);
    await rig.advance(6);
    expect([drops, rig.state().chains.vertical.requested]).toEqual([0, true]);
    rig.fail('hpa-h');
    await rig.advance(1.5);
    expect(onAir(rig)).toEqual([true, false]);
  });

  it('mute the spare when another switch of its ladder is thrown by hand', async () => {
    const rig = await twoForOne();
    rig.fail('hpa-v');
    await rig.advance(1);
    rig.inject({ type: 'signal', device: 'tx', name: 'relay2', value: true });
    await rig.advance(1);
    expect(rig.signals('hpa-s').get('radiating')).toBe(false);
    expect(rig.activeAlarms()).toEqual(expect.arrayContaining(['vertical.switch-fault']));
  });

  it('mute an idle spare that is found on', async () => {
    const plant = { 'hpa-s': { options: { startsOn: true } } };
    const rig = await teleportRig([NO_LNBS, NO_SPARE_CONVERTERS], plant);
    expect(rig.signals('hpa-s').get('radiating')).toBe(false);
  });

  it('do not use a spare that cannot take the settings', async () => {
    const rig = await twoForOne();
    await rig.command({ type: 'set', device: 'hpa-v', point: 'attenuationDb', value: 19 });
    expect(await rig.changeOver('hpa-v', 'standby')).toEqual(saying(/0 to 20 dB, not 22/));
  });

  it('keep a cold tube off until it is needed', async () => {
    const each = (keys) => ({ 'hpa-h': keys, 'hpa-v': keys, 'hpa-s': keys });
    const tubes = {
      devices: each({ driver: 'e2v-stellar' }),
      redundancy: { hpas: { standby: 'cold' } },
    };
    const rig = await allOnAir(
      [NO_LNBS, NO_SPARE_CONVERTERS, tubes],
      each({ options: { warmUpS: 1 } }),
    );
    await rig.until(() => rig.rf('horizontal').radiating, 10);
    expect(rig.signals('hpa-s').get('tubeState')).toBe('off');
    rig.fail('hpa-h');
    await rig.until(() => rig.signals('hpa-s').get('radiating'), 10);
  });
});

describe('1:2 LNBs', () => {
  const die = (rig, device) => rig.inject({ type: 'signal', device, name: 'currentMa', value: 0 });

  it('power a cold spare only when it is needed, and pre-empt', async () => {
    const rig = await teleportRig([
      NO_SPARE_CONVERTERS,
      { redundancy: { lnbs: { standby: 'cold' } } },
    ]);
    expect(rig.signals('supply-s').get('powered')).not.toBe(true);
    die(rig, 'supply-v');
    await rig.advance(5);
    expect([rig.inPlaceOf('lnb-v'), rig.signals('supply-s').get('powered')]).toEqual([
      'lnb-s',
      true,
    ]);
    die(rig, 'supply-h');
    await rig.advance(3);
    expect([rig.state().downlinks['rx-h'].path, rig.antenna().locked]).toEqual([
      ['dish:receive:horizontal', 'lnb-s', 'beacon'],
      true,
    ]);
  });
});

describe("an antenna's own pair of LNBs", () => {
  it('changes over after 3 s, keeps its points, and goes back by command', async () => {
    const unit = (id) => ({ power: `${id}.powered`, current: `${id}.currentMa` });
    const wires = {
      toMain: 'rx.relay1',
      toStandby: 'rx.relay2',
      atMain: 'rx.input1',
      atStandby: 'rx.input2',
    };
    const lnb = { type: 'c-5150', ...unit('a'), standby: unit('b'), switch: wires };
    const devices = {
      a: { driver: 'lnb-supply' },
      b: { driver: 'lnb-supply' },
      rx: { driver: 'waveshare-io' },
    };
    const rig = await uplinkRig([MINIMAL, { devices, antennas: { dish: { lnb } } }]);
    await rig.advance(3);
    const mend = rig.signal('a', 'currentMa', 0);
    expect(
      await rig.until(() => rig.antenna().lnb.switch.position === 'standby', 5),
    ).toBeGreaterThan(3);
    await rig.advance(1);
    expect([rig.antenna().lnb.main.healthy, rig.activeAlarms()]).toEqual([
      false,
      ['dish.lnb-main'],
    ]);
    mend();
    await rig.advance(1);
    await rig.command({ type: 'change-over-lnb', antenna: 'dish', to: 'main' });
    await rig.advance(1);
    expect([rig.antenna().lnb.switch, rig.activeAlarms()]).toEqual([
      { position: 'main', step: 'idle' },
      [],
    ]);
  });
});
