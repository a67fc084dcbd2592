import { loadScenario } from '../../hil/bench/load-scenario.js';
import { Rig } from '../../hil/bench/rig.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { HistoryKeeper } from '../../src/history/keeper.js';
import { Recorder } from '../../src/history/recorder.js';
import { PointTable } from '../../src/station/points.js';

const RETENTION = { secondDays: 7, minuteDays: 400, maxSizeMB: 1000 };

/**
 * A simulated station with the daemon's recorder and history file, which a crash cuts off as it does
 * the real ones. To save time no readings are kept, and a write that only moves the open spans on is
 * put off until it matters.
 */
export async function recordedRig(source, { mode, seed, path = ':memory:', ...overrides } = {}) {
  const scenario = loadScenario(source, { mode, seed, overrides });
  const clock = new SimClock(Date.parse(scenario.spec.start));
  const rig = new Rig(scenario, clock);
  const keeper = new HistoryKeeper(path, RETENTION);
  let putOff;
  const catchUp = () => {
    if (putOff) keeper.serve(putOff);
    putOff = undefined;
  };
  const send = async (request) => {
    if (request.kind === 'write') {
      const { journal, spans } = request.batch;
      const lean = { kind: 'write', batch: { seconds: [], journal, spans } };
      putOff = journal.length + spans.ended.length === 0 ? lean : undefined;
      return putOff ? {} : keeper.serve(lean);
    }
    catchUp();
    return keeper.serve(request);
  };
  let history;
  const record = () => {
    const { journal, ledger } = rig.station;
    catchUp();
    const own = rig.station.clock;
    history = new Recorder({ clock: own, journal, ledger, points: new PointTable(own) }, send);
  };
  record();
  rig.lifeChanged.add((life) => life === 'running' && record());
  await clock.settle(rig.start());
  const queryNamed = (name) => rig.station.queries.find((query) => query.name === name);
  return {
    rig,
    clock,
    queryNamed,
    history: () => history,
    now: () => new Date(clock.utcMs()).toISOString(),
    advance: (seconds) => clock.advance(seconds * 1000),
    command: (command, by) => clock.settle(rig.command(command, by)),
    ask: async (name, parameters = {}) => queryNamed(name).run(parameters),
    async until(test, limitS = 600) {
      for (let tenths = 0; !test(); tenths++) {
        if (tenths > limitS * 10)
          throw new Error(`not so after ${limitS} simulated seconds: ${test}`);
        await clock.advance(100);
      }
    },
    async close() {
      await clock.settle(rig.stop());
      catchUp();
      keeper.serve({ kind: 'close' });
    },
  };
}
