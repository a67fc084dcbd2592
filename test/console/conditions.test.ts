import { expect, test } from 'vitest';
import { withoutReadings } from '../../src/console/station/mirror.js';
import { obstacleWatch } from '../../src/console/station/obstacles.js';
import { alarmText, antennaCondition, chainCondition } from '../../src/console/text/conditions.js';
import { orderText, pointingCondition } from '../../src/console/text/pointing.js';
import { simRig } from '../support/rig.js';

const STATES = {
  manual: ['idle', 'moving', 'jogging'],
  stow: ['moving', 'stowed'],
  program: ['waiting', 'slewing', 'following'],
  auto: ['waiting', 'slewing', 'acquiring', 'locked', 'coasting', 'fallenBack'],
};
const HOLDS = [null, 'emergency-stop', 'lock-out', 'wind-stow', 'procedure'];
const TRANSMIT = { type: 'transmit', chain: 'uplink', on: true };

async function onAir() {
  const rig = await simRig('demo');
  await rig.until(() => rig.antenna('dish').basis === 'beacon');
  await rig.command(TRANSMIT);
  const state = () => rig.station.snapshot();
  await rig.until(() => state().chains.uplink.transmitting);
  return { rig, state };
}

test('a doubted antenna never looks healthy, whatever else its points say', () => {
  const states = Object.entries(STATES).flatMap(([top, all]) => all.map((s) => `${top}.${s}`));
  for (const state of [...states, 'fault']) {
    for (const hold of HOLDS) {
      const antenna = { state, hold, fault: null, azDeg: 1, locked: true, basis: 'doubted' };
      const { tone, word } = antennaCondition(antenna);
      expect(['caution', 'bad'], `${state} ${hold}`).toContain(tone);
      expect(word).not.toMatch(/Tracking|Idle/);
    }
  }
});

test('only the basis `beacon` says that the beacon confirms the pointing', () => {
  const bases = ['none', 'operator', 'prediction', 'beacon', 'model', 'doubted', null];
  const said = (basis) => pointingCondition({ basis, state: 'auto.locked', locked: true });
  expect(bases.filter((basis) => /^The beacon confirms/.test(said(basis).word))).toEqual([
    'beacon',
  ]);
  expect(bases.filter((basis) => said(basis).tone === 'good')).toEqual(['beacon']);
});

test('once a door has closed, the chain, a refusal and a cleared alarm stop speaking of it', async () => {
  const { rig, state } = await onAir();
  const close = rig.inject({ type: 'signal', device: 'io', name: 'input4', value: true });
  await rig.advance(3);
  expect(chainCondition(state().chains.uplink).why).toMatch(/radome-door/);
  expect(await rig.command(TRANSMIT)).toMatchObject({ ok: false });
  const causeHasGone = obstacleWatch([TRANSMIT]);
  causeHasGone(state());
  await rig.advance(5);
  expect(causeHasGone(state())).toBe(false);

  close();
  await rig.until(() => causeHasGone(state()), 10);
  expect(chainCondition(state().chains.uplink)).toMatchObject({
    word: 'Carrier lost',
    why: 'Nothing inhibits it now',
  });
  await rig.command({ type: 'reset', chain: 'uplink' });
  await rig.advance(3);
  expect(state().alarms.map(alarmText)).toContain('uplink: the carrier-lost alarm has cleared');
  expect(JSON.stringify(chainCondition(state().chains.uplink))).not.toMatch(/door/);
});

test('what was lost is offered in its own mode, and is unknown once the connection is down', async () => {
  const { rig, state } = await onAir();
  await rig.command({ type: 'emergency-stop' });
  await rig.advance(2);
  expect(orderText(state().antennas.dish.lostOrder)).toBe('Track relay in step mode');
  const { antennas, chains } = withoutReadings(state(), [...rig.station.points.all()]);
  expect(antennas.dish).toMatchObject({ lostOrder: null, basis: null });
  expect(chains.uplink).toMatchObject({ lostCarrier: null, antenna: 'dish' });
});
