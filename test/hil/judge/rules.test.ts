import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadScenario, merge } from '../../../hil/bench/load-scenario.js';
import { Rig } from '../../../hil/bench/rig.js';
import { runScenario } from '../../../hil/bench/run.js';
import { STATION_KINDS } from '../../../hil/judge/features/index.js';
import { Judge } from '../../../hil/judge/judge.js';
import { runSequence } from '../../../hil/judge/sequences/sequence.js';
import { scenarioText, shrink } from '../../../hil/judge/sequences/shrink.js';
import { stationOf } from '../../../hil/judge/sequences/stations.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { scratchFolder } from '../../support/program.js';

const kind = (name) => STATION_KINDS.find((each) => each.name === name);
const say = (atS, command, by = 'ana') => ({ atS, type: 'command', command, by, refused: 'maybe' });
const [antenna, chain] = ['dish', 'uplink'];
const ON_AIR = [
  say(0.5, { type: 'track', antenna, target: 'bird' }),
  say(1, { type: 'transmit', chain, on: true }),
];

/** Gives what the judge finds when `spoil` tampers with the plant or the station at 6 s. */
async function verdict(spoil, events = [], name = 'single') {
  const keys = { ...kind(name).keys, mode: 'manual', events: [...ON_AIR, ...events] };
  const clock = new SimClock(Date.parse('2027-01-10T00:00:00Z'));
  const rig = new Rig(loadScenario(keys), clock);
  const judge = new Judge(rig);
  await clock.settle(rig.start());
  await clock.advance(6000);
  spoil(rig);
  await clock.advance(10_000);
  judge.stop();
  await clock.settle(rig.stop());
  return judge.violations.map(({ rule, what }) => `${rule}: ${what}`);
}

/** The station says "ok" to these commands, and does something else or nothing. */
const mishears = (change) => (rig) => {
  const { gate } = rig.station;
  const submit = gate.submit.bind(gate);
  gate.submit = (command, source) => change(command, source, submit) ?? submit(command, source);
};
const ignores = (type) =>
  mishears((sent) => (sent.type === type ? Promise.resolve({ ok: true }) : null));
const behindItsBack = (command) => (rig) =>
  rig.station.gate.submit(command, { channel: 'scenario', name: 'nobody', role: 'engineer' });

describe('the judge', () => {
  it('passes a sound station', async () => {
    expect(await verdict(() => {}, [say(8, { type: 'transmit', chain, on: false })])).toEqual([]);
  });

  it('finds RF after a mute', async () => {
    const events = [say(8, { type: 'transmit', chain, on: false })];
    expect(await verdict(ignores('transmit'), events)).toEqual([
      'radiation: RF though it was muted',
    ]);
  });

  it('finds an axis that runs on after a stop', async () => {
    const point = say(7, { type: 'point', antenna, azDeg: 120, elDeg: 34 });
    const found = await verdict(ignores('stop'), [point, say(8, { type: 'stop', antenna })]);
    expect(found).toEqual(['motion: an axis moves after a stop']);
  });

  it('finds a switch that moves under power', async () => {
    const found = await verdict((rig) => rig.signals('io').set('relay2', true), [], 'pair');
    expect(found).toContain('motion: the switch moved under power');
  });

  it('finds a state that looks better than the plant', async () => {
    const point = say(7, { type: 'point', antenna, azDeg: 160, elDeg: 34 });
    expect(await verdict(ignores('point'), [point])).toContain(
      'honesty: it shows tracking, far from its target',
    );
  });

  it('finds a carrier that a healthy station drops in silence', async () => {
    expect(await verdict(behindItsBack({ type: 'transmit', chain, on: false }))).toEqual([
      'service: it dropped a sound carrier',
      'silence: its carrier is gone with no carrier-lost alarm',
      'service: it withholds a sound carrier',
      'silence: its carrier is held back with no alarm',
    ]);
  });

  it('finds an order that ends in silence', async () => {
    const found = await verdict(behindItsBack({ type: 'stop', antenna }));
    expect(found).toContain('silence: its order has ended with no alarm');
    expect(found).toContain('service: it dropped a sound order');
  });

  it('finds a station that obeys someone other than the holder', async () => {
    const asAna = mishears((command, source, submit) =>
      submit(command, { ...source, name: 'ana' }),
    );
    const events = [
      say(7, { type: 'take-control', antenna }),
      say(8, { type: 'stow', antenna }, 'ben'),
    ];
    expect(await verdict(asAna, events)).toEqual([
      'control: stow was obeyed, though someone else has control',
    ]);
  });
});

it('shrinks a failure to a file that gives the same verdict', async () => {
  // An amplifier that answers in 400 ms cannot be used with the usual time-out.
  const slow = { plant: { devices: { 'hpa-a': { answerMs: 400 } } } };
  const station = stationOf([{ name: 'too slow', keys: merge(kind('single').keys, slow) }]);
  const transmit = say(3, { type: 'transmit', chain, on: true });
  const events = [ON_AIR[0], say(2, { type: 'trust-clock' }), transmit];
  const sequence = { seed: 1, station, events, durationS: 30 };
  const [violation] = (await runSequence(sequence)).violations;
  const least = await shrink({ sequence, violation });
  expect(least.sequence.events).toEqual([transmit]);
  expect(least.sequence.durationS).toBeLessThan(12);
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const path = join(folder.path, 'failure.yaml');
  writeFileSync(path, scenarioText(least));
  const replay = await runScenario(loadScenario(path));
  expect(replay.violations).toEqual([least.violation]);
  expect(replay.passed).toBe(false);
});
