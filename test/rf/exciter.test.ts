import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, refusal, uplinkRig, withChain } from './uplink.js';

const MODEM = { driver: 'comtech-modem', model: 'cdm-625' };
const LIMITS = { fromMHz: 14_000, toMHz: 14_500 };
const BLOCK = {
  devices: { modem: MODEM, up: { driver: 'comtech-converter', model: 'mbt', loMHz: 13_050 } },
  ...withChain({ modem: 'modem', converter: 'up', limits: LIMITS }),
};
const relax = (interlocks) => withChain({ interlocks });
const setCarrier = (rig, keys) => rig.command({ type: 'set-carrier', chain: 'uplink', ...keys });
const set = (rig, device, point, value) => rig.command({ type: 'set', device, point, value });
const saying = (pattern) => expect.stringMatching(pattern);

function watchOrder(rig) {
  const order = [];
  const watch = (device, signal, on) =>
    rig.signals(device).onChange((name, value) => {
      if (name === signal) order.push(`${device} ${value === on ? 'on' : 'off'}`);
    });
  watch('up', 'muted', false);
  watch('modem', 'carrierOn', true);
  watch('hpa-a', 'radiating', true);
  return order;
}

function countBreaks(rig) {
  const seen = { breaks: 0 };
  rig.rf.changed.add(() => (seen.breaks += Number(!rig.rf.radiating)));
  return seen;
}

