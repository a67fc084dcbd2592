import { describe, expect, it } from 'vitest';
import { allOnAir, NO_LNBS, NO_SPARE_CONVERTERS, nothing, teleportRig } from './teleport.js';
import { refusal } from './uplink.js';

/** Both converters feed hpa-h, which still has its spare. Alone, each gives 40 and 43 dBm. */
const SHARED = {
  devices: nothing('hpa-v'),
  chains: { vertical: { polarisation: 'horizontal', amplifier: 'hpa-h' } },
  redundancy: { hpas: { units: nothing('hpa-v') } },
};
const LAYERS = [NO_LNBS, NO_SPARE_CONVERTERS, SHARED];
const levelsDbm = (rig) =>
  ['horizontal', 'vertical'].map(
    (id) => rig.rf(id).outputDbm && Number(rig.rf(id).outputDbm.toFixed(1)),
  );

function gapsOf(truth) {
  const gaps = { count: 0 };
  truth.changed.add(() => (gaps.count += Number(!truth.radiating)));
  return gaps;
}

describe('two carriers in one amplifier', () => {
  it('are keyed each by itself, and each shows its own EIRP', async () => {
    const rig = await allOnAir(LAYERS);
    await rig.advance(1.5);
    const { horizontal, vertical } = rig.state().chains;
    expect(levelsDbm(rig)).toEqual([40, 43]);
    expect(horizontal.eirpDbw).toBeCloseTo(45, 0);
    expect(vertical.eirpDbw).toBeCloseTo(48, 0);
    const gaps = gapsOf(rig.rf('horizontal'));
    expect(await rig.transmit('vertical', false)).toEqual({ ok: true });
    expect([levelsDbm(rig), gaps.count]).toEqual([[40, null], 0]);
    await rig.transmit('horizontal', false);
    await rig.until(() => rig.signals('hpa-h').get('radiating') === false, 0.3);
  });

  it('go over to the spare together', async () => {
    const rig = await allOnAir(LAYERS);
    rig.fail('hpa-h');
    await rig.advance(1);
    expect(levelsDbm(rig)).toEqual([40, 43]);
    expect(rig.metrics()).toMatchObject({ restorations: 2, switchedUnderPower: 0 });
    expect(rig.metrics().restorationS).toBeLessThan(0.5);
  });

  it('both stop for one that cannot be turned off, until someone says that it is', async () => {
    const rig = await allOnAir(LAYERS);
    rig.cut('up-v');
    await rig.advance(4);
    expect([levelsDbm(rig), rig.state().chains.horizontal.inhibits]).toEqual([
      [null, null],
      ['shared-amplifier'],
    ]);
    rig.inject({ type: 'signal', device: 'up-v', name: 'powered', value: false });
    await rig.command({ type: 'confirm-off', chain: 'vertical', amplifier: 'up-v' });
    await rig.advance(3);
    expect(levelsDbm(rig)).toEqual([40, null]);
  });

  it('lose nothing to a silent converter that was off, also across a restart', async () => {
    const held = { holdCarrierOnShutdown: true };
    const rig = await allOnAir([...LAYERS, { chains: { horizontal: held, vertical: held } }]);
    await rig.transmit('vertical', false);
    const gaps = gapsOf(rig.rf('horizontal'));
    rig.cut('up-v');
    await rig.advance(3);
    await rig.restart(1);
    await rig.advance(6);
    expect([gaps.count, rig.state().chains.horizontal.requested]).toEqual([0, true]);
  });

  it("leave the other alone while one's converter is changed over", async () => {
    const rig = await allOnAir([NO_LNBS, SHARED]);
    const gaps = gapsOf(rig.rf('horizontal'));
    rig.fail('up-v');
    await rig.advance(1.5);
    expect([rig.inPlaceOf('up-v'), levelsDbm(rig), gaps.count]).toEqual(['up-vs', [40, 43], 0]);
    expect(rig.metrics().switchedUnderPower).toBe(0);
  });
});

