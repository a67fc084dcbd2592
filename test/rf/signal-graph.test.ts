import { describe, expect, it } from 'vitest';
import {
  allOnAir,
  NO_LNBS,
  NO_SPARE_AMPLIFIER,
  NO_SPARE_CONVERTERS,
  teleportRig,
} from './teleport.js';

const PLAIN = [NO_LNBS, NO_SPARE_CONVERTERS, NO_SPARE_AMPLIFIER];
const SWITCH = {
  toMain: 'rx.relay5',
  toStandby: 'rx.relay6',
  atMain: 'rx.input5',
  atStandby: 'rx.input6',
};
const vertical = (keys) => ({ chains: { vertical: keys } });

describe('a graph that cannot work', () => {
  it.each([
    [
      { combiners: { a: { inputs: ['hpa-h', 'b'] }, b: { inputs: ['hpa-v', 'a'] } } },
      /combiners.a.inputs: this is a loop: combiners.a feeds combiners.b feeds combiners.a/,
    ],
    [
      { combiners: { a: { inputs: ['hpa-h', 'hpa-v'] } } },
      /chains.vertical.polarisation: must be the same as chains.horizontal.polarisation/,
    ],
    [
      vertical({ converter: 'up-h' }),
      /chains.vertical.converter: up-h is already used as chains.horizontal.converter/,
    ],
    [
      { redundancy: { hpas: { spare: 'hpa-v' } } },
      /redundancy.hpas.spare: hpa-v is already used as chains.vertical.amplifier/,
    ],
    [
      { redundancy: { 'converters-v': { spare: 'up-hs' } } },
      /redundancy.converters-v.spare: up-hs is already used as redundancy.converters-h.spare/,
    ],
    [
      { redundancy: { 'converters-v': { units: { 'up-h': { switch: SWITCH } } } } },
      /units.up-h: up-h is already in another redundancy group, at redundancy.converters-h.units.up-h/,
    ],
    [
      { redundancy: { 'converters-v': null, hpas: { units: { 'up-v': { switch: SWITCH } } } } },
      /units.up-v: one spare cannot stand in for the amplifier hpa-h and the converter up-v/,
    ],
    [
      { redundancy: { hpas: { units: { 'hpa-x': { switch: SWITCH } } } } },
      /units.hpa-x: hpa-x is no unit of a chain/,
    ],
    [
      {
        chains: { horizontal: { limits: { toMHz: 14500 } }, vertical: { limits: { toMHz: 6425 } } },
      },
      /hpas.spare: .*another band: chains.vertical.limits.toMHz is 6425 MHz, and chains.horizontal.limits.toMHz/,
    ],
    [
      {
        ...vertical({ limits: { toMHz: 14500 } }),
        redundancy: { hpas: { spareBand: { fromMHz: 5850, toMHz: 6425 } } },
      },
      /hpas.spareBand: .*another band: chains.vertical.limits.toMHz is 14500/,
    ],
    [
      { devices: { 'up-h': { minFrequencyMHz: 14000 }, 'up-hs': { maxFrequencyMHz: 6425 } } },
      /converters-h.spare: up-hs cannot stand in for devices.up-h: it is for another band/,
    ],
    [
      { lnbs: { 'lnb-s': { type: 'c-5150' } } },
      /lnbs.spare: .*another band: lnbs.lnb-s and lnbs.lnb-h/,
    ],
    [
      { downlinks: { 'rx-v': { receiver: 'beacon' } } },
      /rx-h.receiver: .*give each path a select output/,
    ],
    [
      { amplifiers: { 'hpa-x': { saturatedPowerDbm: 53 } } },
      /amplifiers.hpa-x: hpa-x is no chain's amplifier/,
    ],
    [
      { redundancy: { hpas: { units: { 'hpa-v': { switch: { atMain: 'tx.input1' } } } } } },
      /hpa-v.switch.atMain: tx.input1 is already used as redundancy.hpas.units.hpa-h.switch.atMain/,
    ],
  ])('is refused: %j', async (keys, message) => {
    await expect(teleportRig([keys])).rejects.toThrow(message);
  });
});

