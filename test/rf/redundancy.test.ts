import { describe, expect, it } from 'vitest';
import { onAir, refusal, uplinkRig, withChain } from './uplink.js';

const changeOver = (rig, to) => rig.command({ type: 'change-over', chain: 'uplink', to });
const standbyRadiates = (rig) => rig.rf.radiating && rig.rf.onLine === rig.signals('hpa-b');

describe('a 1:1 pair', () => {
  it('changes over by command, cold, with the settings', async () => {
    const rig = await onAir();
    await rig.command({ type: 'set', device: 'hpa-a', point: 'attenuationDb', value: 4.25 });
    const outputs = new Set();
    rig.signals('hpa-b').onChange((name, value) => name === 'outputDbm' && outputs.add(value));
    expect(await changeOver(rig, 'standby')).toEqual({ ok: true });
    await rig.until(() => standbyRadiates(rig), 2);
    expect([...outputs]).toEqual([45.75]);
    expect(rig.metrics()).toMatchObject({ switchMoves: 1, switchedUnderPower: 0 });
    expect(rig.chain()).toMatchObject({
      amplifier: 'hpa-b',
      switch: { position: 'standby', step: 'idle' },
    });
    expect([rig.signals('io').get('relay2'), rig.activeAlarms()]).toEqual([false, []]);
  });

  it('does not flap between two units that fail in turn', async () => {
    const rig = await onAir();
    for (const device of ['hpa-a', 'hpa-b', 'hpa-a', 'hpa-b']) {
      const mend = rig.signal(device, 'fault', 'power supply');
      await rig.advance(4);
      mend();
      await rig.advance(4);
    }
    expect([rig.rf.switchMoves, rig.rf.radiating]).toEqual([1, false]);
  });

  it('replaces a silent unit once the permit relay has cut it off', async () => {
    const rig = await onAir();
    rig.cut('hpa-a');
    await rig.until(() => standbyRadiates(rig), 5);
    await rig.advance(2);
    expect([rig.rf.switchedUnderPower, rig.activeAlarms()]).toEqual([0, ['hpa-a.offline']]);
  });

  it('leaves a silent unit on line when nothing can cut it off', async () => {
    const rig = await onAir([withChain({ permit: null })]);
    rig.cut('hpa-a');
    await rig.advance(10);
    expect(await changeOver(rig, 'standby')).toEqual(
      refusal('refused', expect.stringMatching(/confirm-off/)),
    );
    expect(rig.rf.switchMoves).toBe(0);
  });

  it('stays muted, with its coil released, when the switch jams', async () => {
    const rig = await onAir();
    const mend = rig.signal('io', 'switchJammed', true);
    await changeOver(rig, 'standby');
    await rig.advance(5);
    mend();
    await rig.advance(5);
    expect([rig.rf.switchMoves, rig.rf.radiating]).toEqual([0, false]);
    expect([rig.chain().inhibits, rig.activeAlarms()]).toEqual([
      ['switch-fault'],
      ['uplink.switch-fault', 'uplink.carrier-lost'],
    ]);
    await rig.reset();
    expect(await rig.transmit()).toEqual({ ok: true });
  });

  it('keeps the set command off its relays', async () => {
    const rig = await uplinkRig();
    for (const [point, value] of [
      ['relay2', true],
      ['pulse2Ms', 500],
      ['relay3', true],
      ['pulse3Ms', 500],
    ]) {
      const result = await rig.command({ type: 'set', device: 'io', point, value });
      expect(result).toEqual(refusal('refused', expect.stringMatching(/reserved/)));
    }
  });
});

describe('the permit relay', () => {
  it('is closed only while there is a carrier', async () => {
    const rig = await onAir();
    await rig.advance(20);
    expect([rig.rf.radiatedS > 20, rig.chain().permit]).toEqual([true, true]);
    await rig.transmit(false);
    await rig.until(() => rig.signals('io').get('relay3') === false, 0.3);
  });

  it('ends the carrier when nothing is heard from the daemon', async () => {
    const rig = await onAir();
    for (const device of ['hpa-a', 'io']) rig.cut(device);
    await rig.until(() => !rig.rf.radiating, 2);
  });
});

describe('a tube', () => {
  const tube = [
    { devices: { 'hpa-a': { driver: 'e2v-stellar' }, 'hpa-b': null } },
    withChain({ standby: null, switch: null, permit: null }),
  ];
  const plant = { devices: { 'hpa-a': { options: { warmUpS: 5 } } } };
  const state = (rig) => rig.signals('hpa-a').get('tubeState');

  it('goes from off to transmit and back, a step at a time', async () => {
    const rig = await uplinkRig(tube, { plant });
    const states = [];
    rig.signals('hpa-a').onChange((name, value) => name === 'tubeState' && states.push(value));
    await rig.command({ type: 'tube-heater', chain: 'uplink', on: true });
    await rig.advance(10);
    await rig.transmit();
    expect(rig.rf.radiating).toBe(true);
    await rig.command({ type: 'tube-heater', chain: 'uplink', on: false });
    await rig.advance(3);
    expect(states).toEqual(['warm-up', 'standby', 'transmit', 'standby', 'off']);
  });

  it('does not radiate on high voltage alone, though its RF switch was left on', async () => {
    const rig = await uplinkRig([...tube, withChain({ minElevationDeg: 40 })], { plant });
    await rig.clock.settle(rig.station.devices.get('hpa-a').amplifier.unmute());
    await rig.transmit();
    await rig.advance(10);
    expect([state(rig), rig.rf.radiatedS]).toEqual(['transmit', 0]);
  });

  it('does not start by itself after a power cut', async () => {
    const rig = await onAir(tube, { plant });
    const mend = rig.signal('hpa-a', 'powered', false);
    await rig.advance(0.3);
    mend();
    const before = rig.rf.radiatedS;
    await rig.advance(20);
    expect([state(rig), rig.rf.radiatedS, rig.chain().requested]).toEqual([
      'standby',
      before,
      false,
    ]);
  });
});