describe('the back-off', () => {
  const rated = (minBackOffDb) => [
    ...LAYERS,
    { amplifiers: { 'hpa-h': { saturatedPowerDbm: 53, minBackOffDb } } },
  ];

  function peakOf(amplifier) {
    const peak = { dbm: -Infinity };
    amplifier.onChange(
      (name, dbm) => name === 'outputDbm' && (peak.dbm = Math.max(peak.dbm, dbm ?? 0)),
    );
    return peak;
  }

  it('gives a newcomer only the room that is left, and refuses more', async () => {
    const rig = await teleportRig(rated(10));
    const peak = peakOf(rig.signals('hpa-h'));
    await rig.transmit('horizontal');
    await rig.advance(2.5);
    await rig.transmit('vertical');
    await rig.advance(3);
    expect(levelsDbm(rig)).toEqual([40, expect.closeTo(40, 0)]);
    expect(rig.state().amplifiers['hpa-h'].backOffDb).toBeCloseTo(10, 0);
    const tooMuch = refusal('out-of-range', expect.stringMatching(/above 43 dBm in all/));
    for (const device of ['up-h', 'hpa-h']) {
      const set = { type: 'set', device, point: 'attenuationDb', value: 4 };
      expect(await rig.command(set)).toEqual(tooMuch);
    }
    expect(peak.dbm).toBeLessThan(43.1);
  });

  it('refuses a carrier that there is no room for', async () => {
    const rig = await teleportRig(rated(12.9));
    await rig.transmit('horizontal');
    await rig.advance(2.5);
    expect(await rig.transmit('vertical')).toEqual(
      refusal('refused', expect.stringMatching(/back-off/)),
    );
    expect(levelsDbm(rig)).toEqual([40, null]);
  });

  it('turns the carriers down when the gain rises into compression', async () => {
    const rig = await allOnAir(rated(6), { 'hpa-h': { signals: { compressionKnee: 2 } } });
    rig.inject({ type: 'signal', device: 'hpa-h', name: 'gainDb', value: 67 });
    await rig.advance(0.1);
    expect(rig.signals('hpa-h').get('outputDbm')).toBeCloseTo(50.8, 1);
    await rig.advance(7);
    expect(rig.signals('hpa-h').get('outputDbm')).toBeLessThan(47.2);
    expect(levelsDbm(rig)).not.toContain(null);
  });
});

describe('2:1 modems', () => {
  const modem = { driver: 'comtech-modem', model: 'cdm-625', baud: 38_400 };
  const switchOf = (a, b) => ({
    toMain: `tx.relay${a}`,
    toStandby: `tx.relay${b}`,
    atMain: `tx.input${a}`,
    atStandby: `tx.input${b}`,
  });
  const buc = { fromMHz: 14_000, toMHz: 14_500, loMHz: 13_050 };
  const modems = {
    devices: { ...nothing('up-h', 'up-v'), 'modem-h': modem, 'modem-v': modem, 'modem-s': modem },
    chains: {
      horizontal: { converter: null, modem: 'modem-h', buc },
      vertical: { converter: null, modem: 'modem-v', buc },
    },
    redundancy: {
      modems: {
        spare: 'modem-s',
        units: {
          'modem-h': { switch: switchOf(5, 6) },
          'modem-v': { switch: switchOf(7, 8), gainOffsetDb: 2 },
        },
      },
    },
  };

  it('give the spare every setting, and turn the failed one off', async () => {
    const settings = {
      frequencyMHz: 1310.5,
      txLevelDbm: -12,
      dataRateKbps: 8192,
      rxFrequencyMHz: 1100,
    };
    const plant = { 'modem-v': { signals: settings }, 'modem-s': { signals: { gainDb: 2 } } };
    const rig = await allOnAir([NO_LNBS, NO_SPARE_CONVERTERS, modems], plant);
    rig.fail('modem-v');
    await rig.advance(2.5);
    const spare = Object.keys(settings).map((name) => [name, rig.signals('modem-s').get(name)]);
    expect(Object.fromEntries(spare)).toEqual({ ...settings, txLevelDbm: -14 });
    expect([rig.rf('vertical').frequencyMHz, rig.signals('modem-v').get('carrierOn')]).toEqual([
      14_360.5,
      false,
    ]);
    expect(rig.metrics()).toMatchObject({
      restorations: 1,
      restorationErrorDb: 0,
      switchedUnderPower: 0,
    });
  });
});
