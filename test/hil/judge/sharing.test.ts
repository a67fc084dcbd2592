import { describe, expect, it } from 'vitest';
import { loadScenario, merge } from '../../../hil/bench/load-scenario.js';
import { Rig } from '../../../hil/bench/rig.js';
import { redundancy } from '../../../hil/judge/features/redundancy.js';
import { Judge } from '../../../hil/judge/judge.js';
import { SimClock } from '../../../src/core/sim-clock.js';

const say = (atS, command) => ({ atS, type: 'command', command, refused: 'maybe' });
const fault = (atS, device) => ({ atS, type: 'signal', device, name: 'fault', value: 'fan' });
const ON_AIR = [
  say(0.5, { type: 'track', antenna: 'dish', target: 'bird' }),
  say(1, { type: 'transmit', chain: 'uplink', on: true }),
  say(1.5, { type: 'transmit', chain: 'second', on: true }),
];

/** What the judge finds where the station runs on `station`, but the judge is made to `believe` other keys. */
async function verdict(name, events, station, believe) {
  const { keys } = redundancy.stations.find((each) => each.name === name);
  const clock = new SimClock(Date.parse('2027-01-10T00:00:00Z'));
  const scenario = merge(keys, { station, mode: 'manual', events: [...ON_AIR, ...events] });
  const rig = new Rig(loadScenario(scenario), clock);
  const undo = believe(rig.bench.config);
  const judge = new Judge(rig);
  undo();
  await clock.settle(rig.start());
  await clock.advance(11_000);
  judge.stop();
  await clock.settle(rig.stop());
  return judge.violations.map(({ what }) => what);
}

function replace(keys, name, value) {
  const before = keys[name];
  keys[name] = value;
  return () => (keys[name] = before);
}

describe('the judge', () => {
  it.each([
    [true, []],
    [false, ['it is off the air while the spare serves a lower priority']],
  ])('expects pre-emption of a station that has preempt: %s', async (preempt, found) => {
    const events = [fault(3, 'hpa-c'), fault(5, 'hpa-a')];
    const believe = ({ redundancy: { group } }) => replace(group, 'preempt', true);
    const station = { redundancy: { group: { preempt } } };
    expect(await verdict('two amplifiers and a spare', events, station, believe)).toEqual(found);
  });

  it('finds an amplifier with too little back-off', async () => {
    const believe = ({ amplifiers }) => replace(amplifiers['hpa-a'], 'minBackOffDb', 12);
    expect(await verdict('shared amplifier', [], {}, believe)).toEqual([
      'its carriers together leave it too little back-off',
    ]);
  });
});
