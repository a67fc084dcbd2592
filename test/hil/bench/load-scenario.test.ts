import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import {
  BUILT_IN_FOLDER,
  builtInScenarios,
  loadScenario,
} from '../../../hil/bench/load-scenario.js';
import { Rig } from '../../../hil/bench/rig.js';
import { runScenario } from '../../../hil/bench/run.js';
import { BoresightError } from '../../../src/core/errors.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { scratchFolder } from '../../support/program.js';

const folder = scratchFolder();
afterAll(folder.remove);

describe('a scenario', () => {
  it.each(builtInScenarios())('%s builds, in each variant, from a copy elsewhere', (name) => {
    const copy = folder.write('copy.yaml', readFileSync(`${BUILT_IN_FOLDER}/${name}.yaml`));
    expect(loadScenario(copy).spec).toEqual(loadScenario(name).spec);
    for (const variant of [undefined, ...Object.keys(loadScenario(copy).spec.variants)]) {
      const rig = new Rig(loadScenario(name, { variant }), new SimClock());
      rig.bench.start(rig);
      rig.bench.stop();
    }
  });

  it('takes the variant of its mode, or the mode of its variant', () => {
    const feedAndMode = (choices) => {
      const { station, mode } = loadScenario('teleport', choices).spec;
      return [station.devices.beacon.feed, mode];
    };
    expect(feedAndMode({})).toEqual(['single', 'step']);
    expect(feedAndMode({ mode: 'monopulse' })).toEqual(['monopulse-amplitude', 'monopulse']);
    expect(feedAndMode({ variant: 'conical' })).toEqual(['single', 'conical']);
    expect(feedAndMode({ variant: 'monopulse-phase' })).toEqual(['monopulse-phase', 'monopulse']);
    expect(feedAndMode({ variant: 'monopulse', mode: 'intelligent' })).toEqual([
      'monopulse-amplitude',
      'intelligent',
    ]);
  });

  it('inherits conditions but not expectations, and drops a key set to null', () => {
    folder.write('base.yaml', 'extends: teleport-storm\nseed: 7\n');
    const { spec } = loadScenario(folder.write('top.yaml', 'extends: base.yaml\nscore: null\n'));
    expect([spec.seed, spec.events.length, spec.score.fromS, spec.expect]).toEqual([7, 4, 0, {}]);
    expect(loadScenario('teleport-storm', { mode: 'step' }).spec.expect).toEqual({
      relockS: { max: 300 },
    });
  });

  it.each([
    ['duration: 5', /bad.yaml:2: duration: unknown key; did you mean "durationS"/],
    [
      'station:\n  antennas:\n    dish: { beamwidth: 3 }',
      /bad.yaml:4: station.antennas.dish.beamwidth: .*beamwidthDeg/,
    ],
    ['plant:\n  antennas:\n    disc: {}', /bad.yaml:4: plant.antennas.disc: .*did you mean "dish"/],
    [
      'plant:\n  antennas:\n    dish: { scintillationDb: -1 }',
      /bad.yaml:4: .*scintillationDb: must be at least 0/,
    ],
    ['variants:\n  step: { seed: x }', /bad.yaml:3: variants.step.seed: expected a number/],
    [
      'events:\n  - { atS: 300, type: cable, device: rotr, state: cut }',
      /bad.yaml:3: events.0.device: .*"rotor"/,
    ],
    [
      'events:\n  - { type: signal, device: rotor, name: eror, value: 1 }',
      /bad.yaml:3: events.0.name: .*"error"/,
    ],
    [
      'events:\n  - { type: check, point: antennas.dish.phse, equals: idle }',
      /events.0.point: .*"antennas.dish.phase"/,
    ],
    ['events:\n  - { type: check, point: antennas.dish.phase }', /give equals, min or max/],
    [
      'events:\n  - { atS: 400, type: check, alarm: x, equals: true }',
      /bad.yaml:3: events.0.atS: .*after the end/,
    ],
    ['expect:\n  rmsError: { max: 1 }', /bad.yaml:3: expect.rmsError: no such figure/],
    ['expect:\n  rmsErrorDeg: {}', /give min or max/],
    ['plant:\n  devices:\n    rotor: { real: true }', /bad.yaml:4: .*--real-time/],
    ['events:\n  - { type: check, alarm: rotor.ofline, equals: false }', /"rotor.offline"/],
    ['start: yesterday', /bad.yaml:2: start: write a UTC time/],
  ])('refuses %j by file, line and key', async (text, message) => {
    const path = folder.write('bad.yaml', `extends: drift\n${text}\n`);
    await expect(async () => runScenario(loadScenario(path))).rejects.toThrow(message);
  });

  it('refuses a wrong name, a wrong variant and a circle', () => {
    expect(() => loadScenario('telport')).toThrow('did you mean "teleport"');
    expect(() => loadScenario('leo', { variant: 'monopuls-phase' })).toThrow('"monopulse-phase"');
    expect(() => loadScenario(folder.write('me.yaml', 'extends: me.yaml'))).toThrow('circle');
  });

  it('meets any damage with a message', () => {
    const text = readFileSync(`${BUILT_IN_FOLDER}/leo.yaml`, 'utf8');
    const places = [...text.matchAll(/(?<=: )[^,{}\n]+/g)];
    const values = fc.constantFrom(
      'null',
      '[]',
      '{}',
      '-1',
      '0',
      '1e9',
      'x',
      'true',
      '[2, 1]',
      'constructor',
    );
    const property = fc.property(fc.constantFrom(...places), values, (place, value) => {
      const damaged =
        text.slice(0, place.index) + value + text.slice(place.index + place[0].length);
      try {
        new Rig(loadScenario(folder.write('fuzz.yaml', damaged)), new SimClock()).bench.stop();
      } catch (error) {
        expect(error).toBeInstanceOf(BoresightError);
      }
    });
    fc.assert(property, { numRuns: 150 });
  });
});