describe("a chain's modem and converter", () => {
  it('go off with the carrier, and come up in order ahead of the amplifier', async () => {
    const rig = await onAir([MINIMAL, BLOCK]);
    const order = watchOrder(rig);
    await rig.transmit(false);
    await rig.advance(1);
    expect(order.splice(0).sort()).toEqual(['hpa-a off', 'modem off', 'up off']);
    await rig.transmit();
    expect(order.splice(0)).toEqual(['up on', 'modem on', 'hpa-a on']);
    await rig.restart();
    expect(order.sort()).toEqual(['hpa-a off', 'modem off', 'up off']);
  });

  it('end the RF of an amplifier that will not mute', async () => {
    const rig = await onAir([MINIMAL, BLOCK]);
    rig.signal('hpa-a', 'stuckOn', true);
    await rig.transmit(false);
    expect([rig.signals('hpa-a').get('radiating'), rig.rf.radiating]).toEqual([true, false]);
  });

  it.each([
    ['modem', 'fault', 'synthesiser', /modem-fault/],
    ['modem', 'powered', false, /modem-fault \(no reading/],
    ['up', 'fault', 'oscillator', /converter-fault/],
  ])('are watched: %s, %s', async (device, name, value, cause) => {
    const rig = await onAir([MINIMAL, BLOCK]);
    rig.signal(device, name, value);
    await rig.until(() => rig.chain().state === 'lost', 4);
    expect(rig.chain().lostCarrier.cause).toMatch(cause);
  });

  it('stay off when someone turns one off by hand, until a reset', async () => {
    const rig = await onAir([MINIMAL, BLOCK]);
    rig.signal('modem', 'carrierOn', false);
    await rig.advance(3);
    expect([rig.chain().state, rig.signals('modem').get('carrierOn')]).toEqual(['lost', false]);
    expect((await rig.transmit()).error.message).toMatch(/modem-muted/);
    await rig.reset();
    await rig.transmit();
    expect(rig.rf.radiating).toBe(true);
  });

  it.each([
    ['modem', 'carrierOn', false],
    ['up', 'muted', true],
  ])(
    'are not turned on by a start-up that finds the %s of a held carrier off',
    async (...signal) => {
      const rig = await onAir([MINIMAL, BLOCK, withChain({ holdCarrierOnShutdown: true })]);
      const seen = countBreaks(rig);
      await rig.restart(1);
      await rig.advance(4);
      expect([seen.breaks, rig.chain().state]).toEqual([0, 'requested.radiating']);
      rig.inject({ type: 'restart', downS: 4 });
      await rig.advance(2);
      rig.signal(...signal);
      await rig.advance(10);
      expect([seen.breaks, rig.rf.radiating, rig.chain().state]).toEqual([1, false, 'lost']);
    },
  );

  it('keep the amplifier muted, and say why, if one does not come on', async () => {
    const rig = await uplinkRig([MINIMAL, BLOCK]);
    rig.signal('modem', 'local', true);
    await rig.advance(4);
    await rig.transmit();
    await rig.until(() => rig.chain().state === 'lost', 15);
    expect(rig.chain().lostCarrier.cause).toMatch(/modem did not come on: .*remote/);
    expect(rig.metrics().peakOutputDbm).toBeNull();
  });

  it('are tuned for a sky frequency, with room for the width of the carrier', async () => {
    const rig = await uplinkRig([MINIMAL, BLOCK]);
    await rig.advance(2);
    const above = refusal('out-of-range', saying(/wide, is above the limit of 14500/));
    expect(await setCarrier(rig, { frequencyMHz: 14_499.5 })).toMatchObject(above);
    await setCarrier(rig, { frequencyMHz: 14_499, cw: true });
    expect(['frequencyMHz', 'cw'].map((name) => rig.signals('modem').get(name))).toEqual([
      1449,
      true,
    ]);
    expect(await set(rig, 'modem', 'dataRateKbps', 4096)).toMatchObject(above);
    expect((await set(rig, 'modem', 'frequencyMHz', 1900)).error.message).toMatch(/reserved/);
  });

  it('cannot be turned up past the limit of EIRP, singly or together', async () => {
    const rig = await onAir([MINIMAL, BLOCK, withChain({ limits: { maxEirpDbw: 48 } })], {
      plant: { devices: { 'hpa-a': { signals: { gainDb: 75 } } } },
    });
    await setCarrier(rig, { eirpDbw: 45 });
    await rig.until(() => rig.chain().level.state === 'settled', 20);
    const both = await rig.clock.settle(
      Promise.all(
        [
          { type: 'set', device: 'modem', point: 'txLevelDbm', value: -23 },
          { type: 'set', device: 'up', point: 'attenuationDb', value: 8 },
        ].map((command) =>
          rig.station.gate.submit(command, { channel: 'http', name: 'ana', role: 'operator' }),
        ),
      ),
    );
    expect(both.map(({ ok }) => ok)).toEqual([true, false]);
    expect(rig.rf.outputDbm + 5).toBe(47);
  });

  it('follow the Doppler shift of a pass, and stop at the edge of the band', async () => {
    const plant = { satellites: { bird: { orbit: 'pass', maxElDeg: 50, risesAtS: -240 } } };
    const layer = {
      ...withChain({ doppler: true, limits: { fromMHz: 14_000, toMHz: 14_301 } }),
      targets: { bird: { uplinkMHz: 14_300 } },
    };
    const rig = await onAir([MINIMAL, BLOCK, layer], { plant });
    const shiftsKHz = [];
    while (rig.rf.radiating) {
      const { rangeRateKmS } = rig.antenna();
      shiftsKHz.push(1000 * (rig.rf.frequencyMHz - 14_300));
      expect(Math.abs(shiftsKHz.at(-1) - (14_300_000 * rangeRateKmS) / 299_792)).toBeLessThan(5);
      await rig.advance(10);
    }
    expect(shiftsKHz[0]).toBeLessThan(-100);
    expect(shiftsKHz.at(-1)).toBeGreaterThan(140);
    expect(rig.chain().lostCarrier.cause).toMatch(/band-limit/);
  });
});

describe('a relaxed interlock', () => {
  it.each([
    ['converter-fault', 'up'],
    ['modem-fault', 'modem'],
    ['amplifier-offline', 'hpa-a'],
  ])('%s rides out a silence with an alarm, and no longer than its grace', async (name, device) => {
    const rig = await onAir([MINIMAL, BLOCK, relax({ [name]: { graceS: 10 } })]);
    const seen = countBreaks(rig);
    const mend = rig.cut(device);
    await rig.advance(6);
    expect(rig.chain().interlocks[name]).toBe('waived');
    expect(rig.activeAlarms().sort()).toEqual(
      [`${device}.offline`, 'uplink.interlock-waived'].sort(),
    );
    mend();
    await rig.advance(6);
    expect([seen.breaks, rig.chain().state, rig.activeAlarms()]).toEqual([
      0,
      'requested.radiating',
      [],
    ]);
    rig.cut(device);
    expect(await rig.until(() => !rig.rf.radiating, 14)).toBeGreaterThan(10);
    expect(rig.chain().lostCarrier.cause).toContain(name);
  });

  it('gives no grace to a fault that the converter reports, nor to a new carrier', async () => {
    const rig = await onAir([MINIMAL, BLOCK, relax({ 'converter-fault': { graceS: 30 } })]);
    const mend = rig.signal('up', 'fault', 'oscillator');
    await rig.until(() => rig.chain().state === 'lost', 2);
    mend();
    await rig.advance(2);
    rig.cut('up');
    await rig.advance(4);
    expect((await rig.transmit()).error.message).toMatch(/converter-fault/);
  });

  it('only raises an alarm, if it is told to', async () => {
    const rig = await onAir([MINIMAL, relax({ temperature: { alarmOnly: true } })]);
    rig.signal('hpa-a', 'temperatureC', 88);
    await rig.advance(20);
    expect(rig.rf.radiating).toBe(true);
    expect(rig.activeAlarms().sort()).toEqual(['hpa-a.fault', 'uplink.interlock-waived']);
  });

  it.each([
    ['amplifier-fault', 'hpa-a', 'fault', 'fan', ''],
    ['temperature', 'hpa-a', 'temperatureC', 88, 40],
    ['amplifier-offline', 'hpa-a', 'powered', false, true],
    ['converter-fault', 'up', 'fault', 'oscillator', ''],
    ['modem-muted', 'modem', 'carrierOn', false, true],
  ])('%s resumes by itself', async (name, device, signal, bad, good) => {
    const rig = await onAir([MINIMAL, BLOCK, relax({ [name]: { resume: true } })]);
    rig.signal(device, signal, bad);
    await rig.advance(10);
    expect([rig.rf.radiating, rig.chain().state]).toEqual([false, 'requested.inhibited']);
    expect(rig.activeAlarms()).not.toEqual([]);
    rig.signal(device, signal, good);
    await rig.advance(8);
    expect([rig.rf.radiating, rig.chain().state]).toEqual([true, 'requested.radiating']);
  });

  it("does not undo a mute at the amplifier's panel", async () => {
    const rig = await onAir([MINIMAL, relax({ 'amplifier-fault': { resume: true } })]);
    rig.signal('hpa-a', 'panelMute', true);
    await rig.advance(10);
    expect([rig.rf.radiating, rig.chain().state]).toEqual([false, 'lost']);
  });

  it.each([
    ...['emergency-stop', 'wind-stow', 'pointing-error', 'mute-failed', 'switch-fault'],
    ...['permit-relay', 'reflected-power', 'eirp-limit', 'band-limit', 'door'],
  ])('is refused for %s', async (name) => {
    const layers = [withChain({ externalInterlocks: { door: 'io.input4' } })];
    await expect(uplinkRig([...layers, relax({ [name]: { graceS: 1 } })])).rejects.toThrow(
      `${name} cannot be relaxed`,
    );
  });
});