describe('combined amplifiers', () => {
  it('lose what their combiners take, in the plant and in the EIRP', async () => {
    const combiners = { hybrid: { inputs: ['hpa-h', 'hpa-v'], lossDb: 3.2 } };
    const rig = await allOnAir([...PLAIN, vertical({ polarisation: 'horizontal' }), { combiners }]);
    await rig.advance(2);
    expect(rig.rf('horizontal').outputDbm).toBeCloseTo(40 - 3.2);
    expect(rig.state().chains.horizontal).toMatchObject({
      eirpDbw: 41.8,
      path: ['up-h', 'hpa-h', 'hybrid', 'dish:transmit:horizontal'],
    });
  });
});

describe('a phase-combined pair', () => {
  const pair = {
    devices: { 'up-v': null },
    chains: { vertical: null, horizontal: { phaseCombinedWith: 'hpa-v' } },
  };
  const onAir = () => allOnAir([...PLAIN, pair], { 'hpa-v': { signals: { gainDb: 60 } } });

  it.each(['hpa-h', 'hpa-v'])('goes on 6 dB down when %s fails, with no gap', async (unit) => {
    const rig = await onAir();
    const truth = rig.rf('horizontal');
    expect(truth.outputDbm).toBeCloseTo(43, 1);
    let changes = 0;
    truth.changed.add(() => changes++);
    const mend = rig.fail(unit);
    await rig.advance(4);
    mend();
    await rig.command({ type: 'reset', chain: 'horizontal' });
    await rig.advance(2);
    expect([changes, Math.round(truth.outputDbm), rig.state().chains.horizontal.eirpDbw]).toEqual([
      0, 37, 42,
    ]);
    expect(rig.state().chains.horizontal.failover).toMatch(/goes on alone/);
    await rig.command({ type: 'reset', chain: 'horizontal' });
    await rig.transmit('horizontal', false);
    await rig.transmit('horizontal');
    await rig.advance(1);
    expect(truth.outputDbm).toBeCloseTo(43, 1);
  });

  it('ends its carrier for a silent unit, which nothing could mute later', async () => {
    const rig = await onAir();
    rig.cut('hpa-v');
    await rig.advance(3);
    expect(rig.signals('hpa-h').get('radiating')).toBe(false);
    expect(rig.state().chains.horizontal.transmitting).toBeNull();
    expect(rig.activeAlarms()).toContain('horizontal.mute-failed');
  });
});

describe('receive paths', () => {
  const shared = {
    devices: { beacon: { driver: 'modbus-receiver' }, down: { driver: 'comtech-converter' } },
    downlinks: {
      'rx-h': { select: 'rx.relay5' },
      'rx-v': {
        select: 'rx.relay6',
        receiver: 'beacon',
        converter: 'down',
        converterOutputMHz: 1000,
      },
    },
    targets: { bird: { beacon: { frequencyMHz: 11900, polarisation: 'vertical' } } },
  };
  const tuning = (rig) => [
    rig.signals('rx').get('relay5') === true,
    rig.signals('rx').get('relay6') === true,
    rig.signals('beacon').get('frequencyMHz'),
  ];

  it("give the receiver to the one with the beacon's polarisation, through its down-converter", async () => {
    const rig = await teleportRig([NO_SPARE_CONVERTERS, shared]);
    expect([tuning(rig), rig.signals('down').get('frequencyMHz')]).toEqual([
      [false, true, 1000],
      1150,
    ]);
    expect(rig.antenna().locked).toBe(true);
    const tune = { type: 'tune-downlink', antenna: 'dish', frequencyMHz: 12000 };
    expect(await rig.command({ ...tune, downlink: 'rx-h' })).toEqual({ ok: true });
    await rig.advance(1);
    expect(tuning(rig)).toEqual([true, false, 1250]);
    expect((await rig.command({ ...tune, polarisation: 'left' })).error.message).toMatch(
      /rx-h is horizontal, not left/,
    );
  });
});
