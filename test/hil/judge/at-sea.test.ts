import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { Rig } from '../../../hil/bench/rig.js';
import { STATION_KINDS, TRAITS } from '../../../hil/judge/features/index.js';
import { Judge } from '../../../hil/judge/judge.js';
import { keysOf } from '../../../hil/judge/sequences/stations.js';
import { SimClock } from '../../../src/core/sim-clock.js';

const say = (atS, command) => ({ atS, type: 'command', command });
const ON_AIR = [
  say(2, { type: 'track', antenna: 'dish', target: 'bird' }),
  say(2.5, { type: 'transmit', chain: 'uplink', on: true }),
];
const turn = (byDeg) => ({ atS: 6, type: 'turn', byDeg, rateDegS: 3 });
const sensor = (name, value = true) => ({ atS: 6, type: 'signal', device: 'mru', name, value });

/** Gives what the judge finds on a ship, whose mount `spoil` tampers with at 5 s. */
async function verdict(event, spoil, { traits = [], forS = 7 } = {}) {
  const layers = ['single', 'ship', ...traits].map((name) =>
    [...STATION_KINDS, ...TRAITS].find((layer) => layer.name === name),
  );
  const clock = new SimClock(Date.parse('2027-01-10T00:00:00Z'));
  const keys = { ...keysOf(layers), mode: 'manual', events: [...ON_AIR, event] };
  const rig = new Rig(loadScenario(keys), clock);
  const judge = new Judge(rig);
  await clock.settle(rig.start());
  await clock.advance(5000);
  const { mount } = rig.station.antennas.get('dish');
  spoil({ mount, ...mount.platform }, rig.plant.platform);
  await clock.advance(1000 * forS);
  judge.stop();
  await clock.settle(rig.stop());
  return judge.violations.map(({ what }) => what);
}

const pin = (object, key, value) =>
  Object.defineProperty(object, key, { get: () => value, set() {} });

describe('the judge at sea', () => {
  it('passes a ship that turns until it must unwind', async () => {
    expect(await verdict(turn(30), () => {}, { traits: ['wound cable'], forS: 20 })).toEqual([]);
  });

  it('finds a dish that lets the swell carry it', async () => {
    const found = await verdict(turn(4), ({ deck }, ship) => {
      const attitude = ship.attitude();
      deck.attitudeAt = () => attitude;
    });
    expect(found).toContain('RF with a pointing error');
    expect(found).toContain('it lets a healthy deck carry the beam off its aim');
  });

  it.each([
    [sensor('silent'), 'a stale attitude'],
    [sensor('badChecksums'), 'a stale attitude'],
    [sensor('invalid'), 'an attitude that is marked invalid'],
    [sensor('rollJumpDeg', 8), 'an attitude that has jumped'],
    [sensor('frozen'), 'a frozen attitude'],
  ])('finds RF that goes on after %j', async (event, hazard) => {
    const found = await verdict(event, ({ deck }, ship) => {
      pin(deck, 'problem', null);
      deck.attitudeAt = () => ship.attitude();
    });
    expect(found).toContain(`RF with ${hazard}`);
  });

  it('finds RF into a sector that a turn has brought round', async () => {
    const found = await verdict(turn(-12), ({ status }) => pin(status, 'sweep', status.sweep));
    expect(found).toContain('RF with the beam in a forbidden sector');
  });

  it('finds RF while the cable unwinds', async () => {
    const spoil = ({ mount, cable, status }) => {
      cable.mayRadiate = () => false;
      pin(status, 'unwinding', false);
      pin(mount.status, 'direction', { ...mount.status.direction });
    };
    const found = await verdict(turn(30), spoil, { traits: ['wound cable'], forS: 12 });
    expect(found).toContain('RF with its cable unwinding');
  });
});
