import { z } from 'zod';
import { directoryOf } from '../station/directory.js';
import type { Context } from './context.js';
import type { StationPart } from '../station/types.js';
import { registerArcCalibration } from './calibrate-arc.js';
import { registerProcedures } from './commands.js';
import { watchLevel } from './expected-level.js';
import { ProcedureRuns } from './runs.js';

const TICKS_A_LEVEL_CHECK = 10;

/** Procedures that measure and calibrate an antenna, and the watch on its beacon level afterward. */
export function createCommissioning(context: Context): StationPart {
  const { gate, antennas } = context;
  const each = antennas.all().map((antenna) => new ProcedureRuns(context, antenna));
  const all = directoryOf('antenna', new Map(each.map((runs) => [runs.antenna.id, runs])));
  const fields = { antenna: z.string().max(64) };
  registerProcedures(context, all);
  registerArcCalibration(context, all);
  gate.register({
    type: 'commission-abort',
    summary: 'End a procedure, or discard its result',
    says: ({ antenna }) => `ended or discarded the procedure on ${antenna}`,
    role: 'engineer',
    fields,
    makesSafe: ({ antenna }) => all.has(antenna) && all.get(antenna).view.run?.state === 'running',
    run: ({ antenna }, { name }) => all.get(antenna).abort(`aborted by ${name}`),
  });
  gate.register({
    type: 'commission-accept',
    summary: 'Store the result of the last procedure, and use its pointing model if it has one',
    says: ({ antenna }) => `accepted the result of the procedure on ${antenna}`,
    role: 'engineer',
    fields,
    run: ({ antenna }) => all.get(antenna).accept(),
  });
  gate.register({
    type: 'commission-clear',
    summary: 'Forget the pointing model and its peaks',
    says: ({ antenna }) => `cleared the pointing model of ${antenna}`,
    role: 'engineer',
    fields,
    run: ({ antenna }) => all.get(antenna).clearModel(),
  });
  context.addQuery({
    name: 'commissioning',
    summary: "An antenna's last procedure, its accepted results and its pointing model",
    fields,
    run: ({ antenna }) => all.get(antenna).view,
  });
  const levelChecks = antennas.all().map((antenna) => watchLevel(antenna, context));
  let ticks = 0;
  return {
    start: () => each.forEach(({ records }) => records.start()),
    tick() {
      if (ticks++ % TICKS_A_LEVEL_CHECK === 0) for (const check of levelChecks) check();
    },
    stop: () => each.forEach((runs) => runs.abandon()),
  };
}
