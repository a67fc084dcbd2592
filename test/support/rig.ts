import { onTestFinished } from 'vitest';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { Rig } from '../../hil/bench/rig.js';
import { SimClock } from '../../src/core/sim-clock.js';

/**
 * A started station on a simulated plant, in simulated time. Call it inside a test; it stops itself.
 *
 *   const rig = await simRig('drift', { mode: 'manual', station: { targets: { ... } } });
 *   await rig.command({ type: 'point', antenna: 'dish', azDeg: 170, elDeg: 30 });
 *   const mend = rig.inject({ type: 'jam', axis: 'azimuth' });
 *   await rig.until(() => rig.antenna().phase === 'fault');
 *
 * `source` is a built-in scenario or the keys of one, and `overrides` are merged into it. Unless
 * the mode is `manual`, each antenna has been told to track when this resolves.
 */
export async function simRig(source = 'drift', { variant, mode, ...overrides } = {}) {
  const scenario = loadScenario(source, { mode, variant, overrides });
  const clock = new SimClock(Date.parse(scenario.spec.start));
  const rig = new Rig(scenario, clock);
  const journal = [];
  rig.onEntry((entry) => journal.push(entry));
  onTestFinished(() => clock.settle(rig.stop()));
  await clock.settle(rig.start());
  if (scenario.spec.mode === 'manual') await clock.advance(1000);
  const firstAntenna = rig.bench.scoredAntennaId;
  return {
    clock,
    journal,
    bench: rig.bench,
    plant: rig.plant,
    store: rig.store,
    get station() {
      return rig.station;
    },
    advance: (seconds) => clock.advance(seconds * 1000),
    /** Advances until `test` holds, and gives the seconds that it took. */
    async until(test, limitS = 600) {
      for (let tenths = 0; tenths <= limitS * 10; tenths++) {
        if (test()) return tenths / 10;
        await clock.advance(100);
      }
      throw new Error(`not so after ${limitS} simulated seconds: ${test}`);
    },
    command: (command) => clock.settle(rig.command(command)),
    /** Any scenario event, now. It returns the way to end it. */
    inject: (event) => rig.inject(event),
    signals: (device) => rig.signals(device),
    restart: (downS = 0) => clock.settle(rig.restart(downS * 1000), (downS + 60) * 1000),
    /** What the station says of an antenna, and what is true of it. */
    antenna: (id = firstAntenna) => rig.station.snapshot().antennas[id],
    truth: (id = firstAntenna) => rig.plant.antenna(id),
    activeAlarms: () =>
      rig.station.alarms
        .list()
        .filter(({ active }) => active)
        .map(({ id }) => id),
    metrics: () => rig.bench.results().metrics,
  };
}
